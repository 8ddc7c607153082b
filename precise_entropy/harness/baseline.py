"""Baselines: the errors of an earlier run, so that a later one fails only where they have grown."""

import os
from collections.abc import Iterable
from fractions import Fraction

from precise_entropy.balls.exact import Number, exact_number, parse_number
from precise_entropy.balls.rounding import round_significant
from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import check_format, read_json, write_json
from precise_entropy.harness.claim import Standard
from precise_entropy.harness.verdict import Allowance, Judgement
from precise_entropy.limits import MAX_CELL_DIGITS
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.variant import AS_DECLARED, SETTINGS
from precise_entropy.states.typed import stated_state
from precise_entropy.text import decimal_text, rational_text, shorten
from precise_entropy.weights import Weight
from precise_entropy.weights.weight import is_beyond_a_formula

_KIND = "precise-entropy baseline"
_FORMAT, _WEIGHT_FORMAT, _VARIANT_FORMAT, _FAMILY_FORMAT, _STATE_FORMAT = 1, 2, 3, 4, 5
"""Format 2 is format 1 with a weight. Format 3 is either with a `Variant`. Format 4 is any of those for a
weight that is discrete, or has parameters. Format 5 is format 1 or 3 with a potential or a wave function."""


def save_baseline(
    path: FilePath, quantity: Quantity, standard: Standard, judgements: Iterable[Judgement]
) -> None:
    """It replaces an earlier baseline, and no other kind of file."""
    if os.path.isfile(path) and os.path.getsize(path):
        read_json(path, _KIND, _STATE_FORMAT)
    rows = []
    for judgement in judgements:
        value, distance = standard.value_of(judgement.claim.printed), judgement.distance
        if value is not None and distance is None:
            continue  # It had no reference, so nothing is known about its error.
        rows.append(
            {
                "parameters": quantity.texts(judgement.claim.parameters),
                "value": None if value is None else rational_text(value),
                "absolute_error": None
                if distance is None
                else decimal_text(round_significant(distance[1], 20, "up")),
            }
        )
    write_json(
        path,
        {
            "kind": _KIND,
            "format": _format_for(quantity),
            "quantity": quantity.name,
            **quantity.settings,
            "as": standard.number_format,
            "rows": rows,
        },
    )


def load_baseline(
    path: FilePath, quantity: Quantity, standard: Standard, growth: Fraction
) -> dict[Values, Allowance]:
    """Each error may grow by the share `growth` of itself."""
    content = read_json(path, _KIND, _STATE_FORMAT)
    stated_settings = {key: content[key] for key in SETTINGS if key in content}
    if stated_settings != quantity.variant.settings:
        about = ", ".join(f"{key} {shorten(str(text))}" for key, text in stated_settings.items())
        raise ValueError(f"{os.fspath(path)} is a baseline for other settings: {about or 'the defaults'}")
    own = _FAMILY_FORMAT if is_beyond_a_formula(content) else _WEIGHT_FORMAT * ("weight" in content)
    own = _STATE_FORMAT if content.keys() & {"potential", "wave"} else own
    check_format(content["format"], max(_format_for(quantity), own), path)
    if (content.get("quantity"), content.get("as")) != (quantity.name, standard.number_format):
        raise ValueError(
            f"{os.fspath(path)} is a baseline for {content.get('quantity')} as {content.get('as')}"
        )
    allowances: dict[Values, Allowance] = {}
    try:
        if quantity.weight is not None and (stated := Weight.from_texts(content)) != quantity.weight:
            raise ValueError(f"{os.fspath(path)} is a baseline for another weight: {stated}")
        if quantity.state is not None and (state := stated_state(content)) != quantity.state:
            raise ValueError(f"{os.fspath(path)} is a baseline for another state: {state}")
        for row in content["rows"]:
            value, distance = (
                None if row[key] is None else parse_number(row[key], key, 3 * MAX_CELL_DIGITS)
                for key in ("value", "absolute_error")
            )
            distance = distance and distance * (1 + growth)
            parameters = quantity.parse(row["parameters"])
            earlier = allowances.get(parameters)
            # Of rows with the same parameters, the worst sets the allowance.
            if (
                earlier is None
                or distance is None
                or (earlier.distance is not None and distance > earlier.distance)
            ):
                allowances[parameters] = Allowance(value, distance)
    except (KeyError, TypeError, AttributeError) as error:
        raise ValueError(f"the baseline {os.fspath(path)} is damaged: {error!r}") from None
    return allowances


def checked_growth(growth: Number | None, baseline: FilePath | None) -> Fraction:
    """A share, such as 0.1 or "10%"."""
    if growth is None:
        return Fraction(0)
    if baseline is None:
        raise ValueError("--growth needs --baseline")
    is_percent = isinstance(growth, str) and growth.strip().endswith("%")
    share = exact_number(str(growth).strip()[:-1] if is_percent else growth, "the growth", warn=False)
    if share < 0:
        raise ValueError("the growth must not be negative")
    return share / 100 if is_percent else share


def _format_for(quantity: Quantity) -> int:
    if quantity.state is not None:
        return _STATE_FORMAT
    if is_beyond_a_formula(quantity.settings):
        return _FAMILY_FORMAT
    if quantity.variant != AS_DECLARED:
        return _VARIANT_FORMAT
    return _FORMAT if quantity.weight is None else _WEIGHT_FORMAT
