"""The entropy of a state R(r) Y_lm(Ω) is the sum of a radial and an angular part."""

from precise_entropy.methods.entropy_sum import EntropySum


def select_part(part: str, radial: EntropySum, angular: EntropySum) -> EntropySum:
    parts = {"total": radial + angular, "radial": radial, "angular": angular}
    if part not in parts:
        raise ValueError(f"part must be total, radial or angular, not {part!r}")
    return parts[part]
