"""What the user may tell the reader of extracts, by the headings and values in the file."""

from typing import Literal, Self

from pydantic import field_validator

from valuation.errors import InputError
from valuation.formatting import listed
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reserving.triangle import QUANTITIES

Origins = Literal["accident", "underwriting"]

IGNORE = "ignore"
ADD = "add"
ONLY = "only:"
SIDES = {"gross": "Gross", "net": "Net", "ceded": "Ceded"}
MEASURES: dict[str, str] = {**{str(key): words for key, words in QUANTITIES.items()}, "outstanding": "Case reserves"}
ORIGINS = {"accident": "Accident periods", "underwriting": "Underwriting periods"}
LABEL_ROLES = {
    "line": "The line of business",
    "currency": "The currency",
    "basis": "Gross, net or ceded",
    "measure": "What the amounts are",
    "origins": "Accident or underwriting periods",
    "sum": "Parts of a line, to be added",
    IGNORE: "Nothing that is needed",
}
_AMOUNTS = MEASURES | {"amount": "Amounts that another column names"}
AMOUNT_ROLES = _AMOUNTS | {
    f"{side}_{key}": f"{name} {words.lower()}" for side, name in SIDES.items() for key, words in _AMOUNTS.items()
}

_BY_PREFIX = {"column": "columns", "means": "meanings", "amounts": "accumulation"}


class ExtractOptions(ReadingOptions):
    """`columns` gives a heading its role, or says to "add" it to another of its kind.

    `meanings` says what a value stands for: a basis, a measure, a currency's
    code, "line" or "ignore". `accumulation` overrules `basis` for one kind of amounts.

    An answer about a heading or a value that a file lacks is passed over, so one quarter's answers serve the next.
    """

    columns: dict[str, str] = {}
    meanings: dict[str, str] = {}
    accumulation: dict[str, Literal["cumulative", "incremental"]] = {}
    currencies: Literal["apart"] | None = None
    origins: Origins | None = None

    @field_validator("columns")
    @classmethod
    def _are_roles(cls, columns: dict[str, str]) -> dict[str, str]:
        for heading, role in columns.items():
            if role not in (*LABEL_ROLES, *AMOUNT_ROLES, ADD):
                known = listed([*LABEL_ROLES, *_AMOUNTS, ADD], most=20)
                raise InputError(
                    f"Column “{heading}” cannot hold “{role}”. The roles are {known}. "
                    "That of amounts may start with gross_, net_ or ceded_."
                )
        return columns

    def answered(self, option: str, value: str) -> Self:
        """With the answer to an `Ambiguity`, or with another choice of an `Inference`."""
        prefix, colon, name = option.partition(":")
        if not colon or prefix not in _BY_PREFIX:
            return super().answered(option, value)
        if prefix == "column" and value.startswith(ONLY):
            return super().answered(WHERE + name, value.removeprefix(ONLY))
        field = _BY_PREFIX[prefix]
        return self.changed(**{field: getattr(self, field) | {name: value}})


NO_ANSWERS = ExtractOptions()
