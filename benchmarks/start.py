"""The time of a short command over that of `import flint`, each in a new process: the median of 25 turns."""

import statistics
import subprocess
import sys
import time

COMMANDS = {
    "import flint": ["-c", "import flint"],
    "--version": ["-m", "precise_entropy", "--version"],
    "value hermite --n 3": ["-m", "precise_entropy", "value", "hermite", "--n", "3"],
    "table hermite --n 3": ["-m", "precise_entropy", "table", "hermite", "--n", "3"],
}


def seconds(arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], capture_output=True, check=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    turns = [list(map(seconds, COMMANDS.values())) for _ in range(25)]
    medians = list(map(statistics.median, zip(*turns, strict=True)))
    for name, median in zip(COMMANDS, medians, strict=True):
        print(f"{name:<22}{median:6.3f} s {median / medians[0]:5.1f}")
