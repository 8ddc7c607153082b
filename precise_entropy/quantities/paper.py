"""The paper's moments, truncations and slope, in the form that a declaration needs."""

from collections.abc import Callable
from dataclasses import dataclass

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.errors import MethodError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.paper import algorithm_3, asymptotic_slope, density_moment
from precise_entropy.paper.truncation import checked_epsilon


@dataclass(frozen=True)
class Formula:
    """A value that has one way of being computed."""

    compute: Callable[[int], Enclosure]

    def check(self, digits: int, method: str) -> None:
        if method not in ("auto", "closed-form"):
            raise MethodError(f"the method {method} does not apply: this quantity has one formula")

    def enclose(self, digits: int, method: str) -> Enclosure:
        self.check(digits, method)
        return self.compute(digits)


def moment(n: Number, lam: Number, k: Number) -> Formula:
    checked_gegenbauer(n, lam)
    exact_integer(k, "k", minimum=0)
    return Formula(lambda digits: density_moment(n, lam, k, digits=digits))


def slope(lam: Number) -> Formula:
    checked_gegenbauer(0, lam)
    return Formula(lambda digits: asymptotic_slope(lam, digits=digits))


def least_truncation(n: Number, lam: Number, epsilon: Number) -> Formula:
    checked_gegenbauer(n, lam, minimum_degree=1)
    checked_epsilon(epsilon)
    return Formula(
        lambda digits: Enclosure.exact(algorithm_3(n, lam, epsilon, digits=3).n0, "closed-form", digits)
    )
