"""What sets a quantity apart from its declaration: another measure, real harmonics, or more parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from precise_entropy.balls.exact import Number
from precise_entropy.functionals.measures import WITH_ORDER, Functional, checked_base, checked_name
from precise_entropy.parameters import Parameter
from precise_entropy.quantum.systems import OPTIONAL_PARAMETERS
from precise_entropy.text import rational_text, shorten

EXTRAS = OPTIONAL_PARAMETERS | {
    "order": Parameter("order", "real", "The order q > 0 of renyi and tsallis.", ("q",), symbol="q"),
    "column": Parameter("column", "column", "A measure, with its space and order, such as R_p(3/5)."),
}
"""Parameters that a quantity has only when asked for. `column` makes a table of several measures."""
SETTINGS = ("measure", "order", "base", "harmonics")


@dataclass(frozen=True)
class Variant:
    measure: str = "shannon"
    order: Fraction | None = None
    base: Fraction | None = None
    is_real: bool = False
    extras: tuple[str, ...] = ()

    @classmethod
    def checked(
        cls,
        measure: str | None = None,
        order: Number | None = None,
        base: Number | None = None,
        real: bool = False,
        names: Iterable[str] = (),
    ) -> "Variant":
        """`names` are the names or aliases of the parameters that will be given."""
        if not isinstance(real, bool):
            raise TypeError(f"real must be True or False, not {type(real).__name__}")
        given = set(names)
        extras = tuple(key for key, parameter in EXTRAS.items() if given & {key, *parameter.aliases})
        name = checked_name(measure or "shannon")
        if "column" in extras:
            if measure is not None or order is not None or "order" in extras:
                raise ValueError("in a table of several measures, each column says its own measure and order")
            return cls(base=checked_base(base), is_real=real, extras=extras)
        if "order" in extras and (order is not None or name not in WITH_ORDER):
            raise ValueError(f"an order is for the measures {' and '.join(WITH_ORDER)}, and is given once")
        found = Functional.checked(name, 1 if "order" in extras else order, base)
        return cls(name, None if "order" in extras else found.order, found.base, real, extras)

    @classmethod
    def from_settings(cls, texts: Mapping[str, Any], names: Iterable[str]) -> "Variant":
        measure, order, base, harmonics = (None if key not in texts else str(texts[key]) for key in SETTINGS)
        if harmonics not in (None, "real"):
            raise ValueError(f"the harmonics must be real or not stated, not {shorten(str(harmonics))!r}")
        return cls.checked(measure, order, base, harmonics == "real", names)

    @property
    def is_wide(self) -> bool:
        return "column" in self.extras

    @property
    def options(self) -> list[str]:
        """What it passes to the density by name."""
        optional = [name for name in self.extras if EXTRAS[name].is_optional]
        return ["real", *optional] if self.is_real else optional

    @property
    def settings(self) -> dict[str, str]:
        """As files hold it, less what is the default. The extras show in the parameters."""
        order, base = (None if value is None else rational_text(value) for value in (self.order, self.base))
        measure = None if self.measure == "shannon" else self.measure
        texts = measure, order, base, "real" if self.is_real else None
        return {key: text for key, text in zip(SETTINGS, texts, strict=True) if text}


AS_DECLARED = Variant()
