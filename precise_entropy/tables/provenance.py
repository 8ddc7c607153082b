"""The file beside a table, which holds what may vary: versions, methods and confirmations."""

import hashlib
import platform
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import flint

from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import read_json, write_json
from precise_entropy.version import __version__

_KIND = "precise-entropy table provenance"
_FORMAT = 1


def provenance_path(table: FilePath) -> Path:
    return Path(table).with_name(Path(table).name + ".meta.json")


def record(table: FilePath, step: str, methods: Mapping[str, int]) -> None:
    """Note how many rows each method gave. `step` is "computed" or "confirmed".

    Earlier notes are kept for as long as they are about the same bytes.
    """
    with open(table, "rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    content: dict[str, Any] = {"kind": _KIND, "format": _FORMAT, "sha256": digest}
    try:
        earlier = read_json(provenance_path(table), _KIND, _FORMAT)
    except ValueError:
        earlier = {}
    if earlier.get("sha256") == digest:
        content = earlier
    versions = {
        "precise-entropy": __version__,
        "python-flint": flint.__version__,
        "python": platform.python_version(),
    }
    entry = {"rows": sum(methods.values()), "methods": dict(sorted(methods.items())), "versions": versions}
    if entry not in content.setdefault(step, []):
        content[step].append(entry)
    write_json(provenance_path(table), content)
