"""What a classical family adds to its recurrence: a weight in closed form, and a differential equation."""

from abc import abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import Rational, ball, log2
from precise_entropy.families.polynomial import Polynomial


@dataclass(frozen=True)
class ClassicalWeight:
    """Π |x − point|^exponent · exp(−linear·x − quadratic·x²), up to a constant.

    `left` and `right` are the (point, exponent) of the ends of the support; None is an infinite end.
    """

    left: tuple[int, Fraction] | None
    right: tuple[int, Fraction] | None
    linear: Rational = 0
    quadratic: Rational = 0

    def __post_init__(self) -> None:
        if self.quadratic < 0:
            raise ValueError("the bounds on a tail need an exponential whose logarithm is concave")

    @property
    def ends(self) -> list[tuple[int, Fraction]]:
        return [end for end in (self.left, self.right) if end is not None]


@dataclass(frozen=True)
class Equation:
    """σ y″ + τ y′ + Λ y = 0, with the coefficients of σ and τ from the constant up."""

    sigma: tuple[int, int, int]
    tau: tuple[Rational, Rational]


@dataclass(frozen=True)
class Classical(Polynomial):
    """A polynomial of Jacobi, Laguerre or Hermite."""

    @abstractmethod
    def log_mass(self) -> arb:
        """ln of the constant that `weight` is divided by."""

    @property
    @abstractmethod
    def weight(self) -> ClassicalWeight:
        """What a function of p_n² is integrated against."""

    @property
    def orthogonality_weight(self) -> ClassicalWeight:
        """w, which is `weight` less any extra factor."""
        return self.weight

    @abstractmethod
    def mean_log_weight(self) -> arb:
        """The integral of p_n² ln w against `weight`, for w of mass 1.

        docs/proofs/closed-forms.md derives it.
        """

    @property
    def square_integral(self) -> Rational:
        """The integral of p_n² against `weight`."""
        return 1

    @property
    @abstractmethod
    def equation(self) -> Equation:
        """The differential equation of p_n."""

    @property
    def crowding_bits(self) -> float:
        """An exponent near −1 puts a zero about 2^-bits from its end. It chooses cost only."""
        return max([0.0, *(-log2(exponent + 1) for _, exponent in self.orthogonality_weight.ends)])

    def monic_coefficients(self) -> list[arb]:
        """The coefficients of p_n/γ_n from the constant up, found from the top down by the equation."""
        n, equation = self.degree, self.equation
        sigma0, sigma1, sigma2 = equation.sigma
        tau0, tau1 = map(ball, equation.tau)
        found = [arb(0), arb(1)]
        for k in range(n - 1, -1, -1):
            above = (k + 1) * ((tau0 + sigma1 * k) * found[-1] + sigma0 * (k + 2) * found[-2])
            found.append(above / ((n - k) * (tau1 + sigma2 * (k + n - 1))))
        return found[:0:-1]
