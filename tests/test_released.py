"""Programs written against a release keep working. tools/record_release.py records the data from one."""

import base64
import importlib
import inspect
import json
import pickle
from fractions import Fraction
from functools import reduce

import click
import pytest
from support import ROOT, saved
from support import cli as run

import precise_entropy as pe
from precise_entropy.cli.main import cli

RELEASES = {
    path.stem: json.loads(path.read_text()) for path in sorted(ROOT.glob("tests/data/release_*.json"))
}


def each(part):
    cases = [(name, key) for name, release in RELEASES.items() for key in release.get(part, ())]
    return pytest.mark.parametrize(("release", "key"), cases)


def assert_accepts_the_same_calls(function, recorded):
    scope = {"Fraction": Fraction}
    exec(f"def earlier{recorded}: pass", scope)
    earlier, present = (inspect.signature(f).parameters for f in (scope["earlier"], function))
    for position, (name, old) in enumerate(earlier.items()):
        new = present[name]
        assert new.kind == old.kind and (old.default in (old.empty, ...) or new.default == old.default), name
        assert old.kind != old.POSITIONAL_OR_KEYWORD or list(present)[position] == name
    added = [present[name] for name in present.keys() - earlier.keys()]
    assert all(p.default is not p.empty or p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in added)


@each("modules")
def test_names_and_signatures(release, key):
    module = importlib.import_module(key)
    for name, signature in RELEASES[release]["modules"][key].items():
        found = reduce(getattr, name.split("."), module)
        assert name not in pe.__all__ or found is getattr(pe, name)
        if signature is not None:
            assert_accepts_the_same_calls(found, signature)


@pytest.mark.parametrize("release", RELEASES)
def test_commands_and_options(release):
    for line, options in RELEASES[release]["commands"].items():
        command = reduce(lambda group, name: group.get_command(click.Context(group), name), line.split(), cli)
        assert set(options.split()) <= {name for option in command.params for name in option.opts}, line


@pytest.mark.parametrize("release", RELEASES)
def test_pickles_load(release):
    found = {
        name: pickle.loads(base64.b64decode(text)) for name, text in RELEASES[release]["pickles"].items()
    }
    assert all(type(value).__name__ == name and repr(value) for name, value in found.items())
    assert found["Enclosure"] == pe.Enclosure.exact(Fraction(-3, 4), "closed-form")
    assert found["Truncation"] == pe.algorithm_3(3, 2, 1)
    assert found["Table"].quantity.enclose((3, Fraction(1))) == found["Enclosure"]


def keys_of(content, prefix=""):
    if isinstance(content, list):
        return {key for item in content for key in keys_of(item, prefix)}
    items = content.items() if isinstance(content, dict) else ()
    return {path for key, item in items for path in (prefix + key, *keys_of(item, f"{prefix}{key}."))}


@each("json")
def test_json_keys(release, key):
    for name, text in RELEASES[release]["files"].items():
        saved(text, name)
    assert keys_of(RELEASES[release]["json"][key]) <= keys_of(json.loads(run(f"{key} --json").out))
