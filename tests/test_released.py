"""Programs written against release 0.1 keep working. The data was recorded from that release."""

import base64
import importlib
import inspect
import json
import pickle
from fractions import Fraction
from functools import reduce

import click
import pytest
from support import ROOT

import precise_entropy as pe
from precise_entropy.cli.main import cli

RELEASE = json.loads((ROOT / "tests" / "data" / "release_0_1.json").read_text())


def assert_accepts_the_same_calls(function, recorded):
    scope = {"Fraction": Fraction}
    exec(f"def earlier{recorded}: pass", scope)
    earlier, present = (inspect.signature(f).parameters for f in (scope["earlier"], function))
    for position, (name, old) in enumerate(earlier.items()):
        new = present[name]
        assert new.kind == old.kind and (old.default in (old.empty, ...) or new.default == old.default), name
        assert old.kind != old.POSITIONAL_OR_KEYWORD or list(present)[position] == name
    assert all(
        present[name].default is not inspect.Parameter.empty for name in present.keys() - earlier.keys()
    )


@pytest.mark.parametrize("path", RELEASE["modules"])
def test_names_and_signatures(path):
    module = importlib.import_module(path)
    for name, signature in RELEASE["modules"][path].items():
        found = reduce(getattr, name.split("."), module)
        assert name not in pe.__all__ or found is getattr(pe, name)
        if signature is not None:
            assert_accepts_the_same_calls(found, signature)


def test_commands_and_options():
    for line, options in RELEASE["commands"].items():
        command = reduce(lambda group, name: group.get_command(click.Context(group), name), line.split(), cli)
        assert set(options.split()) <= {name for option in command.params for name in option.opts}, line


def test_pickles_load():
    found = {name: pickle.loads(base64.b64decode(text)) for name, text in RELEASE["pickles"].items()}
    assert all(type(value).__name__ == name and repr(value) for name, value in found.items())
    assert found["Enclosure"] == pe.Enclosure.exact(Fraction(-3, 4), "closed-form")
    assert found["Truncation"] == pe.algorithm_3(3, 2, 1)
    assert found["Table"].quantity.enclose((3, Fraction(1))) == found["Enclosure"]
