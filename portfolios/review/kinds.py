"""What differs between the pages that sign off a portfolio's reserves and those that sign off a contract."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from portfolios.contracts.exhibits import terms_facts
from portfolios.review.forms.submitting import AnySubmissionForm, ContractSubmissionForm, SubmissionForm
from portfolios.review.headlines import reserve_exhibits
from portfolios.review.models import Submission
from portfolios.runs.dashboard.changed_inputs import changed_inputs, differing
from portfolios.runs.models import Run
from valuation.exhibits.tables import Cell, Table
from valuation.periods import in_words

_HEADINGS = ("Last signed", "Now")


@dataclass(frozen=True)
class Kind:
    """`form` takes what was posted, the run, whether its page was net, and the last signed and returned submissions."""

    form: Callable[[Any, Run, bool, Submission | None, Submission | None], AnySubmissionForm]
    changes: Callable[[Run, Run], Table]
    headline: str
    exhibits: Callable[[Any, Run, Submission | None], dict[str, Any]]


def _changed_terms(last: Run, run: Run) -> Table:
    return differing("Terms that differ", _terms(last), _terms(run), _HEADINGS)


def _terms(run: Run) -> dict[str, Cell]:
    inputs = run.contract_inputs
    basis = {"Valuation date": Cell(in_words(run.date)), "Method": Cell(inputs.terms.name)}
    return basis | {fact.label: Cell(fact.text, link=fact.link) for fact in terms_facts(inputs)}


_RESERVES = Kind(
    form=SubmissionForm,
    changes=lambda last, run: changed_inputs(last, run, _HEADINGS),
    headline="review/headline.html",
    exhibits=reserve_exhibits,
)
_CONTRACT = Kind(
    form=lambda data, run, net, last, returned: ContractSubmissionForm(data, run, returned),
    changes=_changed_terms,
    headline="review/contract_headline.html",
    exhibits=lambda document, run, last: {},
)


def kind_of(run: Run) -> Kind:
    return _CONTRACT if run.contract_id else _RESERVES
