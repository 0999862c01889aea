"""The one interface behind which every way of valuing a contract stands."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

from pydantic import Field

from valuation.contracts.outcome import Outcome
from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.errors import InputError
from valuation.formatting import Kind
from valuation.progress import Progress


def term(title: str, kind: Kind = "amount", default: Any = ..., about: str = "", group: str = "", **limits: Any) -> Any:
    """A contract's field, with what a form needs to ask for it. Fields that have a `group` are folded away under it.

    Its type is a number, a bool, text, a Literal, a tuple of numbers, or a tuple of documents made of those; any may
    be optional. `limits` are pydantic's.
    """
    return Field(default, title=title, description=about, json_schema_extra={"kind": kind, "group": group}, **limits)


class TermsFault(InputError):
    """Terms that are each valid and together give no answer. `keys` are those to look at, the likeliest first."""

    def __init__(self, message: str, *keys: str) -> None:
        super().__init__(message)
        self.keys = keys


@dataclass(frozen=True)
class Market:
    """What a valuation gives a contract besides its own terms. `curve` is a stored one, where one was chosen."""

    curve: Curve | None = None
    progress: Progress | None = None


class Contract(Document):
    """Its fields are the keys of its file, beside `method`, which is its `key`.

    `example` holds terms to start from: its paper's, as far as those are printed. `meanings` explain the labels of its
    figures, and `row_heading` says what the named rows of its exhibits are. One that `takes_curve` can be given a
    stored curve.
    """

    key: ClassVar[str]
    name: ClassVar[str]
    paper: ClassVar[str]
    summary: ClassVar[str]
    order: ClassVar[int]
    meanings: ClassVar[dict[str, str]]
    example_name: ClassVar[str]
    example: ClassVar[dict[str, Any]]
    row_heading: ClassVar[str] = "Item"
    takes_curve: ClassVar[bool] = False

    @abstractmethod
    def value(self, market: Market) -> Outcome:
        """Raises `TermsFault` where the terms give no answer, or several."""

    def rehearse(self, market: Market) -> None:
        """Raises what `value` would, as far as that is quick to find."""
        self.value(market)

    def is_large(self) -> bool:
        """Whether it takes more than about a tenth of a second."""
        return False
