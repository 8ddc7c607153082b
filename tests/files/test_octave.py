"""What Octave's `save` writes is read rightly, or gets the advice -v7."""

import shutil
import subprocess

import pytest
from support import assert_refused, cli, saved

VARIABLES = """
n = [1; 3; 7; 15]; lambda = [1; 1; 1; 1]; value = -n ./ (n + 1); results = [n lambda value];
square = results(1:3, :); thin = sparse(results); l = 1:4; E = value'; one = 1; record.results = results;
k = (0:7)'; alpha = 2 * k + 1; beta = max(k .^ 2, 1); ab = [alpha beta]; whole = int32(ab); note = 'by me';
a = 1:2:15; b = beta'; rows.k = 0:7; rows.alpha = alpha'; rows.beta = beta';
"""
CHECK = "check gegenbauer --columns n,lambda,value"
COEFFICIENTS = "coefficients --weight exp(-x) --support 0 inf --convention monic --check"
FORMATS = ["-text", "-zip", "-binary", "-float-binary", "-binary -zip", "-hdf5", "-float-hdf5"]
REFUSED = [(option, "n lambda value") for option in FORMATS]
REFUSED += [("-text", names) for names in ("n value", "l E", "thin", "record", "whole", "a b", "one ab")]
REFUSED += [("-hdf5", names) for names in ("square", "thin", "alpha beta")]
READ = {(option, "results"): CHECK for option in ("-text", "-zip", "-hdf5", "-v7")}
READ |= {("-text", names): COEFFICIENTS for names in ("ab", "alpha beta note", "-struct rows")}
READ |= {("-v7", "n lambda value"): "check gegenbauer", ("-hdf5", "ab one"): COEFFICIENTS}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    if not shutil.which("octave"):
        pytest.skip("needs Octave")
    folder = tmp_path_factory.mktemp("octave")
    cases = {case: f"f{k}.mat" for k, case in enumerate([*REFUSED, *READ])}
    script = "".join(f"save {option} {file} {names}\n" for (option, names), file in cases.items())
    subprocess.run(["octave", "-qf", "--eval", VARIABLES + script], cwd=folder, capture_output=True)
    return {case: folder / file for case, file in cases.items()}


@pytest.mark.parametrize("case", REFUSED, ids=" ".join)
def test_the_advice(case, files):
    assert_refused(cli(CHECK, files[case]), "save -v7")
    assert_refused(cli(COEFFICIENTS, files[case]), "save -v7")


@pytest.mark.parametrize("case", READ, ids=" ".join)
def test_simple_contents_are_read(case, files):
    ran = cli(READ[case], files[case])
    assert ran.code == 0 and ran.out.startswith("PASS"), ran


@pytest.mark.parametrize(
    "content",
    [
        b"Octave-1-L\0\1\0\0\0n",
        "# name: n\n# type: scalar\n1\n\n\n# name: value\n# type: scalar\n-0.5\n",
    ],
)
def test_the_advice_where_octave_is_not_installed(content):
    assert_refused(cli("check hermite", saved(content)), "save -v7")
