"""A valuation's own margin methods, and those that a portfolio leads with."""

import zlib
from collections.abc import Mapping, Sequence

from django.utils.text import slugify

from portfolios.accounts.models import User
from portfolios.audit import changes, trail
from portfolios.books.models import Portfolio
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import save_valuation
from valuation.errors import InputError
from valuation.margins.method import Method
from valuation.margins.methods import LEADING

MOST_OWN = 20


@trail.writing()
def add_method(actor: User, valuation: Valuation, method: Method) -> None:
    methods = valuation.every_method()
    if method.title.casefold() in (each.label.casefold() for each in methods.values()):
        raise InputError(f"There is already a method called “{method.title}”.")
    if sum(bool(each.title) for each in methods.values()) >= MOST_OWN:
        raise InputError(f"A valuation can have at most {MOST_OWN} methods of its own.")
    key = f"{method.key}-{slugify(method.title)}"
    if key in methods or key.endswith("-"):
        key += f"{zlib.crc32(method.title.encode()):x}"
    valuation.methods = valuation.methods | {key: method.model_dump()}
    save_valuation(actor, valuation)


def leading(portfolio: Portfolio, methods: Mapping[str, Method]) -> dict[str, Method]:
    """Of these methods, those that the portfolio has chosen; if it has none of them, the usual three."""
    for keys in (portfolio.leading, LEADING):
        if chosen := {key: method for key, method in methods.items() if key in keys}:
            return chosen
    return dict(methods)


def lead_with(actor: User, portfolio: Portfolio, keys: Sequence[str]) -> None:
    changes.update(actor, "portfolio.leading_methods_chosen", portfolio, portfolio, leading=list(keys))
