"""A state's density at one point, and the stretch that a plot of it should show."""

from bisect import bisect_left
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import ball, endpoints, plus_minus
from precise_entropy.errors import DomainError
from precise_entropy.formulas.constants import sign
from precise_entropy.formulas.tree import ZERO, Node
from precise_entropy.states.layout import exactly
from precise_entropy.states.patches import Patch
from precise_entropy.states.profile import Need, Profile
from precise_entropy.states.state import BoundState

_SHOWN_SHARE = 1 / 1000
"""A plot leaves out the tails below this share of its height."""
_SAMPLES = 8


def _folded(state: BoundState, x: Node) -> Node:
    centre = state.layout.centre
    return centre * 2 - x if state.layout.symmetry and sign(x - centre) < 0 else x


def is_zero_at(state: BoundState, x: Node, is_momentum: bool) -> bool:
    """Whether the density is proved to be 0. In three dimensions, x is the radius."""
    layout = state.layout
    if is_momentum:
        state.require_transform()
        return x == ZERO and (state.orbital > 0 or state.parity < 0)
    x = _folded(state, x)
    for end in (end for end in layout.ends if not end.is_infinite):
        if (side := sign(x - end.anchor) * end.side) > 0:
            return True
        if not side:
            profile = state.profile(Need(BOUND_BITS))
            if any(rest.end is end for rest in profile.rests):
                raise DomainError(f"the state is singular at {end.name}; take a point beside it")
            site = profile.sections[0][0] if end.side < 0 else profile.sections[-1][-1]
            return site.terms[int(layout.is_central and x == ZERO)].is_zero()
    return False


def density_at(state: BoundState, x: Node, is_momentum: bool) -> arb:
    """At the precision in force. In three dimensions it is the radial part. At a jump it holds both sides."""
    bits = current_precision() - 16
    with working_precision(state.precision(bits)):
        if not is_momentum:
            return _in_position(state.profile(Need(bits)), exactly(_folded(state, x)))
        spectrum, p = state.spectrum(bits), abs(exactly(x))
        lower, upper = endpoints(p)
        found = [plus_minus(spectrum.tail.size**2)] if upper >= spectrum.end else []
        for band in spectrum.bands[
            bisect_left(spectrum.bands, lower, key=lambda one: one.middle + one.half) :
        ]:
            if band.middle - band.half > upper:
                break
            place = (p - ball(band.middle)) / ball(band.half)
            found.append(next(band.patches(place, place, band.error)).square_at(arb(0)))
        return _union(found)


def _in_position(profile: Profile, x: arb) -> arb:
    found, power = [], int(profile.layout.is_central)
    for rest in profile.rests:
        distance = (x - exactly(rest.end.anchor)) * rest.end.direction
        if not (distance < rest.start if rest.end.is_infinite else distance > rest.start):
            decay = rest.decay(0)
            found.append(
                plus_minus((decay.size * (distance / rest.start) ** ball(decay.exponent) / x**power) ** 2)
            )
    for site in profile.sites:
        if not abs(x - site.patch.middle) > site.patch.half:
            patch = (site.over_radius() if power else site).patch
            found.append(patch.square_at((x - patch.middle) / patch.half))
    return _union(found)


def _union(balls: list[arb]) -> arb:
    found = balls[0]
    for other in balls[1:]:
        found = found.union(other)
    return found


def extent(state: BoundState, is_momentum: bool) -> tuple[Fraction, Fraction]:
    """For the eye."""
    layout = state.layout
    with working_precision(state.precision(BOUND_BITS)):
        patches: list[Patch] = [site.patch for site in state.profile(Need(BOUND_BITS)).sites]
        if is_momentum:
            bands = (
                band for band in state.spectrum(BOUND_BITS - 16).bands if band.fastest * ball(band.half) < 100
            )
            patches = [patch for band in bands for patch in band.patches(arb(-1), arb(1), band.error)]
        places = [(patch, arb(2 * k + 1) / _SAMPLES - 1) for patch in patches for k in range(_SAMPLES)]
        points = [(float(patch.middle + patch.half * t), float(patch.square_at(t))) for patch, t in places]
    if is_momentum and layout.is_central:
        points = [(x, y * x * x) for x, y in points]
    tallest = sorted(y for _, y in points)[-1]
    shown = [x for x, y in points if y > tallest * _SHOWN_SHARE]
    margin, centre = (max(shown) - min(shown)) / 10, 0.0 if is_momentum else float(exactly(layout.centre))
    lower, upper = min(shown) - margin, max(shown) + margin
    lower = 0 if layout.is_central else 2 * centre - upper if is_momentum or layout.symmetry else lower
    return Fraction(lower), Fraction(upper)
