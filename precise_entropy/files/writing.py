"""Files that appear whole or not at all, and text that stays text in a spreadsheet."""

import filecmp
import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from precise_entropy.files.cells import is_number
from precise_entropy.files.source import read_bytes
from precise_entropy.files.text import FilePath, read_lines
from precise_entropy.text import printable

_OTHER_FORMATS = re.compile(
    r"\.(?:xls[xmb]?|ods|mat|np[yz]|h5|hdf5?|nc|fits|parquet|pq|feather|arrow|pkl|pickle|rds|rdata|jld2|sqlite"
    r"|gz|bz2|xz|zst|zip|tar|pdf|png|docx)"
)
"""Names under which no program would open text."""
_COMPRESSIONS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
"""The module of the standard library that writes each."""


def checked_target(path: FilePath) -> Path:
    """The real path of a file that can be written, so that a long run does not fail at its end."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise ValueError(f"cannot write {os.fspath(path)}: it is not a regular file")
    if not target.parent.is_dir():
        raise ValueError(f"cannot write {os.fspath(path)}: its folder does not exist")
    if not os.access(target.parent, os.W_OK):
        raise ValueError(f"cannot write {os.fspath(path)}: its folder is read-only")
    return target


def is_compressed_name(path: FilePath) -> bool:
    return Path(path).suffix.lower() in _COMPRESSIONS


def format_suffix(path: FilePath) -> str:
    """The suffix that names the format: .csv for both t.csv and t.csv.gz."""
    return Path(Path(path).stem if is_compressed_name(path) else path).suffix.lower()


def check_csv_name(path: FilePath, advice: str = "use .csv") -> None:
    """Refuse to write CSV under a name that promises another format."""
    suffix = format_suffix(path)
    if _OTHER_FORMATS.fullmatch(suffix):
        raise ValueError(f"{os.fspath(path)} would hold CSV, not what {suffix} stands for; {advice}")


def differs_error(path: FilePath) -> FileExistsError:
    return FileExistsError(f"{os.fspath(path)} exists and differs; give --force to overwrite it")


@contextmanager
def whole_file(path: FilePath, *, force: bool = True) -> Iterator[Path]:
    """Gives a draft to write, then moves it to `path`, compressed if that ends in .gz, .bz2 or .xz.

    Without `force`, a file there with another content stays.
    """
    target, module = checked_target(path), _COMPRESSIONS.get(Path(path).suffix.lower())
    draft = target.with_name(f".{target.name}.{os.getpid()}.draft")
    finished = draft.with_suffix(".packed") if module else draft
    try:
        yield draft
        if module:
            _compress(draft, finished, module)
        with open(finished, "rb+") as file:
            os.fsync(file.fileno())
        if not force and target.exists() and not filecmp.cmp(finished, target, shallow=False):
            # Another compressor, or none, gives other bytes for the same content.
            content = readable_content(target) if module else None
            if content is None or content != draft.read_bytes():
                raise differs_error(path)
        os.replace(finished, target)
    finally:
        draft.unlink(missing_ok=True)
        finished.unlink(missing_ok=True)


def _compress(source: Path, target: Path, module: str) -> None:
    """The bytes depend on the content alone, so gzip's header gets no name and no time."""
    library = import_module(module)
    with (
        open(source, "rb") as plain,
        open(target, "wb") as file,
        library.GzipFile("", "wb", 6, file, mtime=0)
        if module == "gzip"
        else library.open(file, "wb") as packed,
    ):
        shutil.copyfileobj(plain, packed)


def readable_content(path: Path) -> bytes | None:
    """The decompressed bytes, or None if the file is damaged or past the limit on size."""
    try:
        return read_bytes(path)
    except ValueError:
        return None


def write_text(path: FilePath, text: str, *, force: bool = True) -> None:
    with whole_file(path, force=force) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace", newline="")


def write_json(path: FilePath, content: Any, *, force: bool = True) -> None:
    write_text(path, json.dumps(content, indent=1) + "\n", force=force)


def read_json(path: FilePath, kind: str, newest: int) -> dict[str, Any]:
    """A stored document of ours, whose "kind" and "format" keys are checked."""
    text = "\n".join(read_lines(path))
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{os.fspath(path)} is not a {kind}: it is not valid JSON ({error})") from None
    if not isinstance(content, dict) or content.get("kind") != kind:
        raise ValueError(f"{os.fspath(path)} is not a {kind}")
    check_format(content.get("format"), newest, path)
    return content


def check_format(version: object, newest: int, path: FilePath) -> None:
    if version not in range(1, newest + 1):
        raise ValueError(
            f"{os.fspath(path)} has format {version}, and this release reads up to {newest}; upgrade"
        )


def inert_cell(text: str) -> str:
    """A cell that no spreadsheet takes for a formula, and no terminal for a command."""
    text = printable(text)
    is_plain = is_number(text) and not text.startswith("=")
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) and not is_plain else text


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | None] = ()) -> None:
    """Refuse, before any work, an output that cannot be written or would replace another file of the run."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in filter(None, outputs):
        target = os.fspath(checked_target(path))
        if target in taken:
            raise ValueError(f"{path} is named twice; an output must not replace another file of this run")
        taken.add(target)
