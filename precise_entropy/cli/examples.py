"""Examples for the help of each quantity's own command."""

from collections.abc import Iterable

from precise_entropy.quantities import Quantity
from precise_entropy.quantities.catalogue import STATE_QUANTITIES
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES

_ONE = {"n": "4", "nr": "2", "l": "2", "m": "1", "mu": "2:1:1", "k": "3", "epsilon": "1e-6", "lambda": "3/2"}
_SEVERAL = {"n": "3..8", "nr": "0..5", "l": "1..2", "mu": "2:1:1,3:1:0"}
_ANY_REAL = "1/3"


def parameters(quantity: Quantity, several: bool = False) -> str:
    """Options for a value in the domain, or for ranges of them."""
    values = _ONE | _SEVERAL if several else _ONE
    words = [f"--{p.name} {values.get(p.name, _ANY_REAL)}" for p in quantity.parameters if p.default is None]
    if quantity.name in WEIGHT_QUANTITIES:
        words.append('--weight "1+x^2" --support -1 1')
    if quantity.name in STATE_QUANTITIES:
        words += ['--potential "x^4" --support -inf inf', f"--level {'0..1' if several else 1}"]
    return " ".join(words)


def paragraph(command: str, arguments: Iterable[str]) -> str:
    """One that click does not wrap."""
    return "\b\n" + "\n".join(f"  precise-entropy {command} {line}" for line in arguments)
