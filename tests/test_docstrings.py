"""Each public function is documented as in SciPy, and every example in a docstring runs."""

import doctest
import importlib
import inspect
import pkgutil
import re
from fractions import Fraction

import pytest
from support import ROOT

import precise_entropy
from precise_entropy import plots, symbolic
from precise_entropy.docstrings import documented

PUBLIC = {
    name: found
    for module in (precise_entropy, symbolic, plots)
    for name in module.__all__
    if inspect.isfunction(found := getattr(module, name)) or inspect.isclass(found)
}
FUNCTIONS = {name: found for name, found in PUBLIC.items() if inspect.isfunction(found)}
METHODS = {
    f"{owner}.{name}": method
    for owner, found in PUBLIC.items()
    if inspect.isclass(found) and not issubclass(found, Exception)
    for name, method in inspect.getmembers(found, inspect.isroutine)
    if not name.startswith("_") and callable(method)
}


@pytest.mark.parametrize("name", FUNCTIONS | METHODS)
def test_sections(name):
    function = (FUNCTIONS | METHODS)[name]
    parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(function), flags=re.MULTILINE)
    sections = dict(zip(parts[1::2], parts[2::2], strict=True))
    parameters = [key for key in inspect.signature(function).parameters if key != "self"]
    assert re.findall(r"^\**(\w+)", sections.get("Parameters", ""), re.MULTILINE) == parameters
    assert "Returns" in sections and ">>>" in sections["Examples"]
    assert "Raises" in sections or name in METHODS or not parameters


def test_the_reference_lists_every_name():
    listed = re.findall(r"^ +(?:\w+\.)?(\w+)$", (ROOT / "docs/reference/api.md").read_text(), re.MULTILINE)
    assert set(PUBLIC) <= set(listed)


def test_examples():
    modules = [found.name for found in pkgutil.walk_packages(precise_entropy.__path__, "precise_entropy.")]
    results = [
        doctest.testmod(importlib.import_module(name), extraglobs={"Fraction": Fraction}) for name in modules
    ]
    assert sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)


def test_a_docstring_gains_only_what_it_leaves_out():
    @documented(precise_entropy.LimitError)
    def example(digits, n, **axes):
        """Summary.

        Parameters
        ----------
        n : int
            Its own words.

        Examples
        --------
        >>> pe.__name__
        """

    lines = example.__doc__.splitlines()
    assert [line.split()[0] for line in lines if line[:1].isalpha() or line[:1] == "*"] == [
        *(
            "Summary.",
            "Parameters",
            "digits",
            "n",
            "**axes",
            "Returns",
            "Enclosure",
            "Raises",
            "LimitError",
            "Examples",
        ),
    ]
    assert "    Its own words." in lines and lines[-2] == ">>> import precise_entropy as pe"
