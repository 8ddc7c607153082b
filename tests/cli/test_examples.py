"""Each command's help shows examples of that command, and they run."""

import re
import shlex
from pathlib import Path

import click
import pytest
from support import cli

from precise_entropy.cli import main


def paths(command=main.cli, path=()):
    yield " ".join(path)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from paths(command.get_command(context, name), (*path, name))


@pytest.mark.parametrize("path", list(paths()))
@pytest.mark.usefixtures("shipped_tables_read_once")
def test_examples(path, monkeypatch):
    lines = re.findall(r"^ +(?:\w+ \| )?precise-entropy (.*)$", cli(f"{path} --help").out, re.MULTILINE)
    assert lines and all(f"{line} ".startswith(f"{path} ".lstrip()) for line in lines)
    Path("mymodule.py").write_text("def entropy(*parameters):\n    return 0.5\n")
    monkeypatch.syspath_prepend(".")
    for line in lines:
        line = line.replace("--budget 20", "--budget 2").replace("--cases 10", "--cases 2")
        line = line.replace(" --plot table.png", "")
        if line.endswith(" -") or "--jobs" in line:
            line += " --help"  # It only has to parse: other tests feed standard input and start workers.
        ran = cli("", *shlex.split(line, comments=True))
        assert ran.code == ("--function" in line) or "No such file" in ran.err, (line, ran)
