"""The HTML report: one page, with no script and nothing to fetch."""

import base64
import io
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from string import Template

from matplotlib.figure import Figure

from precise_entropy.harness.figures import error_figures
from precise_entropy.harness.reportable import Reportable
from precise_entropy.harness.summary import error_size, reference_text, severity
from precise_entropy.parameters import readable_text
from precise_entropy.text import printable

_MOST_ROWS = 500


def report_page(result: Reportable, source: str) -> str:
    """Every piece of text goes through `escape`."""
    summary = result.summary
    rows = sorted(result.rows, key=severity, reverse=True)[:_MOST_ROWS]
    header = [
        result.place,
        *result.quantity.names,
        "value",
        "true value",
        result.standard.unit_name,
        "verdict",
        "note",
    ]
    body = []
    for row in rows:
        size = error_size(row)
        cells = [
            row.claim.place or str(row.claim.line),
            *map(readable_text, row.claim.parameters),
            row.claim.text[:200],
        ]
        cells += [
            reference_text(row)[:200],
            "" if size is None else f"{size:.3g}",
            row.verdict,
            row.note[:300],
        ]
        body.append(f'<tr class="{row.verdict}">{_cells("td", cells)}</tr>')
    facts = ([("source", source)] if source else []) + [
        ("definition", result.quantity.definition),
        *result.statistics().items(),
    ]
    page = Template(files(__package__).joinpath("report.html").read_text(encoding="utf-8"))
    return page.substitute(
        title=escape(f"Check of {result.quantity.name}"),
        status="fail" if summary.failed else "undecided" if summary.undecided else "pass",
        headline=escape(readable_text(result.headline())),
        facts="\n".join(
            f"<dt>{escape(name)}</dt><dd>{escape(printable(readable_text(text)))}</dd>"
            for name, text in [*facts, *(("note", note) for note in result.notes)]
        ),
        figures="\n".join(_image(figure, caption) for caption, figure in error_figures(result)),
        caption=escape(
            f"The worst {len(rows)} rows" if len(rows) < summary.rows else "All rows, the worst first"
        ),
        header=_cells("th", header),
        body="\n".join(body),
    )


def _cells(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(printable(text))}</{tag}>" for text in texts)


def _image(figure: Figure, caption: str) -> str:
    data = io.BytesIO()
    figure.savefig(data, format="png", dpi=130, metadata={"Software": None})
    encoded = base64.b64encode(data.getvalue()).decode()
    return f'<img alt="{escape(caption)}" src="data:image/png;base64,{encoded}">'
