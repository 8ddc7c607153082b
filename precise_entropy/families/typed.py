"""What stands in the place of a polynomial for a user's state."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from precise_entropy.states.typed import TypedState


@dataclass(frozen=True)
class Wavefunction:
    """In one space. In three dimensions it is the radial part, whose weight is r²·dr."""

    typed: "TypedState"
    level: int
    orbital: int
    is_momentum: bool
    winding: int
    """|m| if the harmonic is complex, and else 0. Only Fisher's information depends on it."""

    @property
    def degree(self) -> int:
        """It is never 0, which stands for a constant."""
        return self.level + 1
