"""`CheckResult`: the verdicts of a run, as text, JSON, CSV, a report or a baseline."""

from __future__ import annotations

import csv
import io
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any

from precise_entropy.balls.rounding import round_significant
from precise_entropy.files.rows import quoted
from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import inert_cell, write_text
from precise_entropy.harness.baseline import save_baseline
from precise_entropy.harness.claim import Standard
from precise_entropy.harness.summary import Summary, error_size, reference_text, severity, summarise
from precise_entropy.harness.verdict import ADDED_AS_PRINTED, Judgement
from precise_entropy.quantities import Quantity
from precise_entropy.reading.ledger import Unjudged
from precise_entropy.text import counted, decimal_text, printable, shorten

_LISTED = 10


@dataclass(frozen=True, repr=False)
class CheckResult:
    """The verdicts on a file or a function. It is true exactly when every row passed."""

    quantity: Quantity
    standard: Standard
    rows: list[Judgement]
    causes: list[str]
    notes: list[str]
    place: str = "line"
    """What a row's number counts: a "line" of a file, or a "case"."""
    has_baseline: bool = False
    columns: tuple[str, ...] = ()
    """The headings of the columns of a file that were judged, or their numbers if they have none."""
    unjudged: Unjudged = Unjudged()  # noqa: RUF009
    """Each place that holds a number, or is due to, and that the verdict does not cover."""
    growth: Fraction = Fraction(0)
    """The share by which an error may pass the baseline's."""

    @property
    def passed(self) -> bool:
        return all(row.verdict == "pass" for row in self.rows)

    def __bool__(self) -> bool:
        return self.passed

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.rows)

    def describe(self, row: Judgement) -> str:
        """What is wrong with one row, and by how much.

        Parameters
        ----------
        row : Judgement
            One of `rows`.

        Returns
        -------
        str
            One line.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.describe(result.rows[0])[:36]
        'case 1 (n = 3, lambda = 1): got -0.7'
        """
        parts = [f"got {_excerpt(row.claim.text)}"] if row.claim.text else []
        if row.reference is not None:
            parts.append(f"true {shorten(reference_text(row))}")
        if row.distance is not None:
            absolute = decimal_text(round_significant(row.distance[1], 2))
            parts.append(f"off by {error_size(row):.3g} {self.standard.unit_name} ({absolute})")
        place = printable(row.claim.place) or f"{self.place} {row.claim.line}"
        place += f" ({self.quantity.label(row.claim.parameters)})"
        return f"{place}: " + "; ".join(filter(None, [", ".join(parts), _excerpt(row.note, 200)]))

    @property
    def requirement(self) -> str:
        """What the rows were held to."""
        bars = sum(row.claim.interval is not None for row in self.rows)
        if bars == len(self.rows) and self.standard.is_default:
            text = "error bars that hold the true value"
        else:
            text = f"{self.standard}; error bars that hold the true value" if bars else str(self.standard)
        if any(row.note == ADDED_AS_PRINTED for row in self.rows):
            text += "; sums added from their printed terms"
        if self.growth:
            return f"{text}; errors at most {float(100 * self.growth):g}% above the baseline's"
        return f"{text}; errors no larger than the baseline's" if self.has_baseline else text

    def headline(self) -> str:
        """The verdict and the counts.

        Returns
        -------
        str
            One line.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.headline()
        'FAIL: gegenbauer, 1 row (float64, within 4 ulps): 0 pass, 1 fail, 0 undecided'
        """
        summary = self.summary
        word = "FAIL" if summary.failed else "UNDECIDED" if summary.undecided else "PASS"
        counts = f"{summary.passed} pass, {summary.failed} fail, {summary.undecided} undecided"
        counts += f"; not judged: {self.unjudged.summary}" if self.unjudged else ""
        return f"{word}: {self.quantity.title}, {counted(summary.rows, 'row')} ({self.requirement}): {counts}"

    def statistics(self) -> dict[str, str]:
        """The sizes of the errors, for reading. They are floats; only the verdicts are proved.

        Returns
        -------
        dict
            Text under each label that the command prints.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.statistics()["correctly rounded"]
        '0.0%'
        """
        summary, unit = self.summary, self.standard.unit_name
        found = {"column judged": quoted(self.columns)} if self.columns else {}
        found["worst"] = self.describe(summary.worst)
        if summary.median_error is not None:
            found["error"] = f"median {summary.median_error:.3g}, RMS {summary.rms_error:.3g} {unit}"
        found["buckets"] = ", ".join(f"{label}: {count}" for label, count in summary.buckets.items() if count)
        if summary.least_correct_digits is not None:
            found["correct digits"] = (
                f"least {summary.least_correct_digits:.1f}, median {summary.median_correct_digits:.1f}"
            )
        found["correctly rounded"] = f"{summary.correctly_rounded_share:.1%}"
        return found | ({"likely cause": "; ".join(self.causes)} if self.causes else {})

    def __str__(self) -> str:
        return "\n".join([self.verdicts(), *(f"note: {printable(note)}" for note in self.notes)])

    def verdicts(self) -> str:
        """The headline, the statistics, and the worst of the rows that did not pass.

        Returns
        -------
        str
            What the command prints.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.verdicts().startswith("FAIL")
        True
        """
        lines = [self.headline(), *(f"  {name}: {text}" for name, text in self.statistics().items())]
        bad = sorted((row for row in self.rows if row.verdict != "pass"), key=severity, reverse=True)
        lines += [f"{row.verdict} at {self.describe(row)}" for row in bad[:_LISTED]]
        return "\n".join(lines + ([f"and {len(bad) - _LISTED} more"] if len(bad) > _LISTED else []))

    __repr__ = __str__

    def record(self, row: Judgement) -> dict[str, Any]:
        """One row as plain data.

        Parameters
        ----------
        row : Judgement
            One of `rows`.

        Returns
        -------
        dict
            As in `to_json`.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.record(result.rows[0])["verdict"]
        'fail'
        """
        lower, upper = (None, None) if row.error is None else map(decimal_text, row.error.outward(6))
        return {
            "line": row.claim.line,
            **({"place": row.claim.place} if row.claim.place else {}),
            "parameters": self.quantity.texts(row.claim.parameters),
            "verdict": row.verdict,
            "error": error_size(row),
            "error_lower": lower,
            "error_upper": upper,
            "value": row.claim.text,
            "reference": reference_text(row) or None,
            "correctly_rounded": row.is_correctly_rounded,
            "note": row.note,
        }

    def to_json(self) -> dict[str, Any]:
        """The whole result as plain data.

        Returns
        -------
        dict
            What `check --json` prints.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.to_json()["summary"]["failed"]
        1
        """
        summary = {field.name: getattr(self.summary, field.name) for field in fields(Summary)}
        summary |= {
            "worst": self.record(self.summary.worst),
            "likely_causes": self.causes,
            "notes": self.notes,
        }
        return {
            "passed": self.passed,
            "quantity": self.quantity.name,
            **self.quantity.settings,
            "as": self.standard.number_format,
            "columns": list(self.columns),
            "unjudged": list(self.unjudged),
            "summary": summary,
            "rows": list(map(self.record, self.rows)),
        }

    def write_csv(self, path: FilePath) -> None:
        """Write one row for each verdict. `check` reads the file too.

        A measure, order, base or harmonics other than the default has a last column of its own.

        Parameters
        ----------
        path : path
            The file to write.

        Returns
        -------
        None
            The file appears whole or not at all.

        Raises
        ------
        ValueError, OSError
            If the file cannot be written.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.write_csv("verdicts.csv")
        """
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        settings = self.quantity.variant.settings
        writer.writerow(
            [
                *self.quantity.names,
                "value",
                "reference",
                "units_off",
                "verdict",
                self.place,
                "note",
                *settings,
            ]
        )
        for row, record in zip(self.rows, map(self.record, self.rows), strict=True):
            size = "" if record["error"] is None else f"{record['error']:.6g}"
            cells = [
                row.claim.text or "nan",
                record["reference"] or "",
                size,
                row.verdict,
                str(row.claim.line),
                _excerpt(row.note, 200),
            ]
            writer.writerow([*record["parameters"].values(), *map(inert_cell, cells), *settings.values()])
        write_text(path, text.getvalue())

    def write_report(self, path: FilePath, source: str = "") -> None:
        """Write one HTML page, with its plots inside it.

        Parameters
        ----------
        path : path
            The file to write.
        source : str
            The name of what was judged, for the page's heading.

        Returns
        -------
        None
            The file appears whole or not at all.

        Raises
        ------
        ValueError, OSError
            If the file cannot be written.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.write_report("report.html")
        """
        from precise_entropy.harness.report import report_page

        write_text(path, report_page(self, source))

    def save_baseline(self, path: FilePath) -> None:
        """Record each row's error, so that a later run fails only where it has grown.

        Parameters
        ----------
        path : path
            The file to write.

        Returns
        -------
        None
            The file appears whole or not at all.

        Raises
        ------
        ValueError, OSError
            If the file cannot be written.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> result = pe.certify(lambda n, lam: -0.7, "gegenbauer", [(3, 1)])
        >>> result.save_baseline("baseline.json")
        """
        save_baseline(path, self.quantity, self.standard, self.rows)


def _excerpt(text: str, most: int = 60) -> str:
    """Users' text on one line, with nothing that a terminal would obey."""
    return printable(text if len(text) <= most else f"{text[:most]}...")
