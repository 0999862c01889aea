"""The kinds of term that several contracts have, and the checks between their lists."""

from typing import Any

from valuation.contracts.contract import Contract, term
from valuation.discounting.curves import HIGHEST_RATE
from valuation.errors import InputError
from valuation.formatting import Kind

MOST_YEARS = 150


def yearly(title: str, about: str, kind: Kind = "amount") -> Any:
    return term(title, kind, about=about, min_length=1, max_length=MOST_YEARS)


def optional_yearly(title: str, about: str, group: str = "", kind: Kind = "amount") -> Any:
    return term(title, kind, (), about, group, max_length=MOST_YEARS)


def annual_rate(title: str, about: str, default: Any = ..., group: str = "") -> Any:
    return term(title, "rate", default, about, group, gt=-1, le=HIGHEST_RATE)


def rate_of_tax() -> Any:
    return term("Tax rate", "percent", about="On income. It must be below 100%.", ge=0, lt=1)


def year_of_change(group: str) -> Any:
    return term("Year of the change", "count", None, "It is made at this year's end; the first year is 1.", group, ge=1)


def named(contract: Contract, key: str) -> str:
    """A term as both a form and a file know it."""
    return f"“{type(contract).model_fields[key].title}” ({key})"


def require_lengths(contract: Contract, years: int, reason: str, *keys: str) -> None:
    """Each of these lists that is given must have a value for each of so many years."""
    for key in keys:
        if (length := len(getattr(contract, key))) not in (0, years):
            raise InputError(f"The length of {named(contract, key)} is {length}, and must be {years}: {reason}.")


def require_as_long_as(contract: Contract, leading: str, *keys: str) -> None:
    require_lengths(contract, len(getattr(contract, leading)), f"the length of {named(contract, leading)}", *keys)


def require_not_negative(contract: Contract, *keys: str) -> None:
    for key in keys:
        for year, amount in enumerate(getattr(contract, key), start=1):
            if amount < 0:
                raise InputError(f"{named(contract, key)} is {amount:g} in year {year}: it cannot be negative.")


def require_dated_change(contract: Contract, year: int | None, years: int, *keys: str) -> None:
    """New assumptions need a `change_year`, which needs new assumptions and a later year for them to apply to."""
    given = [key for key in keys if getattr(contract, key) not in (None, ())]
    when = named(contract, "change_year")
    if year is None:
        if given:
            raise InputError(f"{named(contract, given[0])} needs {when}.")
    elif not given:
        raise InputError(f"{when} is given, but nothing changes. Give a new assumption, or leave the year out.")
    elif year >= years:
        raise InputError(f"{when} is {year}: it must be before the contract's last year, which is {years}.")
