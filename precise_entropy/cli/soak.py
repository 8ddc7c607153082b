"""`soak`: a long seeded search for a wrong enclosure."""

from collections import Counter, defaultdict
from statistics import median_low

import click

from precise_entropy.cli.messages import PASSED, WRONG
from precise_entropy.progress import reporting, track
from precise_entropy.soak import OUTCOMES, STRATA, run_trial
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

    Each path of the code is drawn in turn, at a low precision, and compared with a witness from another
    method. A case counts as ok only if its witness is far narrower.

    \b
      precise-entropy soak --cases 10 --seed 1
      precise-entropy soak --cases 1 --seed 1 --first 20
    """
    counts: Counter[tuple[str, str]] = Counter()
    degrees: dict[str, list[int]] = defaultdict(list)
    numbers = range(first, first + cases)
    with process_pool(Workers(jobs).jobs) as (pool, _):
        # `map` would cancel its futures at an interruption, which loky's shutdown does not expect.
        batches = (numbers[start : start + _BATCH] for start in range(0, cases, _BATCH))
        futures = (future for batch in batches for future in [pool.submit(run_trial, seed, k) for k in batch])
        trials = (future.result() for future in futures)
        shown = track(numbers, "cases")
        with reporting(None):
            for number, trial in zip(shown, trials, strict=True):
                counts[trial.kind, trial.outcome] += 1
                if trial.outcome == "ok":
                    degrees[trial.kind].append(trial.degree)
                else:
                    click.echo(f"{trial.outcome}: case {number}, {trial.kind}: {trial.description}")
    for kind in (kind for kind in STRATA if any(counts[kind, outcome] for outcome in OUTCOMES)):
        found = degrees[kind]
        reach = f"; degrees to {max(found)}, median {median_low(found)}" if found else ""
        click.echo(
            f"{kind:<30}" + ", ".join(f"{counts[kind, outcome]} {outcome}" for outcome in OUTCOMES) + reach
        )
    click.echo(f"{sum(map(len, degrees.values()))} were confirmed by a narrower witness")
    wrong = sum(count for (_, outcome), count in counts.items() if outcome == "wrong")
    click.echo(f"{cases} cases from seed {seed}: {wrong} wrong")
    return WRONG if wrong else PASSED
