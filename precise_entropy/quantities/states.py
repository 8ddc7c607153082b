"""Labels of states, such as 2p or 3d(m=-1), and l as a letter."""

import re
from collections.abc import Iterable

from precise_entropy.errors import DomainError, LimitError
from precise_entropy.limits import MAX_TABLE_ROWS
from precise_entropy.text import shorten

_LETTERS = "spdfghiklmnoqrtuvwxyz"
ORBITAL_LETTERS = {letter: l for l, letter in enumerate(_LETTERS)}
"""The spectroscopic letters, which leave out j."""
_REAL_ORBITALS = {"px": 1, "py": -1, "dz2": 0, "dxz": 1, "dyz": -1, "dx2y2": 2, "dxy": -2}
_LABEL = re.compile(r"(\d{1,100})([a-z])(?:,?(?:m=)?([+-]?\d{1,100}))?")


def is_state(cell: str) -> bool:
    return _parts(cell) is not None


def state_numbers(cell: str, real: bool = False) -> dict[str, str]:
    """n and l, and m where the label has it. With `real`, it may be a name such as 2p_x."""
    numbers, named = (
        _parts(cell),
        re.fullmatch(r"(\d{1,100})(.+)", re.sub(r"[\s$_{}()^−-]", "", cell.lower())),
    )
    if real and named and (m := _REAL_ORBITALS.get(named[2].replace("²", "2"))) is not None:
        return {"n": named[1], "l": str(ORBITAL_LETTERS[named[2][0]]), "m": str(m)}
    if numbers is None:
        is_real = re.fullmatch(r"\d+[pdf][_{(]*[xyz].*", cell.lower())
        cause = (
            "; a real orbital is another state than any with a given m, and needs --real"
            if is_real and not real
            else ""
        )
        raise ValueError(f"the state must be a label such as 2p or 3d-1, not {shorten(cell)!r}{cause}")
    return numbers


def _parts(cell: str) -> dict[str, str] | None:
    bare = re.sub(r"[\s$_{}()]", "", cell.lower().replace("−", "-"))
    match = _LABEL.fullmatch(re.sub(r"(?<=\dp)z$", "0", bare))
    if match is None or match[2] not in ORBITAL_LETTERS or re.search(r"\d[\s_]+\d", cell):
        return None
    return {"n": match[1], "l": str(ORBITAL_LETTERS[match[2]])} | ({"m": match[3]} if match[3] else {})


def state_label(n: int, l: int) -> str:
    return f"{n}{_LETTERS[l]}"


def parse_states(given: object) -> tuple[tuple[int, int], ...]:
    """(n, l) for each label of text such as "1s..4f,5s", or of a list. A range runs through l, and then n."""
    items = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    found: dict[tuple[int, int], None] = {}
    for item in items:
        if not isinstance(item, str):
            raise TypeError(f"a state must be a label such as 2p, not {type(item).__name__}")
        ends = list(map(_level, item.split("..", 1)))
        (n, l), last = ends[0], ends[-1]
        if (n, l) > last:
            raise ValueError(f"the range {shorten(item.strip())!r} of states never reaches its end")
        while (n, l) <= last:
            if l >= len(_LETTERS) or len(found) >= MAX_TABLE_ROWS:
                raise LimitError("the states are past the limit of the letters, or of a table; give n and l")
            found[n, l] = None
            n, l = (n, l + 1) if l + 1 < n else (n + 1, 0)
    if not found:
        raise ValueError("there are no states")
    return tuple(found)


def _level(label: str) -> tuple[int, int]:
    numbers = _parts(label)
    if numbers is None or "m" in numbers or int(numbers["l"]) >= int(numbers["n"]):
        raise DomainError(
            f"a state here is a label such as 2p, with l below n and m given apart; not {shorten(label)!r}"
        )
    return int(numbers["n"]), int(numbers["l"])
