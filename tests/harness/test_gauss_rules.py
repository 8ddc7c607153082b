"""Files of nodes and weights, judged. The right rules are SciPy's."""

import json
import random

import pytest
import scipy.special
from samples import FAULTS
from support import assert_refused, cli, saved

import precise_entropy as pe

LEGENDRE, LAGUERRE = pe.Weight("1", (-1, 1)), pe.Weight("exp(-x)", (0, "inf"))
LINE = "coefficients --weight 1 --support -1 1 --gauss --as printed --check"


def rule(count=5, roots=scipy.special.roots_legendre):
    return [(f"{node + 0.0:.9f}", f"{weight:.9f}") for node, weight in zip(*roots(count), strict=True)]


def lines(template, rows):
    return "".join(template.format(x=x, w=w, i=k + 1, n=len(rows)) + "\n" for k, (x, w) in enumerate(rows))


def failures(text, weight=LEGENDRE, **options):
    found = pe.check_gauss_rule(weight, saved(text), number_format="printed", **options)
    return [found.quantity.label(row.claim.parameters) for row in found.rows if row.verdict != "pass"]


@pytest.mark.parametrize(
    ("header", "template"),
    [
        ("", "{x} {w}"),
        ("", "{i} {x} {w}"),
        ("i,weight - w_i,abscissa - x_i\n", "{i},{w},{x}"),
        ("n nodes weights\n", "{n} {x} {w}"),
        ("$w_i$ & $x_i$ \\\\\n", "${w}$ & ${x}$ \\\\"),
        ("", "x[{i}] = {x}, w[{i}] = {w}"),
    ],
)
def test_any_layout_and_any_order(header, template):
    rows = rule()
    random.Random(template).shuffle(rows)
    assert failures(header + lines(template, rows), strict=True) == []
    wrong = [(x, w.replace("0.478628670", "0.478628671") if x[0] == "-" else w) for x, w in rows]
    assert failures(header + lines(template, wrong)) == ["weight_1"]


def test_two_files_in_either_order():
    nodes, weights = saved(lines("{x}", rule()), "leg_x.txt"), saved(lines("{w}", rule()), "leg_w.txt")
    assert cli(LINE, nodes, "--check", weights).code == cli(LINE, weights, "--check", nodes).code == 0
    assert_refused(cli(LINE, nodes, "--check", saved(lines("{w}", rule(4)))), "5 nodes, and 4 weights")


@pytest.mark.parametrize("text", ["9.9", "nan", "-0.906179846", "0.538469311"])
def test_a_wrong_node_fails_alone(text):
    assert failures(lines("{x},{w}", rule()).replace("\n0.538469310", f"\n{text}")) == ["node_3"]


def test_a_lost_row_fails():
    assert len(failures(lines("{x} {w}", rule(6, scipy.special.roots_laguerre)[:-1]), LAGUERRE)) == 10


def test_sixteen_points_as_doubles():
    text = lines(
        "{x!r} {w!r}", list(zip(*(some.tolist() for some in scipy.special.roots_laguerre(16)), strict=True))
    )
    assert pe.check_gauss_rule(LAGUERRE, saved(text), rtol="1e-12").summary.passed == 32
    assert not pe.check_gauss_rule(LAGUERRE, "file", ulps="0.5")


@pytest.mark.parametrize("count", [4, 5])
def test_half_of_a_symmetric_rule(count):
    half = rule(count)[count // 2 :]
    content = json.loads(cli(LINE, saved(lines("{x} {w}", half)), "--json").out)
    assert content["passed"] and "negative nodes" in content["unjudged"][0]
    signed = lines("±{x},{w}", half).replace("±0.000", "0.000")
    assert f"{2 * count} pass" in cli(LINE, saved("x,w\n" + signed), "--strict").out


def test_our_own_rule_and_a_public_layout():
    weight = "coefficients --weight -log(x) --support 0 1"
    assert (
        cli(f"{weight} --gauss --rows 7 --output r.csv").code
        == cli(f"{weight} --rows 3 --output c.csv").code
        == 0
    )
    assert "14 pass" in cli(f"{weight} --gauss --check r.csv --as printed --strict").out
    assert_refused(cli(f"{weight} --gauss --check c.csv"), "leave out --gauss")
    assert_refused(cli(f"{weight} --check r.csv"), "judge it with --gauss")
    assert pe.check_gauss_rule(LEGENDRE, FAULTS / "gauss2.txt", strict=True).summary.passed == 4


@pytest.mark.parametrize("template", ["{n} {x} {w}", "{i} {x} {w}"])
def test_several_rules_in_one_table(template):
    saved("n x w\n" + lines(template, rule(3)) + lines(template, rule(4)))
    assert_refused(cli(LINE, "file"), "2 blocks")
    assert "8 pass" in cli(LINE, "file", "--block", 2).out


def test_the_likely_causes():
    assert_refused(cli(LINE, saved(lines("{w} {x}", rule()))), "--columns weight,node")
    assert cli(LINE, "file", "--columns", "weight,node").code == 0
    halved = [(x, f"{float(w) / 2:.9f}") for x, w in rule()]
    assert "add up to 0.5 times the mass" in cli(LINE, saved(lines("{x} {w}", halved))).out
