"""E_n for an integer λ, where one term survives: E_n = ln L − 2(−1)^λ h_{n+λ}/(LZ). Nothing is dropped.

h_{n+λ} is a sum over the λ − 1 roots of a polynomial V, at a cost that hardly depends on n. When n is small
beside λ² it is cheaper as the finite sum that the series ends in. docs/proofs/series.md has the proofs.
The method also takes the closed forms of ∫|p_n|^2q.
"""

from fractions import Fraction
from operator import mul

from flint import acb, acb_poly, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import power_of_two
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost
from precise_entropy.balls.series import series_log, series_product
from precise_entropy.errors import StepError
from precise_entropy.families import Classical, Gegenbauer, Polynomial
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.families.powers import exact_power, exact_terms
from precise_entropy.limits import MAX_EXACT_TERMS
from precise_entropy.methods.base import Method
from precise_entropy.methods.integral import Integral, PowerKernel
from precise_entropy.methods.series.method import partial_sum, partial_sum_cost, partial_sum_memory


def entropy_by_roots(polynomial: Gegenbauer, bits: int) -> arb:
    lam = int(polynomial.lam)
    with working_precision(_working_bits(lam, bits)):
        step = 1 / arb(polynomial.degree + lam)
        # For λ = 0, P = 1 + t^n, and h_n = 1.
        return polynomial.log_circle_norm() - 1 + (step * root_sum(lam, step, bits) if lam else 0)


def root_sum(lam: int, step: arb, bits: int) -> arb:
    """s·(E_n − ln L + 1) for λ ≥ 1 and step = 1/s, where s = n + λ. At step = 0 it is the limit.

    The variable is x = s(1 − t), in which nothing grows with n.
    """
    poles = 2 * lam - 2
    if lam == 1:
        return arb(1)
    with working_precision(_working_bits(lam, bits)):
        # (1−t)^(2λ−1) P = U(t) − t^(s+λ−1) U(1/t), U = U(1)·V(x), and front = (s^(λ−1) U(1))²/U_{λ−1}.
        v, front = [arb(1)], arb(1)
        for k in range(1, lam):
            v.append(-v[-1] * (lam - k) * (1 + (lam - k) * step) / ((poles + 1 - k) * k))
            front *= -((lam + k - 1) ** 2) / ((1 - k * step) * (1 + k * step))
        # t^-s Σ ψ_j x^-j/s is a primitive of t^(−s−1) V²/x^(2λ−2).
        square = series_product(v, v, poles + 1)
        psi, power = [-square[poles]], [arb(1)]
        for j in range(1, poles):
            psi.append(((j - 1) * psi[-1] - square[poles - j]) / (1 + j * step))
            power.append(power[-1] * (1 + (j - 1) * step) / j)  # t^-s
        # Its residues against d log(V/x^(2λ−1)): at x = 0, and at each root of V.
        slope = [k * term for k, term in enumerate(series_log(v, poles))]
        slope[0] = arb(1 - 2 * lam)
        total = acb(sum(map(mul, psi, series_product(slope, power, poles)), arb(0)))
        try:
            roots = acb_poly(v).roots(tol=power_of_two(-bits - 8 * lam), maxprec=4 * _working_bits(lam, bits))
        except ValueError:
            raise StepError("the roots in the closed form could not be isolated") from None
        pole_part = acb_poly(psi)
        for root in roots:
            total += pole_part(1 / root) * (root if step.is_zero() else -(-root * step).log1p() / step).exp()
        return front * total.real


def _working_bits(lam: int, bits: int) -> int:
    return bits + 14 * lam + 32


def _work(lam: int, bits: int) -> Work:
    square = (lam > 1) * lam * lam * multiplication_cost(_working_bits(lam, bits))
    return {"calls": 1, "square_steps": square, "cube_steps": lam * square}


roots_cost = CostModel(_work, calls=1e-4, square_steps=55, cube_steps=1)


def _terms(polynomial: Gegenbauer) -> int:
    return polynomial.degree + int(polynomial.lam) + 1


def _cost(polynomial: Gegenbauer, bits: int) -> float:
    return min(roots_cost(int(polynomial.lam), bits), partial_sum_cost(polynomial, _terms(polynomial), bits))


def _is_by_roots(polynomial: Gegenbauer, bits: int) -> bool:
    return roots_cost(int(polynomial.lam), bits) <= _cost(polynomial, bits)


def _memory(polynomial: Gegenbauer, bits: int) -> float:
    return 0 if _is_by_roots(polynomial, bits) else partial_sum_memory(polynomial, _terms(polynomial), bits)


def closed_form_entropy(polynomial: Gegenbauer, bits: int) -> arb:
    if _is_by_roots(polynomial, bits):
        return entropy_by_roots(polynomial, bits)
    return partial_sum(polynomial, _terms(polynomial), bits)


def _obstacle(polynomial: Polynomial) -> str | None:
    if isinstance(polynomial, Gegenbauer) and polynomial.lam.denominator == 1:
        return None
    return "applies only to Gegenbauer polynomials with an integer lambda"


def _power_of(integral: Integral) -> tuple[Classical, Fraction, ClassicalWeight]:
    polynomial, kernel = integral.polynomial, integral.kernel
    assert isinstance(polynomial, Classical) and isinstance(kernel, PowerKernel)
    return polynomial, kernel.order, kernel.weight or polynomial.weight


def _power_obstacle(integral: Integral) -> str | None:
    if not isinstance(integral.polynomial, Classical):
        return "applies only to the classical families"
    return "needs an integer order" if exact_terms(*_power_of(integral)) is None else None


def _power_work(integral: Integral, bits: int) -> Work:
    terms = exact_terms(*_power_of(integral)) or 1
    return None if terms > MAX_EXACT_TERMS else {"calls": 1, "terms": terms, "digit_steps": terms**2.5}


power_cost = CostModel(_power_work, calls=3e-4, terms=1.5e-5, digit_steps=1e-8)


def _exact_power(integral: Integral, bits: int) -> arb:
    with working_precision(max(bits, 0) + 16):
        return exact_power(*_power_of(integral)).log()


METHOD = Method.either(
    lambda integral: isinstance(integral.kernel, PowerKernel),
    Method(_power_obstacle, power_cost, lambda integral, bits: 0, _exact_power),
    Method.for_classical_entropy(_cost, _memory, closed_form_entropy, _obstacle),
)
