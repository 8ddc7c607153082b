"""What the report and its figures read of a result."""

from typing import Protocol

from precise_entropy.harness.claim import Standard
from precise_entropy.harness.summary import Summary
from precise_entropy.harness.verdict import Judgement
from precise_entropy.quantities import Quantity


class Reportable(Protocol):
    @property
    def quantity(self) -> Quantity: ...

    @property
    def standard(self) -> Standard: ...

    @property
    def rows(self) -> list[Judgement]: ...

    @property
    def notes(self) -> list[str]: ...

    @property
    def place(self) -> str: ...

    @property
    def summary(self) -> Summary: ...

    def headline(self) -> str: ...

    def statistics(self) -> dict[str, str]: ...
