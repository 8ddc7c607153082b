"""Importing changes no other module, and loads what is used."""

import pydoc

import pytest
from support import python

import precise_entropy as pe

LOADED = "sorted(name.split('.', 1)[1] for name in sys.modules if name.startswith('precise_entropy.'))"


def test_the_package_alone_loads_nothing():
    assert (
        python(f"import sys, precise_entropy; print({LOADED}, 'flint' in sys.modules)") == "['lazy'] False\n"
    )


def test_a_value_loads_only_its_own_code():
    script = "import sys; from precise_entropy.cli.main import run; run('value hermite --n 3'.split())"
    loaded = python(f"{script}; print(*{LOADED})").split()
    unused = ("weights", "formulas", "tables", "harness", "reading", "paper", "files.", "quantum.hydrogen")
    assert "families.hermite" in loaded and not [name for name in loaded if name.startswith(unused)]


def test_no_import_changes_another_module():
    script = """
import importlib, inspect, pkgutil, sys, precise_entropy
def names(module):
    return {key for key, value in vars(module).items() if not inspect.ismodule(value) and key[0] != "_"}
first = {}
for found in pkgutil.walk_packages(precise_entropy.__path__, "precise_entropy."):
    if not found.name.endswith("__main__"):
        first[found.name] = names(importlib.import_module(found.name))
print([name for name in first if names(sys.modules[name]) != first[name] or not sys.modules[name].__file__])
"""
    assert python(script) == "[]\n"


def test_submodules_need_no_import():
    paths = "quantum.hydrogen harness.coefficients weights.coefficients matrices.algorithms tables.model"
    script = "".join(f"; print(pe.{path}.__name__[16:], end=' ')" for path in paths.split())
    assert python(f"import precise_entropy as pe{script}").strip() == paths
    with pytest.raises(AttributeError):
        pe.quantum.helium  # noqa: B018


def test_help_has_no_endless_line():
    for name in [name for name in pe.__all__ if callable(getattr(pe, name))]:
        text = pydoc.render_doc(getattr(pe, name), renderer=pydoc.plaintext)
        assert max(map(len, text.splitlines())) < (210 if name == "assert_certified" else 350), name
