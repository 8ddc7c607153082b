"""Octave's own formats. They read as plain text or HDF5, which is right only for simple contents."""

import re
from typing import NamedTuple

from precise_entropy.files.source import UnreadableError

_HEADER = re.compile(
    r"^[#%] name: (.*)\n[#%] type: (.*)(?:\n[#%] rows: (\d{1,9})\n[#%] columns: (\d{1,9})|(\n[#%] ndims:))?",
    re.MULTILINE,
)
_NUMBERS = re.compile(r"(?:matrix|scalar|bool|range)$")
_NOT_AS_ROWS = re.compile(r"sparse|complex|diagonal|permutation")
_INDICES = ("n", "k", "l", "m", "nr", "deg", "degree", "lambda", "lam")


class Variable(NamedTuple):
    name: str
    kind: str
    """Octave's name of its type."""
    shape: tuple[int, ...]


def refusal(name: str, file_format: str) -> UnreadableError:
    return UnreadableError(
        f"{name} is in Octave's own {file_format} format, from which its variables cannot be read; "
        "write it with save -v7"
    )


def check_text(text: str, name: str) -> None:
    """Refuse sizes or ranges that would be taken for values, and lists that cannot be coefficients."""
    variables = []
    for header in _HEADER.finditer(text):
        label, kind, rows, columns, has_sizes = header.groups()
        if _NOT_AS_ROWS.search(kind) or (has_sizes and "string" not in kind):
            raise refusal(name, "text")
        if _NUMBERS.search(kind) and "0" not in (rows, columns):
            shape = (int(rows), int(columns)) if rows else (1, 3) if "range" in kind else (1, 1)
            variables.append(Variable(label, kind, shape))
    others = [variable for variable in variables if variable.name.lower() not in _INDICES]
    if any("range" in variable.kind for variable in others):
        raise refusal(name, "text")
    if len(variables) > 1:
        if all(variable.shape[0] == 1 for variable in variables):
            may_be_coefficients = len(others) > 1 and "value" not in (variable.name for variable in others)
        else:
            may_be_coefficients = others == variables and len(others) % 2 == 0
        has_scalar = any(variable.shape == (1, 1) for variable in variables)
        if has_scalar or not (may_be_coefficients or _has_matrix(variables)):
            raise refusal(name, "text")


def check_hdf5(variables: list[Variable], name: str) -> None:
    """Each variable is a sheet of its own, and a square matrix would be read the wrong way round."""
    numbers = [variable for variable in variables if _NUMBERS.search(variable.kind)]
    if (len(numbers) > 1 and not _has_matrix(numbers)) or any(
        _NOT_AS_ROWS.search(kind) or (len(shape) == 2 and shape[0] == shape[1] > 1)
        for _, kind, shape in numbers
    ):
        raise refusal(name, "HDF5")


def _has_matrix(variables: list[Variable]) -> bool:
    return any(min(variable.shape, default=1) > 1 for variable in variables)
