"""`soak`: a long seeded search for a wrong enclosure."""

from collections import Counter
from functools import partial

import click

from precise_entropy.cli import common
from precise_entropy.progress import reporting, track
from precise_entropy.soak import run_trial
from precise_entropy.tables.workers import Workers, process_pool

_BATCH = 500


@click.command()
@click.option(
    "--cases", type=click.IntRange(1, 10**9), default=1000, show_default=True, help="How many cases to draw."
)
@click.option("--seed", default=0, show_default=True, help="The same seed draws the same cases.")
@click.option(
    "--first", type=click.IntRange(0), default=0, help="The number of the first case, to run one again."
)
@click.option("--jobs", default=1, show_default=True, help="Processes to use.")
def command(cases: int, seed: int, first: int, jobs: int) -> int:
    """Search for a wrong enclosure.

    Random cases at low precision are compared with those of independent methods.
    """
    counts: Counter[tuple[str, str]] = Counter()
    numbers = range(first, first + cases)
    with process_pool(Workers(jobs).jobs) as (pool, _):
        batches = (numbers[start : start + _BATCH] for start in range(0, cases, _BATCH))
        trials = (
            trial for batch in batches for trial in pool.map(partial(run_trial, seed), batch, chunksize=5)
        )
        shown = track(numbers, "cases")
        with reporting(None):
            for number, trial in zip(shown, trials, strict=True):
                counts[trial.kind, trial.outcome] += 1
                if trial.outcome != "ok":
                    click.echo(f"{trial.outcome}: case {number}, {trial.kind}: {trial.description}")
    for kind in sorted({kind for kind, _ in counts}):
        click.echo(
            f"{kind:<22}"
            + ", ".join(f"{counts[kind, outcome]} {outcome}" for outcome in ("ok", "refused", "wrong"))
        )
    wrong = sum(count for (_, outcome), count in counts.items() if outcome == "wrong")
    click.echo(f"{cases} cases from seed {seed}: {wrong} wrong")
    return common.WRONG if wrong else common.PASSED
