"""The file beside a table, which holds what may vary: versions, methods and confirmations."""

import codecs
import hashlib
import platform
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import flint

from precise_entropy.files.source import STANDARD_INPUT, FilePath
from precise_entropy.files.writing import read_json, write_json
from precise_entropy.version import __version__

_KIND = "precise-entropy table provenance"
_FORMAT = 1


def provenance_path(table: FilePath) -> Path:
    return Path(table).with_name(Path(table).name + ".meta.json")


def is_changed(table: FilePath, data: bytes) -> bool:
    """Whether the file beside the table is about other bytes than `data`. A damaged one raises `ValueError`.

    Line ends and a byte-order mark, which git and editors change, do not count.
    """
    if table == STANDARD_INPUT or not provenance_path(table).exists():
        return False
    return not _is_about(read_json(provenance_path(table), _KIND, _FORMAT), data)


def _is_about(content: Mapping[str, Any], data: bytes) -> bool:
    plain = data.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n")
    return content.get("sha256") in [hashlib.sha256(form).hexdigest() for form in (data, plain)]


def record(table: FilePath, step: str, methods: Mapping[str, int]) -> None:
    """Note how many rows each method gave. `step` is "computed" or "confirmed".

    A table that is computed anew starts afresh. One that has changed and is confirmed keeps what was noted
    of its other bytes, under "earlier".
    """
    data = Path(table).read_bytes()
    content: dict[str, Any] = {"kind": _KIND, "format": _FORMAT, "sha256": hashlib.sha256(data).hexdigest()}
    try:
        earlier = read_json(provenance_path(table), _KIND, _FORMAT)
    except ValueError:
        earlier = {}
    if earlier.get("sha256") == content["sha256"] or (step == "confirmed" and _is_about(earlier, data)):
        content = earlier
    elif earlier and step == "confirmed":
        content["earlier"] = earlier
    versions = {
        "precise-entropy": __version__,
        "python-flint": flint.__version__,
        "python": platform.python_version(),
    }
    entry = {"rows": sum(methods.values()), "methods": dict(sorted(methods.items())), "versions": versions}
    if entry not in content.setdefault(step, []):
        content[step].append(entry)
    write_json(provenance_path(table), content)
