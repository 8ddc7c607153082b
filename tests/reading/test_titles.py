"""What a file says about itself is used, or is a reason to ask."""

import pytest
from layouts import workbook
from support import assert_refused, cli, saved

import precise_entropy as pe

H, HE, BITS = "4.144730", "2.065288", "5.979581"
"""S_r of 1s, which is 3 + ln π − 3 ln Z, at Z = 1 and Z = 2; and the first in bits."""
CHECK = "check hydrogen-position --as printed"


def tabular(value, caption="", above=True):
    table = f"\\begin{{tabular}}{{cc}}\nstate & $S_r$ \\\\\n1s & {value} \\\\\n\\end{{tabular}}\n"
    parts = [f"\\caption{{{caption}}}\n", table][:: 1 if above else -1]
    return "\\begin{table}[h]\n" + "".join(parts) + "\\end{table}\n"


@pytest.mark.parametrize(
    ("content", "charges"),
    [
        (f"Entropies of He+, Z = 2, in atomic units\nstate,S_r\n1s,{HE}\n", [2]),
        (f"# charge: 2\nstate S_r\n1s {HE}\n", [2]),
        (f"Z,2\nstate,S_r\n1s,{HE}\n", [2]),
        (f"state S_r\nZ = 1 (H)\n1s {H}\nZ = 2 (He+)\n1s {HE}\n", [1, 2]),
        (f",Z=1,Z=2\nstate,S_r,S_r\n1s,{H},{HE}\n", [1, 2]),
        (f"state,Z=1,,Z=2\n,S_r,S_p,S_r,S_p\n1s,{H},9.9,{HE},9.9\n", [1, 2]),
        (f"state,S_r\n1s,{H}\n(Z = 1)\n", [1]),
        (f"hbar = m = 1, N = 500 points\nstate,S_r\n1s,{H}\n", [1]),
        (tabular(H, "For $Z=1$.", False) + tabular(HE, "For $Z = \\frac{4}{2}$.", False), [1, 2]),
        (tabular(HE, "He$^+$, $Z=2$") + tabular(H, "Hydrogen"), [2, 1]),
        (workbook(**{"Z=1": [("state", "S_r"), ("1s", H)], "Z2": [("state", "S_r"), ("1s", HE)]}), [1, 2]),
    ],
    ids=range(11),
)
def test_a_charge_that_the_file_gives(content, charges):
    found = pe.check_file("hydrogen-position", saved(content), number_format="printed")
    assert found.passed and [row.claim.parameters[-1] for row in found.rows] == charges


@pytest.mark.parametrize(
    "content",
    [
        f"Z = 1, 2\nstate,S_r\n1s,{H}\n",
        f"Ions with Z = 2 to 4\nstate,S_r\n1s,{H}\n",
        f"Z = 2*pi\nstate,S_r\n1s,{H}\n",
        f"Z=1,2\nstate S_r\n1s {H}\n",
        f"An ion of charge 2\nstate,S_r\n1s,{H}\n",
        f"state,S_r\n1s,{H}\nAll for Z = 2\n",
        f"ion,state,S_r\nZ=2,1s,{H}\n",
        f"state S_r\n1s {H}  # Z = 2\n",
        workbook(Notes=[["Z = 2"]], Data=[("state", "S_r"), ("1s", H)]),
    ],
    ids=range(9),
)
def test_a_doubtful_charge_is_a_question(content):
    assert_refused(cli(CHECK, saved(content)), "may change charge")


def test_set_answers_the_question_and_must_agree():
    assert cli(CHECK, saved(f"Z = 1, 2\nstate,S_r\n1s,{HE}\n"), "--set", "z=2").code == 0
    assert cli(CHECK, saved(f"state,S_r\n1s,{HE}\nZ = 2\n"), "--set", "z=2", "--strict").code == 0
    assert_refused(cli(CHECK, "file", "--set", "z=1"), "charge is given here as 2")
    # E_0 is 0 at every λ.
    assert cli("check gegenbauer --set lambda=1/3", saved("lambda = 0.3333\nn,E\n0,0\n")).code == 0
    assert_refused(cli("check gegenbauer --set lambda=1/3", saved("lambda = 0.3\nn,E\n0,0\n")), "--set")


def test_the_frequency_in_the_name_of_a_sheet():
    # (1 + ln π − ln ω)/2
    content = workbook(**{"omega=2": [("n", "S"), (0, "0.725791")]})
    assert cli("check oscillator --as printed --strict", saved(content)).code == 0


@pytest.mark.parametrize(
    "template",
    [
        "state,S_r [bits]\n1s,{}\n",
        "state,S_r/bit\n1s,{}\n",
        "state,entropy_bits\n1s,{}\n",
        "state,S_r (base 2)\n1s,{}\n",
        "Entropies in bits\nstate,S_r\n1s,{}\n",
        "# base = 2\nstate,S_r\n1s,{}\n",
        "state,S_r\n,(bits)\n1s,{}\n",
        "state,S_r,unit\n1s,{},bits\n",
        '{{"unit": "bits", "rows": [{{"state": "1s", "S_r": {}}}]}}',
    ],
)
@pytest.mark.parametrize("quantity", ["hydrogen-position", "hydrogen"])
def test_bits(template, quantity):
    if quantity == "hydrogen":
        template = template.replace("entropy_bits", "S_r_bits")
    line = f"check {quantity} --as printed"
    assert [cli(line, saved(template.format(value))).code for value in (H, BITS)] == [1, 0]
    assert cli(f"{line} file --base 2").code == 0
    assert_refused(cli(f"{line} file --base e"), "the base is 2")


@pytest.mark.parametrize(
    "title",
    ["Computed with 64 bits", "precision in bits: 53", "Divide by ln 2 for values in bits", "A bit slow"],
)
def test_other_bits_are_no_unit(title):
    assert cli(CHECK, saved(f"{title}\nstate,S_r\n1s,{H}\n")).code == 0


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        ("hydrogen", f"state,S_r (bits),S_p\n1s,{BITS},2.421862\n", "one unit"),
        ("hydrogen-position", f"state,S_r (×10^3)\n1s,{H}\n", "may scale"),
        (
            "hydrogen-position --measure renyi --order 2",
            "Renyi entropy for q = 3\nstate,R\n1s,3.2242\n",
            "order is 3",
        ),
        ("hermite", "n,S,abs_error\n1,-0.7,3.0e-2\n2,5.0,6.6\n", "holds the true errors"),
    ],
)
def test_headings_that_leave_a_doubt(line, text, cause):
    assert_refused(cli(f"check {line} --as printed", saved(text)), cause)
