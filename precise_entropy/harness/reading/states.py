"""Labels of states, such as 2p or 3d(m=-1), and l as a letter."""

import re

from precise_entropy.text import shorten

ORBITAL_LETTERS = {letter: l for l, letter in enumerate("spdfghiklmnoqrtuvwxyz")}
"""The spectroscopic letters, which leave out j."""
_LABEL = re.compile(r"(\d{1,100})([a-z])(?:,?(?:m=)?([+-]?\d{1,100}))?")


def is_state(cell: str) -> bool:
    return _parts(cell) is not None


def state_numbers(cell: str) -> dict[str, str]:
    """n and l, and m where the label has it."""
    numbers = _parts(cell)
    if numbers is None:
        is_real = re.fullmatch(r"\d+[pdf][_{(]*[xyz].*", cell.lower())
        cause = "; a real orbital is another state than any with a given m" if is_real else ""
        raise ValueError(f"the state must be a label such as 2p or 3d-1, not {shorten(cell)!r}{cause}")
    return numbers


def _parts(cell: str) -> dict[str, str] | None:
    bare = re.sub(r"[\s$_{}()]", "", cell.lower().replace("−", "-"))
    match = _LABEL.fullmatch(re.sub(r"(?<=\dp)z$", "0", bare))
    if match is None or match[2] not in ORBITAL_LETTERS or re.search(r"\d[\s_]+\d", cell):
        return None
    return {"n": match[1], "l": str(ORBITAL_LETTERS[match[2]])} | ({"m": match[3]} if match[3] else {})
