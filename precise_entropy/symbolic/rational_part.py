"""E_n − ln L for an integer λ ≥ 3, as a sympy function that can be substituted and lambdified."""

import math
from functools import cache
from typing import Any

import mpmath
import numpy
import sympy

from precise_entropy.symbolic.derivation import (
    derive,
    exact_rational,
    is_short,
    reduced_root_sum,
    root_summand,
)
from precise_entropy.symbolic.evaluate import SumOverRoots, Values, evaluate
from precise_entropy.symbolic.symbols import Expression, n, z

_SPARE_DIGITS = 3
_DOUBLE_DIGITS = 17


@cache
def _in_symbols(lam: int) -> tuple[Expression, Expression, Expression]:
    found = derive(n, lam)
    return sympy.factor(found.constant), *reduced_root_sum(found, lam)


class RationalPart(SumOverRoots):
    """c + Σ q(z)·z^n over the roots z of a polynomial V. The arguments are n and λ, which fix c, q and V.

    At an integer n it is a rational. It prints with the `sympy.RootSum` that `rewrite(sympy.RootSum)` gives.
    That class itself cannot be lambdified, and at a number it expands symmetric functions, which is slow.
    """

    nargs = 2

    @classmethod
    def eval(cls, degree: Expression, lam: Expression) -> Expression | None:
        if degree.is_Integer and degree >= 0 and is_short(int(degree), int(lam)):
            return exact_rational(derive(degree, int(lam)), int(degree), int(lam))
        return cls(sympy.Rational(degree), lam).evalf() if degree.is_Float else None

    def parts(self) -> tuple[Expression, Expression, Expression]:
        """c, V, and the summand q(z)·z^n, in the symbol z."""
        degree, lam = self.args
        constant, polynomial, factor = (part.xreplace({n: degree}) for part in _in_symbols(int(lam)))
        return constant, polynomial, factor * z**degree

    def at(self, known: Values) -> tuple[Expression, Expression, Expression]:
        degree, lam = self.args[0].subs(known), int(self.args[1])
        if not (degree.is_Rational and degree >= 0):
            raise ValueError("the formula needs a rational n that is not negative")
        found = derive(degree, lam)
        return found.constant, found.roots, root_summand(found, degree, lam)

    def _eval_rewrite_as_RootSum(self, *_: Any, **__: Any) -> Expression:
        constant, polynomial, summand = self.parts()
        return constant + sympy.RootSum(polynomial, sympy.Lambda(z, summand), z)

    def _eval_evalf(self, bits: int) -> Expression | None:
        degree, lam = self.args
        if not (degree.is_Rational or degree.is_Float):
            return None
        digits = math.ceil(bits * math.log10(2)) + _SPARE_DIGITS
        found = evaluate(RationalPart(sympy.Rational(degree), lam), digits=digits)
        return sympy.Float(sympy.Rational(*found.midpoint.as_integer_ratio()), precision=bits)

    @staticmethod
    def _imp_(degree: Any, lam: Any) -> Any:
        """What `lambdify` calls. It gives a number of mpmath for one of mpmath, and else floats."""
        if isinstance(degree, mpmath.mpf):
            return mpmath.mpf(_value(degree, lam, mpmath.mp.dps + _SPARE_DIGITS))
        degrees = numpy.asarray(degree)
        if hasattr(degree, "dtype") and degrees.dtype.kind in "iu":
            # The logarithm beside this function has a product of λ − 1 factors.
            largest = (int(degrees.max(initial=0)) + 2 * int(lam)) ** (int(lam) - 1)
            if largest > numpy.iinfo(degrees.dtype).max:
                raise OverflowError("NumPy's integers would overflow in this formula; pass n as floats")
        values = [float(_value(one, lam, _DOUBLE_DIGITS)) for one in degrees.ravel().tolist()]
        return numpy.reshape(values, degrees.shape) if degrees.ndim else values[0]

    def _sympystr(self, printer: Any) -> str:
        constant, polynomial, summand, variable = map(printer._print, (*self.parts(), z))
        return f"({constant} + RootSum({polynomial}, Lambda({variable}, {summand}), {variable}))"

    _sympyrepr = _sympystr

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        constant, polynomial, summand = map(printer._print, self.parts())
        text = rf"\left({constant} + \sum_{{z \colon {polynomial} = 0}} {summand}\right)"
        return f"{text}^{{{exp}}}" if exp else text


def _value(degree: Any, lam: Any, digits: int) -> Expression:
    return RationalPart(sympy.Rational(sympy.sympify(degree)), int(lam)).evalf(digits)
