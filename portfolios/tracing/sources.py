"""Where an amount came from, for the page, the grid and the API alike."""

from dataclasses import dataclass
from typing import Literal

from portfolios.books.grid.tables import decimals_in
from portfolios.tracing.answers import Answer
from portfolios.tracing.lineage import Held
from portfolios.tracing.services import ask, is_large
from valuation.formatting import number

State = Literal["traced", "entered", "unmatched", "reading", "no_amount"]


@dataclass(frozen=True)
class Source:
    """`first` is where the amount that was `asked` about was imported or entered. `answer` is that version's file's."""

    asked: Held
    first: Held
    answer: Answer | None

    @property
    def state(self) -> State:
        if self.asked.amount is None:
            return "no_amount"
        if self.answer is None:
            return "entered"
        return "traced" if self.answer.trace else "unmatched" if self.answer.error else "reading"

    @property
    def in_words(self) -> str:
        version, answer = self.first.version, self.answer
        if self.asked.amount is None:
            return "There is no amount here to trace: it is unknown, or in the future."
        if answer is None:
            return self._as_entered()
        since = "" if version == self.asked.version else f" It is unchanged since version {version.number}."
        if answer.trace:
            return f"From {version.upload}: {answer.trace.in_words}.{since}"
        return (
            f"From {version.upload}.{since} {answer.error or 'The file is large, so finding its cells takes a while.'}"
        )

    def _as_entered(self) -> str:
        version, before = self.first.version, self.first.before
        by = f" by {version.author}" if version.author else ""
        if before is None:
            return f"Not from a file: it was typed, pasted or sent through the API in version {version.number}{by}."
        was = number(before.amount, decimals_in(before.triangle))
        return f"Not from a file: it was changed in version {version.number}{by}, from {was}."


def source_of(asked: Held, page: int = 1, *, in_passing: bool = False) -> Source:
    """Moving over the grid asks `in_passing`, and must not set a worker to read a large file for every cell."""
    first = asked.first()
    if asked.amount is None or not first.version.upload_id:
        return Source(asked, first, None)
    return Source(
        asked, first, Answer() if in_passing and is_large(first.version) else ask(first.version, first.place, page)
    )
