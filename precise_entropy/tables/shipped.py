"""The reference tables that come with the package."""

from collections.abc import Iterable
from pathlib import Path

from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import differs_error, whole_file
from precise_entropy.tables.loading import load_table
from precise_entropy.tables.model import Table
from precise_entropy.tables.provenance import provenance_path
from precise_entropy.text import shorten


def _folder() -> Path:
    """A wheel has it inside the package, and a checkout beside it."""
    package = Path(__file__).parents[1]
    inside = package / "reference_data"
    return inside if inside.is_dir() else package.parent / "reference_data"


def reference_names() -> list[str]:
    """The names of the tables that come with the package."""
    return sorted(path.stem for path in _folder().glob("*.csv"))


def _path(name: str) -> Path:
    stem, names = str(name).removesuffix(".csv").replace("-", "_"), reference_names()
    if stem not in names:
        raise ValueError(f"there is no reference table {shorten(str(name))!r}; they are {', '.join(names)}")
    return _folder() / f"{stem}.csv"


def reference_table(name: str) -> Table:
    """One of the tables that come with the package.

    Parameters
    ----------
    name : str
        Such as "spherical". The command `precise-entropy reference` lists them.

    Returns
    -------
    Table
        Its rows.

    Raises
    ------
    ValueError
        If there is no such table. The message has the names.

    Examples
    --------
    >>> import precise_entropy as pe
    >>> print(f"{pe.reference_table('spherical').enclosure(l=4, m=2):.12f}")
    2.205756756871
    """
    return load_table(_path(name))


def copy_tables(names: Iterable[str], folder: FilePath, force: bool = False) -> list[Path]:
    """Copy tables, each with its .meta.json. If one would replace a file that differs, none is copied."""
    tables = list(dict.fromkeys(map(_path, names)))
    contents = {
        Path(folder, source.name): source.read_bytes()
        for table in tables
        for source in (table, provenance_path(table))
    }
    for target, data in contents.items():
        if not force and target.exists() and target.read_bytes() != data:
            raise differs_error(target)
    Path(folder).mkdir(parents=True, exist_ok=True)
    for target, data in contents.items():
        with whole_file(target, force=force) as draft:
            draft.write_bytes(data)
    return [Path(folder, table.name) for table in tables]
