"""`curve`: a quantity on a whole interval of one parameter, with its extrema and its crossings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from precise_entropy.balls.convert import endpoints
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, checked_digits, exact_number, exact_span
from precise_entropy.balls.ranges import interval_ends
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, MethodError, PrecisionError
from precise_entropy.integration.approximation import ChebyshevPiece
from precise_entropy.parameters import readable_text
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.catalogue import SLOPE, asked_quantity
from precise_entropy.sweeps.varying import Varying
from precise_entropy.text import shorten

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from precise_entropy.weights import Weight
from precise_entropy.quantities.catalogue import typed_formula
from precise_entropy.quantities.declaration import Typed
from precise_entropy.states.typed import Potential, Wave

_METHOD = "curve"
_PLOTTED = 240
_LEAST_DIGITS = 6
"""With fewer, the derivative is too rough to locate an extremum."""
_ZOOMS = 2
_SPARE_DIGITS = 7
_WORTH_ZOOMING = Fraction(1, 100)


class Extremum(NamedTuple):
    """The greatest or the least value on the interval. `at` holds every place at which it is taken."""

    at: Enclosure
    value: Enclosure


@dataclass(frozen=True, repr=False)
class Curve:
    """Polynomials that follow a quantity on an interval, with a proved error. Make one with `curve`.

    Call it for the value at a point, or for the range over a ball. Each of its `pieces` has a `span`, the
    `coefficients` of a Chebyshev series on it, and an `error`.
    """

    _function: Varying
    pieces: tuple[ChebyshevPiece, ...]
    digits: int

    @property
    def quantity(self) -> Quantity:
        return self._function.quantity

    @property
    def parameter(self) -> str:
        """The name of the one that varies."""
        return self._function.name

    @property
    def interval(self) -> tuple[Fraction, Fraction]:
        return self.pieces[0].span.lower, self.pieces[-1].span.upper

    @property
    def error(self) -> Fraction:
        """No value is farther than this from the polynomials."""
        return max(piece.error for piece in self.pieces)

    @property
    def settings(self) -> dict[str, str]:
        """Each parameter as text, with the interval in the place of the one that varies."""
        texts = self.quantity.texts(self._function.values)
        return texts | {self.parameter: "..".join(map(readable_text, self.interval))}

    def __repr__(self) -> str:
        settings = ", ".join(f"{name} = {shorten(text)}" for name, text in self.settings.items())
        return f"<Curve of {self.quantity.title}: {settings}, {self.digits} digits>"

    def __call__(self, point: Number) -> Enclosure:
        return self._shown(_over(self.pieces, self._inside(point)))

    def derivative(self, point: Number) -> Enclosure:
        """The derivative in the parameter. It has a few digits fewer than a value.

        Parameters
        ----------
        point : Number
            A point of the interval, or a ball in it.

        Returns
        -------
        Enclosure
            It holds the derivative at every point given.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> print(f"{pe.curve('gegenbauer', n=2, lam=(1, 2), digits=10).derivative('3/2'):.5f}")
        -0.22954
        """
        return self._shown(_over(self.pieces, self._inside(point), is_slope=True))

    @cached_property
    def maximum(self) -> Extremum:
        """The greatest value on the interval, and its place."""
        return self._extremum(1)

    @cached_property
    def minimum(self) -> Extremum:
        """The least value on the interval, and its place."""
        return self._extremum(-1)

    def crossings(self, level: Number) -> list[Enclosure]:
        """All the places at which the quantity has that value.

        Parameters
        ----------
        level : Number
            An exact number.

        Returns
        -------
        list of Enclosure
            In order. Each holds exactly one place, and there is no other.

        Raises
        ------
        PrecisionError
            If it may only touch the level, stay at it, or meet it at an end of the interval.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.curve("gegenbauer", n=3, lam=(0, 2), digits=8).crossings("-1/2")
        [<Enclosure 0.47938602 by curve>]
        """
        return list(map(self._shown, self._crossings(self.pieces, exact_number(level, "the level"), _ZOOMS)))

    def plot(self, axes: Axes | None = None) -> Figure:
        """Draw it, and mark its extrema.

        Parameters
        ----------
        axes : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.figure.Figure
            It is for the eye, and is no certificate.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.curve("laguerre", n=2, alpha=(0, 1), digits=4).plot().axes[0].get_xlabel()
        'α'
        """
        from precise_entropy.plots.curves import plot_curve

        count = _PLOTTED // len(self.pieces) + 4
        places = [
            piece.span.lower + 2 * piece.half * k / count for piece in self.pieces for k in range(count + 1)
        ]
        points = [(float(place), float(self(place))) for place in places]
        highest, lowest = ((float(one.at), float(one.value)) for one in (self.maximum, self.minimum))
        return plot_curve(self.quantity, self.settings, self.parameter, points, (highest, lowest), axes)

    def _inside(self, point: Number) -> Span:
        return inside(point, self.parameter, Span(*self.interval))

    def _shown(self, span: Span) -> Enclosure:
        return Enclosure(span.lower, span.upper, _METHOD, self.digits)

    def _is_sharp(self, span: Span) -> bool:
        return self._shown(span).certain_digits() == self.digits

    def _crossings(self, pieces: Sequence[ChebyshevPiece], level: Fraction, zooms: int) -> Iterator[Span]:
        for span in _places(pieces, level):
            slope, ends = (
                _over(pieces, span, True),
                [_over(pieces, Span.at(t)) for t in (span.lower, span.upper)],
            )
            is_across = min(end.upper for end in ends) < level < max(end.lower for end in ends)
            is_single = is_across and slope.lower * slope.upper > 0
            if zooms and not (is_single and self._is_sharp(span)) and (closer := self._zoomed(span)):
                yield from self._crossings(closer, level, zooms - 1)
            elif is_single:
                yield span
            else:
                raise PrecisionError(
                    f"near {self.parameter} = {float(span.middle):.6g} it may only touch the level, "
                    "stay at it, or meet it at an end of the interval; try another level or interval"
                )

    def _zoomed(self, span: Span) -> list[ChebyshevPiece]:
        """A short span takes only a few values, even for many more digits. A long one is left alone."""
        width, (lower, upper) = span.upper - span.lower, self.interval
        if not 0 < width < (upper - lower) * _WORTH_ZOOMING:
            return []
        value = _over(self.pieces, span)
        error = max(piece.error for piece, _ in _parts(self.pieces, span))
        size = max(abs(value.lower), abs(value.upper), error * 10**self.digits)
        tolerance = min(size / 10**self.digits, 100 * error) * width / (upper - lower) / 10**_SPARE_DIGITS
        try:
            return self._function.pieces(span, tolerance)
        except LimitError:
            return []

    def _extremum(self, side: int) -> Extremum:
        """It is taken at an end, or where the derivative is 0."""
        spans = [*map(Span.at, self.interval), *_places(self.pieces, Fraction(0), is_slope=True)]
        found = _best({span: _over(self.pieces, span) for span in spans}, side)
        for zoom in range(_ZOOMS):
            closer: dict[Span, Span] = {}
            for span, value in found.items():
                if len(found) == 1 and self._is_sharp(span) and self._is_sharp(value):
                    closer[span] = value
                elif span.is_point:
                    single = self._function.enclose(span.lower, self.digits << zoom)
                    closer[span] = Span(single.lower, single.upper)
                elif pieces := self._zoomed(span):
                    closer |= {one: _over(pieces, one) for one in _places(pieces, Fraction(0), is_slope=True)}
                else:
                    closer[span] = value
            found = _best(closer, side)
        choose = max if side > 0 else min
        value = Span(choose(one.lower for one in found.values()), choose(one.upper for one in found.values()))
        place = Span(min(span.lower for span in found), max(span.upper for span in found))
        return Extremum(self._shown(place), self._shown(value))


def _best(candidates: dict[Span, Span], side: int) -> dict[Span, Span]:
    """Those whose value may be the extreme one."""
    ends = {span: sorted((side * value.lower, side * value.upper)) for span, value in candidates.items()}
    floor = max(lower for lower, _ in ends.values())
    return {span: value for span, value in candidates.items() if ends[span][1] >= floor}


def _over(pieces: Iterable[ChebyshevPiece], span: Span, is_slope: bool = False) -> Span:
    """The pieces must cover the span."""
    found = [piece.extent(part, is_slope) for piece, part in _parts(pieces, span)]
    return Span(min(one.lower for one in found), max(one.upper for one in found))


def _parts(pieces: Iterable[ChebyshevPiece], span: Span) -> Iterator[tuple[ChebyshevPiece, Span]]:
    for piece in pieces:
        part = Span(max(span.lower, piece.span.lower), min(span.upper, piece.span.upper))
        if part.lower <= part.upper:
            yield piece, part


def _places(pieces: Iterable[ChebyshevPiece], level: Fraction, is_slope: bool = False) -> list[Span]:
    """Short spans, in order, outside which the function or its derivative is not at the level."""
    found: list[Span] = []
    pending = [(piece, piece.span) for piece in pieces][::-1]
    while pending:
        piece, span = pending.pop()
        value, is_resolved = piece.over(span, is_slope)
        lower, upper = endpoints(value)
        if not lower <= level <= upper:
            continue
        if not is_resolved:
            pending += [(piece, Span(span.middle, span.upper)), (piece, Span(span.lower, span.middle))]
        elif found and span.lower - found[-1].upper <= 2 * (span.upper - span.lower):
            found[-1] = Span(found[-1].lower, span.upper)
        else:
            found.append(span)
    return found


@documented(DomainError, LimitError, MethodError)
def curve(
    quantity: str | Quantity,
    *,
    digits: int = 30,
    measure: str | None = None,
    base: Number | None = None,
    real: bool = False,
    weight: Weight | None = None,
    potential: Potential | None = None,
    wave: Wave | None = None,
    **parameters: Any,
) -> Curve:
    """A quantity on a whole interval of one real parameter, as polynomials with a proved error.

    The parameter is λ, α or β in Shannon's entropy of a classical family or of its density; or it is the
    `order` of Rényi's or Tsallis's entropy of any density. "asymptotic-slope" has a curve in λ too.

    Parameters
    ----------
    **parameters
        A pair of ends, or text such as "0..2", for the one that varies, and a value for each of the others.

    Returns
    -------
    Curve
        It gives values, the derivative, the extrema and the crossings of a level.

    Examples
    --------
    >>> found = pe.curve("gegenbauer", n=10, lam=("-1/4", 1), digits=8)
    >>> print(found("1/2"), found.maximum.value, found.maximum.at)
    -0.53791353 -0.30665725 -0.010917031
    """
    typed = typed_formula(weight, potential, wave)
    return fitted_curve(*asked_curve(quantity, measure, base, real, typed, **parameters), digits)


def asked_curve(
    quantity: str | Quantity,
    measure: str | None = None,
    base: Number | None = None,
    real: bool = False,
    weight: Typed | None = None,
    **parameters: Any,
) -> tuple[Varying, Span]:
    """The function and the interval that the arguments of `curve` stand for. Nothing is computed."""
    given = {name: value for name, value in parameters.items() if value is not None}
    varying = {
        name: ends for name, value in given.items() if name != "mu" and (ends := interval_ends(value, name))
    }
    if len(varying) != 1:
        raise ValueError('give an interval, such as (0, 2) or "0..2", for exactly one parameter')
    [(name, (first, last))] = varying.items()
    order = None if name == "order" else given.pop("order", None)
    if isinstance(quantity, str) and quantity.replace("_", "-") == SLOPE.name:
        quantity = SLOPE
    declared = asked_quantity(quantity, weight, given, measure, order, base, real)
    position = declared.position_of(name)
    span = Span(exact_number(first, name), exact_number(last, name))
    if span.lower >= span.upper:
        raise ValueError(f"the interval of {name} needs its lower end first, and some length")
    function = Varying(declared, declared.parse(given | {name: span.lower}), position)
    function.check(span, 1)
    return function, span


def fitted_curve(function: Varying, span: Span, digits: int) -> Curve:
    """A short interval gets more digits, since its derivative loses them."""
    shown, shortness = checked_digits(digits), (span.lower - function.edge) / (span.upper - span.lower)
    function.check(span, shown)
    working = max(shown, _LEAST_DIGITS) + max(decimal_exponent(shortness), 0)
    return Curve(function, tuple(function.pieces(span, working)), shown)


def inside(point: Number, name: str, interval: Span) -> Span:
    span = exact_span(point, name)
    if span.lower < interval.lower or span.upper > interval.upper:
        ends = (shorten(readable_text(end)) for end in (interval.lower, interval.upper))
        raise DomainError(f"this curve holds only for {name} = {'..'.join(ends)}")
    return span
