"""Every example in the README and the manual runs, and prints what it shows."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, Ran, cli

PAGES = [ROOT / "README.md", ROOT / "reference_data" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'```(\w+)(?: title="(.*?)")?\n(.*?)```', re.DOTALL)


def run(line):
    """Our own command runs in this process, and anything else in a shell."""
    if line.startswith("precise-entropy "):
        return cli("", *shlex.split(line)[1:])
    if not shutil.which("cc") or not shutil.which("bash"):
        pytest.skip("needs a C compiler and bash")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-c", line], capture_output=True, text=True, env=os.environ | {"PATH": path}
    )
    return Ran(done.returncode, done.stdout, done.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_page(page):
    text, names = page.read_text(encoding="utf-8"), {}
    assert text.startswith("# ")
    for target in re.findall(r"\]\((?!http)([^)#]+)", BLOCK.sub("", text)):
        assert (page.parent / target).exists(), target
    for kind, title, body in BLOCK.findall(text):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        if title.startswith("test_"):
            subprocess.run([sys.executable, "-m", "pytest", "-q", title], check=True)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), 0)
            assert (
                doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed == 0
            )
            names = test.globs
        elif kind == "console":
            for example in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                line, _, expected = example.partition("\n")
                ran = run(line)
                assert ran.code == int(expected.startswith(("FAIL", "refuted"))), ran
                assert doctest.OutputChecker().check_output(
                    re.sub(r"\.\.\.\n\Z", "...", expected), ran.out, doctest.ELLIPSIS
                ), ran
