"""Making, changing and archiving contract valuations."""

from itertools import chain, count
from typing import Any

from django.db.models import Max

from portfolios.accounts.models import User
from portfolios.audit import changes, trail
from portfolios.books.models import Portfolio
from portfolios.runs.freezing import freeze_contract
from portfolios.runs.models import ContractValuation
from portfolios.runs.valuations import last_quarter_end
from valuation.contracts.contract import Contract
from valuation.errors import InputError
from valuation.periods import in_words


class NewerTerms(InputError):
    def __init__(self, revision: int) -> None:
        super().__init__(
            "This contract was saved elsewhere while you were editing, so your terms have not been saved. "
            "Open this page in another tab to see those, or save again to replace them."
        )
        self.revision = revision


def from_example(portfolio: Portfolio, method: type[Contract]) -> ContractValuation:
    """Unsaved, at the latest date at which the portfolio has valued anything."""
    day = portfolio.runs.aggregate(day=Max("date"))["day"] or last_quarter_end()
    taken = {name.casefold() for name in portfolio.contracts.filter(date=day).values_list("name", flat=True)}
    names = chain([method.example_name], (f"{method.example_name} {number}" for number in count(2)))
    name = next(name for name in names if name.casefold() not in taken)
    return ContractValuation(portfolio=portfolio, name=name, date=day, method=method.key, terms=method.example)


@trail.writing()
def save_contract(actor: User, contract: ContractValuation, based_on: int) -> ContractValuation:
    """`based_on` is the revision that was edited, or 0 for a new contract. Its terms are kept with every default."""
    portfolio = Portfolio.objects.select_for_update().get(pk=contract.portfolio_id)
    stored = portfolio.contracts.filter(pk=contract.pk).first()
    if stored:
        stored.require_active()
        if stored.revision != based_on:
            raise NewerTerms(stored.revision)
    require_free_name(contract)
    terms = freeze_contract(contract).terms
    if contract.curve and not terms.takes_curve:
        raise InputError(f"The method “{terms.key}” takes no stored curve.")
    contract.terms, contract.revision = terms.model_dump(mode="json"), stored.revision + 1 if stored else 1
    contract.save()
    contract.editors.add(actor)
    if stored:
        changes.record_change(actor, "contract.changed", str(contract), _facts(stored), _facts(contract), portfolio)
    else:
        trail.record(actor, "contract.created", str(contract), portfolio=portfolio, after=_facts(contract))
    return contract


def set_contract_archived(actor: User, contract: ContractValuation, archived: bool) -> None:
    action = "contract.archived" if archived else "contract.restored"
    changes.update(actor, action, contract, contract.portfolio, archived=archived)


def require_free_name(contract: ContractValuation) -> None:
    for other in contract.portfolio.contracts.filter(date=contract.date).exclude(pk=contract.pk):
        if other.name.casefold() == contract.name.casefold():
            which = "an archived" if other.archived else "a"
            raise InputError(f"This portfolio already has {which} contract “{other.name}” at {in_words(other.date)}.")


def _facts(contract: ContractValuation) -> dict[str, Any]:
    plain = {name: getattr(contract, name) for name in ("name", "date", "method", "terms")}
    return plain | {"curve": str(contract.curve) if contract.curve else None}
