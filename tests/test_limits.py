"""Every limit has one home."""

import re

from support import ROOT


def test_no_other_module_defines_a_limit():
    sources = [path for path in (ROOT / "precise_entropy").rglob("*.py") if path.name != "limits.py"]
    defined = [
        path.name for path in sources if re.search(r"^_?(?:MAX|MIN)_\w+ =", path.read_text("utf-8"), re.M)
    ]
    assert len(sources) > 100 and defined == []
