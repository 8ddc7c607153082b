"""Sample files and results, and ways to judge them."""

import json
from pathlib import Path

from support import ROOT, cli

FAULTS = ROOT / "tests" / "data" / "faults"


GEGENBAUER_ROWS = [
    (1, 0.5, -0.43194562200144304),
    (1, 1.5, -0.5427712457674337),
    (2, 0.5, -0.4898992408353622),
    (2, 1.5, -0.7996515845643993),
    (5, 0.5, -0.5264465478978665),
    (5, 1.5, -1.1187417002491644),
]
"""n, λ and the double nearest to E_n."""


FORMAT_1 = """\
# precise-entropy reference table, format 1
# quantity: gegenbauer
# definition: E_n = -integral of p_n^2 ln(p_n^2) w dx for the weight w ~ (1-x^2)^(lambda-1/2) of mass 1 and orthonormal p_n
# digits: 6
# rows: 4
# grid: n=0,10 lambda=-1/4,1
n,lambda,value,lower,upper
0,-1/4,0,0,0
0,1,0,0,0
10,-1/4,-0.465160,-0.465160,-0.465159
10,1,-0.909091,-0.909091,-0.909090
"""  # noqa: E501


TRUE = {
    (3, "1.5"): "-0.949969442892786294592848094959",
    (10, "0.5"): "-0.537913526796046611904576090436",
    (10, "-0.25"): "-0.465159525507801775413845281641",
    (12, "5"): "-3.60796138107838291165847487732",
}


CLEAN = "n,lambda,value\n" + "".join(f"{n},{lam},{float(value)!r}\n" for (n, lam), value in TRUE.items())


def check(text, options="", quantity="gegenbauer", **encoding):
    Path("r.csv").write_text(text, **({"encoding": "utf-8"} | encoding))
    ran = cli(f"check {quantity} r.csv --json {options}")
    return ran.code, json.loads(ran.out) if ran.out else ran.err


def one_row(value, options="", parameters="10,0.5"):
    return check(f"n,lambda,value\n{parameters},{value}\n", options)
