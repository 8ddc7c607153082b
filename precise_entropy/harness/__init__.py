"""Judging other implementations against certified values."""

from precise_entropy.harness.callables import certify
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.results_file import check_file
from precise_entropy.harness.search import search_worst
from precise_entropy.harness.verdict import Judgement
from precise_entropy.lazy import submodule_getter

__all__ = ["CheckResult", "Judgement", "certify", "check_file", "search_worst"]

__getattr__ = submodule_getter(__name__)
