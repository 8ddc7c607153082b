"""The time for weights beside that of an earlier release, and whether the bytes are the same.

    git worktree add ../release 3a050a4
    python benchmarks/against_release.py ../release

For each weight it makes two short tables, the recurrence and a Gauss rule. The two checkouts take turns in
fresh processes, and the least processor time of each counts.
"""

import contextlib
import io
import json
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

_WEIGHTS = {
    "-inf inf": ["exp(-x^4)", "1/cosh(pi*x)", "exp(-x)/(1+exp(-x))^2", "x/sinh(x)", "exp(-cosh(x))"],
    "0 inf": ["x/(exp(x)-1)", "sqrt(x)/(exp(x-3)+1)"],
    "0 1": ["-log(x)", "log(1+x)"],
    "-1 1": [
        "1/(1+100*x^2)",
        "exp(-1/(1-x^2))",
        "(1-x^2)^-0.99",
        "2+tanh(x)+tanh(-x)+x^2",
        "abs(x-1/3)^(2/5)*(2+cos(3*x))",
        "exp(-x^2)*(1-exp(-sin(x)^2))",
        "1/(1+exp(x))+1/(1+exp(-x))",
    ],
    "-3 3": ["abs(sin(x))^0.5", "1-tanh(x)^2", "exp(-x^2)*log(1+exp(x))/(1+x^2)"],
}
_COMMANDS = (
    "table weight --n 3,10",
    "table weight-density --n 2 --digits 15",
    "coefficients --rows 4 --digits 12",
    "coefficients --gauss --rows 3 --digits 12",
)
_TURNS = 5


def timed(formula: str, support: str) -> tuple[float, str]:
    from precise_entropy.cli.main import run

    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        for command in _COMMANDS:
            run(shlex.split(f"{command} --weight {formula} --support {support}"))
    return time.process_time() - start, output.getvalue()


def turn(checkout: str) -> dict[str, tuple[float, str]]:
    environment = os.environ | {"PYTHONPATH": checkout}
    return json.loads(subprocess.check_output([sys.executable, __file__], env=environment))


def main() -> None:
    if not sys.argv[1:]:
        timed("exp(-x^2-x)*sqrt(x)", "0 inf")  # It does the imports.
        print(json.dumps({one: timed(one, ends) for ends, some in _WEIGHTS.items() for one in some}))
        return
    turns = [(turn(sys.argv[1]), turn(str(Path(__file__).parents[1]))) for _ in range(_TURNS)]
    for formula in turns[0][0]:
        (before, old), (now, new) = (min(pair[k][formula] for pair in turns) for k in (0, 1))
        print(f"{now / before:5.2f}  {now:.3f} s  {'same' if old == new else 'OTHER'} bytes  {formula}")


if __name__ == "__main__":
    main()
