"""The quantum systems. A new one is a module with its two densities, and one record here."""

from collections.abc import Callable
from dataclasses import dataclass

from precise_entropy.densities import Density
from precise_entropy.lazy import late
from precise_entropy.parameters import DEGREE, Parameter

ORBITAL = Parameter("l", "integer", "The orbital quantum number, from 0 up.", ("ℓ", "ell"))
MAGNETIC = Parameter("m", "integer", "The magnetic quantum number, with |m| <= l.", ("ml", "m_l"))
MU = Parameter(
    "mu",
    "integers",
    "The D-1 quantum numbers, not increasing, such as 3:2:1.",
    ("μ",),
    symbol="μ",
    latex=r"\mu",
)
_PRINCIPAL = Parameter("n", "integer", "The principal quantum number, above l.")
_NODES = Parameter("nr", "integer", "The count of radial nodes.", ("n_r",), symbol="$n_r$", latex="n_r")
_LEVEL = Parameter("n", "integer", "The level, from 1 up.")
_CHARGE = Parameter("charge", "real", "The nuclear charge Z > 0.", ("z",), 1, symbol="Z", is_scale=True)
_WIDTH = Parameter(
    "width", "real", "The width of the well.", ("a", "l", "length"), 1, latex="a", is_scale=True
)
_FREQUENCY = Parameter(
    "frequency",
    "real",
    "The oscillator's frequency omega > 0.",
    ("omega", "ω", "freq"),
    1,
    symbol="ω",
    latex=r"\omega",
    is_scale=True,
    wording=("m = omega = 1", "m = 1 and omega = frequency"),
)


@dataclass(frozen=True)
class System:
    name: str
    subject: str
    """How titles name it."""
    parameters: tuple[Parameter, ...]
    position: Callable[..., Density]
    """It takes the parameters in order, but the optional ones and `real` by name."""
    momentum: Callable[..., Density]
    definitions: tuple[str, ...]
    """The entropy in each space, in ASCII. Tables hold it, so a change alters their bytes. A system with one
    definition is one quantity, as its two spaces are alike."""
    has_harmonic: bool = False
    is_radial_part: bool = False

    def quantity_name(self, space: str) -> str:
        """The space follows the first word, as in hydrogen-position-nd."""
        head, *rest = self.name.split("-")
        return "-".join([head, space, *rest])


_RECORDS = [
    System(
        "hydrogen",
        "hydrogen",
        (_PRINCIPAL, ORBITAL, MAGNETIC, _CHARGE),
        late("quantum.hydrogen.position_density"),
        late("quantum.hydrogen.momentum_density"),
        (
            "-integral of rho ln(rho) d^3r for a hydrogen-like state in atomic units",
            "-integral of gamma ln(gamma) d^3p for a hydrogen-like state in atomic units",
        ),
        has_harmonic=True,
    ),
    System(
        "hydrogen-radial",
        "the radial part of hydrogen",
        (_PRINCIPAL, ORBITAL, _CHARGE),
        late("quantum.hydrogen.radial_position_density"),
        late("quantum.hydrogen.radial_momentum_density"),
        (
            "-integral of R^2 ln(R^2) r^2 dr for a hydrogen-like state in atomic units",
            "-integral of F^2 ln(F^2) p^2 dp for a hydrogen-like state in atomic units",
        ),
        is_radial_part=True,
    ),
    System(
        "oscillator",
        "the oscillator",
        (DEGREE, _FREQUENCY),
        late("quantum.oscillator.oscillator_density"),
        late("quantum.oscillator.oscillator_density", in_momentum=True),
        ("-integral of psi_n^2 ln(psi_n^2) dx for the harmonic oscillator with m = omega = 1",),
    ),
    System(
        "oscillator-3d",
        "the oscillator in 3 dimensions",
        (_NODES, ORBITAL, MAGNETIC, _FREQUENCY),
        late("quantum.oscillator.oscillator_3d_density"),
        late("quantum.oscillator.oscillator_3d_density", in_momentum=True),
        ("-integral of rho ln(rho) d^3r for the isotropic oscillator with m = omega = 1",),
        has_harmonic=True,
    ),
    System(
        "oscillator-3d-radial",
        "the radial part of the oscillator in 3 dimensions",
        (_NODES, ORBITAL, _FREQUENCY),
        late("quantum.oscillator.radial_density"),
        late("quantum.oscillator.radial_density", in_momentum=True),
        ("-integral of R^2 ln(R^2) r^2 dr for the isotropic oscillator with m = omega = 1",),
        is_radial_part=True,
    ),
    System(
        "hydrogen-nd",
        "hydrogen in $D$ dimensions",
        (_PRINCIPAL, MU, _CHARGE),
        late("quantum.hydrogen.position_nd_density"),
        late("quantum.hydrogen.momentum_nd_density"),
        (
            "-integral of rho ln(rho) d^Dr for a state in the potential -Z/r in D dimensions",
            "-integral of gamma ln(gamma) d^Dp for a state in the potential -Z/r in D dimensions",
        ),
        has_harmonic=True,
    ),
    System(
        "oscillator-nd",
        "the oscillator in $D$ dimensions",
        (_NODES, MU, _FREQUENCY),
        late("quantum.oscillator.oscillator_nd_density"),
        late("quantum.oscillator.oscillator_nd_density", in_momentum=True),
        ("-integral of rho ln(rho) d^Dr for the isotropic oscillator in D dimensions with m = omega = 1",),
        has_harmonic=True,
    ),
    System(
        "box",
        "the infinite well",
        (_LEVEL, _WIDTH),
        late("quantum.box.position_density"),
        late("quantum.box.momentum_density"),
        (
            "-integral of rho ln(rho) dx for the infinite well",
            "-integral of gamma ln(gamma) dp for the infinite well with hbar = 1",
        ),
    ),
]
SYSTEMS = {system.name: system for system in _RECORDS}
WHOLE_SYSTEMS = {name: system for name, system in SYSTEMS.items() if not system.is_radial_part}
OPTIONAL_PARAMETERS = {p.name: p for system in _RECORDS for p in system.parameters if p.is_optional}
