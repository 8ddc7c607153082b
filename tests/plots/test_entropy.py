"""Tests of `plots.entropy`, and of the titles."""

import io
import re
from pathlib import Path

import pytest
from matplotlib.colors import to_hex
from matplotlib.text import Text
from support import assert_refused, cli

import precise_entropy as pe
from precise_entropy.plots import plot_bound, plot_entropy, titles
from precise_entropy.quantities import QUANTITIES


def test_the_user_chooses_the_axis():
    axes = plot_entropy("gegenbauer", n="1..3", lam="0,1", against="lambda").axes[0]
    assert axes.get_xlabel() == "λ" and list(axes.lines[2].get_xydata()[1]) == [1, -0.75]
    line = "table gegenbauer --n 1..3 --lambda 0,1 --plot t.svg --against"
    assert cli(line, "lambda").code == 0 and "n = 3" in Path("t.svg").read_text()
    assert_refused(cli(line, "m"), "it has n, lambda")
    assert_refused(cli("table hermite --n 1 --against n"), "needs --plot")


@pytest.mark.parametrize(("count", "named"), [(13, 13), (45, 45), (70, 60)])
def test_the_legend_stays(count, named):
    figure = plot_entropy("gegenbauer", n=range(count), lam="0,1", against="lambda")
    figure.savefig(io.BytesIO())
    axes = figure.axes[0]
    texts = [text.get_text() for text in axes.get_legend().texts]
    assert (len(texts), texts[0], texts[-1]) == (named, "n = 0", f"n = {count - 1}")
    assert len({to_hex(line.get_color()) for line in axes.lines}) == count
    box = axes.get_legend().get_window_extent()
    assert figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1)


def test_titles():
    axes = plot_entropy("gegenbauer", n="1..3", lam="1/2").axes[0]
    assert axes.get_title() == "Shannon entropy $E_n$ of Gegenbauer polynomials\nλ = 1/2"
    axes = plot_entropy("hydrogen-momentum", n="1,2", l=0, m=0, measure="renyi", order=2, base=2).axes[0]
    assert axes.get_title().startswith("Rényi entropy $R^{(2)}$ of hydrogen in momentum space\nl = 0")
    assert axes.get_ylabel() == "$R^{(2)}$ (bits)"
    assert "Algorithm 1" in plot_bound(2, pe.Weight("1+x", (-1, 1)), "2..3").axes[0].get_title()
    assert not [name for name, quantity in QUANTITIES.items() if titles.subject(quantity) == name]


def test_each_measure_has_its_own_panel():
    entropy, *fisher = plot_entropy("hydrogen", states="1s,2s", measure="shannon,fisher").axes
    assert (entropy.get_ylabel(), fisher[0].get_ylabel()) == ("Shannon entropy (nats)", "Fisher information")
    assert [[list(line.get_ydata()) for line in axes.lines] for axes in fisher] == [[[4, 1]], [[12, 168]]]


def test_spaces_differ_by_the_line():
    (axes,) = plot_entropy("hydrogen", n="1..3", l="0..1", m=0, space="both,sum").axes
    styles = [(line.get_color(), line.get_linestyle()) for line in axes.lines]
    assert len(set(styles)) == 6 and len({colour for colour, _ in styles}) == 2
    assert [style for _, style in styles[:3]] == ["-", "--", "-."]


def test_one_panel_is_logarithmic_if_a_space_would_be_flat():
    axes = plot_entropy("hermite", n=1).axes[0]
    plot_entropy("hydrogen", states="1s..4s", measure="fisher", axes=axes)
    assert axes.get_yscale() == "log"


def test_a_bound_is_drawn_as_it_is_tried():
    bounds = {"mine": lambda lam, n, N: lam * n / N, "text": lambda N: f"1/{N}"}
    mine, text, _ = plot_bound(6, "1/2", "10,20", bounds).axes[0].lines
    assert list(mine.get_ydata()) == [0.3, 0.15] and list(text.get_ydata()) == [0.1, 0.05]
    with pytest.raises(TypeError, match="by their labels"):
        plot_bound(6, "1/2", "10,20", bounds["mine"])
    with pytest.raises(pe.DomainError, match="n \\+ lambda = 13/2, not 1"):
        plot_bound(6, "1/2", "1..20")


def test_several_measures_are_not_drawn_against_the_order():
    line = "table hydrogen --states 1s --measure renyi --order 2,3 --plot t.svg --against order"
    assert_refused(cli(line), "one measure in one space")


@pytest.mark.filterwarnings("ignore::precise_entropy.BinaryFloatWarning")
@pytest.mark.parametrize(
    "draw",
    [
        lambda: plot_entropy("gegenbauer", n="1,2", lam=0.1),
        lambda: plot_entropy("gegenbauer", n="1..3", lam=[0.1, 1]),
        lambda: plot_entropy("hermite", n="1,2", measure="renyi", order=0.1, base=2.7),
        lambda: plot_entropy("hermite", n="1,2", measure="renyi,shannon", order=0.1),
        lambda: plot_bound(2, 0.1, [10, 20]),
        lambda: pe.density("gegenbauer", n=2, lam=0.1).plot(),
    ],
)
def test_a_float_is_labelled_as_it_was_typed(draw):
    words = " ".join(text.get_text() for text in draw().findobj(Text))
    assert re.search(r"(?:= |\()0\.1\b", words) and not re.search(r"\d{8}", words)
