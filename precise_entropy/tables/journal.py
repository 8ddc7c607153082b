"""The rows of an unfinished run, kept in a file beside the output so that the same request resumes.

Format 1: lines of `CRC32 JSON`. The first names the format and the request; each other is one row. A line
that a kill or a full disk cut short fails its checksum, and that row is computed again.
"""

import hashlib
import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from precise_entropy.files.writing import check_format
from precise_entropy.tables.rows import Outcome

JOURNAL_FORMAT = 1


class Journal:
    def __init__(self, output: Path, request: dict[str, Any]) -> None:
        self._request = request
        key = hashlib.sha256(json.dumps(request, sort_keys=True).encode()).hexdigest()[:12]
        self.path = output.with_name(f"{output.name}.{key}.partial")
        self._is_started = False

    def saved(self) -> Iterator[Outcome]:
        if not self.path.exists():
            return
        with open(self.path, "rb") as file:
            for line in file:
                checksum, _, body = line.rstrip(b"\r\n").partition(b" ")
                if checksum != b"%08x" % zlib.crc32(body) or not body:
                    continue
                entry = json.loads(body)
                if isinstance(entry, dict):
                    check_format(entry.get("format"), JOURNAL_FORMAT, self.path)
                else:
                    yield Outcome(entry[0], tuple(entry[1]), entry[2])

    def add(self, outcome: Outcome) -> None:
        lines = [_line([outcome.position, outcome.texts, outcome.method])]
        if not self._is_started:
            # The line end closes whatever an earlier run left unfinished.
            lines.insert(
                0, b"\n" * self.path.exists() + _line({"format": JOURNAL_FORMAT, "request": self._request})
            )
        with open(self.path, "ab") as file:
            file.write(b"".join(lines))
        self._is_started = True

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)


def _line(entry: Any) -> bytes:
    body = json.dumps(entry, separators=(",", ":")).encode()
    return b"%08x %s\n" % (zlib.crc32(body), body)
