"""The density of a state R(r) Y_lm(Ω) is the product of a radial and an angular part."""

from precise_entropy.densities import Density


def select_part(part: str, radial: Density, angular: Density) -> Density:
    parts = {"total": radial * angular, "radial": radial, "angular": angular}
    if part not in parts:
        raise ValueError(f"part must be total, radial or angular, not {part!r}")
    return parts[part]
