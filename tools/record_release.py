"""Record the public names of a release, for tests/test_released.py.

    PYTHONPATH=CHECKOUT_OF_THE_RELEASE python tools/record_release.py > tests/data/release_X_Y.json

A name is public if a package lists it in `__all__`, or the manual does. It is recorded there and in the
module that defines it, as pickles and users' imports name that one.
"""

import base64
import contextlib
import inspect
import io
import json
import os
import pickle
import tempfile
from importlib import import_module
from pathlib import Path

import click

import precise_entropy as pe
from precise_entropy.cli.main import cli, run

PACKAGES = [
    "harness",
    "paper",
    "plots",
    "quantities",
    "recurrence",
    "soak",
    "symbolic",
    "tables",
    "weights",
    "families",
]
DOCUMENTED = {
    "quantum.uncertainty": ["Uncertainty"],
    "weights.coefficients": ["Coefficients", "GaussRule"],
    "harness.claim": ["Claim", "Standard"],
    "harness.summary": ["Summary"],
    "paper.algorithms": ["TruncatedSeries"],
    "paper.truncation": ["Truncation"],
    "paper.sharpness": ["BoundTrial"],
    "paper.interpolation": ["UncertifiedInterpolation"],
    "errors": ["WorkerError", "ClusterWarning", "UndecidedDivisorError"],
}
FILES = {"results.csv": "n,value\n0,0\n", "rows.csv": "k,alpha,beta\n0,1,1\n1,3,1\n2,5,4\n3,7,9\n"}
JSON_COMMANDS = [
    "value hermite --n 3",
    "value hermite --n 3 --measure renyi --order 2",
    "value weight --n 1 --weight 1 --support 0 1",
    "value recurrence --n 1 --file rows.csv",
    "check hermite results.csv",
    "verify table.csv",
    "coefficients --weight 1 --support 0 1 --rows 2",
    "coefficients --weight 1 --support 0 1 --rows 2 --gauss",
    "coefficients --weight exp(-x) --support 0 inf --check rows.csv",
    "uncertainty oscillator --n 1",
]


def signature(function):
    """Without annotations, and with `...` for a default that is no literal."""
    try:
        found = inspect.signature(function)
    except (TypeError, ValueError):
        return None
    plain = (type(None), bool, int, float, str)
    parameters = [
        p.replace(
            annotation=p.empty,
            default=p.default if p.default is p.empty or type(p.default) in plain else ...,
        )
        for p in found.parameters.values()
    ]
    return str(found.replace(parameters=parameters, return_annotation=found.empty)).replace("Ellipsis", "...")


def public_names():
    exported = {
        f"precise_entropy.{name}": import_module(f"precise_entropy.{name}").__all__ for name in PACKAGES
    }
    exported |= {f"precise_entropy.{path}": names for path, names in DOCUMENTED.items()}
    modules = {}
    for path, names in {"precise_entropy": pe.__all__, **exported}.items():
        for name in names:
            value = getattr(import_module(path), name)
            modules.setdefault(path, {}).setdefault(name, None)
            if not (inspect.isclass(value) or inspect.isfunction(value)) or value.__name__ != name:
                continue
            home = modules.setdefault(value.__module__, {})
            home[name] = signature(value)
            for member in vars(value) if inspect.isclass(value) else ():
                if not member.startswith("_"):
                    home[f"{name}.{member}"] = signature(getattr(value, member))
    return dict(sorted(modules.items()))


def commands(group, line=""):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{line}{name} ")
        else:
            options = [text for p in command.params if isinstance(p, click.Option) for text in p.opts]
            yield line + name, " ".join(options)


def pickles():
    weight = pe.Weight("exp(-x)", (0, "inf"))
    values = [
        pe.gegenbauer_entropy(3, 1),
        weight,
        pe.weight_coefficients(weight, 2),
        pe.gauss_rule(weight, 2),
        pe.algorithm_3(3, 2, 1),
        pe.uncertainty("oscillator", n=1),
        pe.make_table("gegenbauer", n=3, lam=1),
        pe.verify_table("table.csv"),
        pe.check_file("hermite", "results.csv"),
    ]
    return {type(value).__name__: base64.b64encode(pickle.dumps(value)).decode() for value in values}


def printed_json(line):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        run([*line.split(), "--json"])
    return json.loads(out.getvalue())


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        pe.write_table("table.csv", "hermite", n="0..1", digits=5)
        files = FILES | {"table.csv": Path("table.csv").read_text()}
        for name, text in files.items():
            Path(name).write_text(text)
        record = {
            "modules": public_names(),
            "commands": dict(commands(cli)),
            "pickles": pickles(),
            "files": files,
            "json": {line: printed_json(line) for line in JSON_COMMANDS},
        }
    print(json.dumps(record, indent=1))


if __name__ == "__main__":
    main()
