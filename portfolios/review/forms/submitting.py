from dataclasses import dataclass
from typing import Any

from django import forms

from portfolios.pages.forms import DateField, NumberField
from portfolios.review.bookings import bookable, usual_method
from portfolios.review.forms.fields import WordsField
from portfolios.review.models import Submission
from portfolios.review.proposals import AnyProposal, BasisProposal, ContractProposal, Opening, Proposal
from portfolios.runs.models import Run
from valuation.bases import REGIMES
from valuation.documents import LARGEST_AMOUNT
from valuation.review.submission import Check, Override

_EXPLAINS = "explain-"


def _amount(label: str) -> NumberField:
    return NumberField(label=label, least=-LARGEST_AMOUNT, most=LARGEST_AMOUNT, required=False)


class AnySubmissionForm(forms.Form):
    """The checks follow from the other fields, so `ask_about` adds the explanations' fields afterwards.

    Each booking has fields of its own, whose names end in its suffix.
    """

    use_required_attribute = False

    reasons = WordsField("Rationale", rows=4, help_text="Why these methods and amounts. It goes into the report.")
    supersede_reason = WordsField("Why this supersedes what is signed")

    def __init__(self, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self._overridable: list[str] = []

    def proposal(self) -> AnyProposal:
        """As typed, without what is at fault; or as the form opens."""
        raise NotImplementedError

    def offer_override(self, label: str, suffix: str = "", whose: str = "") -> None:
        self.fields[f"amount{suffix}"] = _amount(label)
        self.fields[f"override_reason{suffix}"] = WordsField(f"Rationale for the override{whose}")
        self._overridable.append(suffix)

    def override_fields(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"amount{suffix}"], self[f"override_reason{suffix}"]) for suffix in self._overridable]

    def has_override(self) -> bool:
        return any(amount.value() for amount, _ in self.override_fields())

    def typed(self) -> dict[str, Any]:
        """Every field, with None for one that is blank or at fault."""
        self.is_valid()
        return dict.fromkeys(self.fields) | (self.cleaned_data if self.is_bound else dict(self.initial))

    def override(self, suffix: str = "") -> Override | None:
        amount, reason = (self.typed()[name + suffix] for name in ("amount", "override_reason"))
        return None if amount is None else Override(amount=amount, reason=reason or "")

    def words(self) -> dict[str, Any]:
        typed, explaining = self.typed(), [name for name in self.data if name.startswith(_EXPLAINS)]
        return {
            "reasons": typed["reasons"] or "",
            "explanations": {name.removeprefix(_EXPLAINS): self.data[name] for name in explaining},
            "supersede_reason": typed["supersede_reason"] or "",
        }

    def ask_about(self, check: Check) -> forms.BoundField:
        self.fields[_EXPLAINS + check.key] = WordsField(f"Explanation for “{check.name}”")
        return self[_EXPLAINS + check.key]

    def require_words(self, checks: list[Check], superseding: bool) -> None:
        """Only on submitting, so that the checks can be seen first."""
        needed = ["reasons", *(self.ask_about(check).name for check in checks if check.outcome == "failed")]
        needed += [f"override_reason{suffix}" for suffix in self._overridable if self.override(suffix)]
        for name in [*needed, "supersede_reason"] if superseding else needed:
            if not self.data.get(name, "").strip():
                self.add_error(name, "This is needed before the submission can go.")


class ContractSubmissionForm(AnySubmissionForm):
    def __init__(self, data: Any, run: Run, returned: Submission | None) -> None:
        super().__init__(data, _words_of(returned) if returned else {})
        self.offer_override(f"{run.contract_result.outcome.answer.label}, to book instead")

    def proposal(self) -> ContractProposal:
        return ContractProposal(override=self.override(), **self.words())


@dataclass(frozen=True)
class _Basis:
    """The first has no `suffix` on its fields' names."""

    name: str
    suffix: str
    best_estimate: str = "Discounted best estimate"
    margin: str = "Margin"

    @classmethod
    def each_of(cls, run: Run) -> list["_Basis"]:
        bases = []
        for place, basis in enumerate(run.inputs.bases, 1):
            words = REGIMES[basis.regime]
            labels = (f"{basis.name}: {each.lower()}" for each in (words.best_estimate, words.margin))
            bases.append(cls(basis.name, f"-{place}" if place > 1 else "", *labels))
        return bases or [cls("", "")]

    @property
    def opening_names(self) -> list[str]:
        return [f"opening_best_estimate{self.suffix}", f"opening_margin{self.suffix}"]


class SubmissionForm(AnySubmissionForm):
    """A run with reporting bases books them all. Any other asks for a method and a side, which start as last time's."""

    opening_date = DateField(label="Opening date", required=False)

    def __init__(self, data: Any, run: Run, net: bool, last: Submission | None, returned: Submission | None) -> None:
        self.run, self.bases = run, _Basis.each_of(run)
        super().__init__(data, _words_of(returned) | self._figures_of(returned) if returned else {})
        if not run.inputs.bases:
            self._ask_for_method(*usual_method(run, returned or last, net))
        for basis in self.bases:
            self.offer_override(f"{basis.margin} to book instead", basis.suffix, basis.name and f" of {basis.name}")
            for name, label in zip(basis.opening_names, (basis.best_estimate, basis.margin), strict=True):
                self.fields[name] = _amount(label)
        lines = [line for line, found in zip(run.inputs.lines, run.result.lines, strict=True) if found.reserve]
        self.ledgers = {line.id or 0: f"ledger{line.id}" for line in lines}
        for line, name in zip(lines, self.ledgers.values(), strict=True):
            self.fields[name] = _amount(
                f"{line.name}, in {line.currency}" if run.inputs.is_foreign(line) else line.name
            )

    def _ask_for_method(self, method: str, net: bool) -> None:
        self.initial.update(method=method, side="net" if net else "gross")
        methods = bookable(self.run, net=False) | bookable(self.run, net=True)
        sides = {"gross": "Gross", "net": "Net"} if self.run.result.net_total else {"gross": "Gross"}
        no_net = "No line has reinsurance, so there is no net to book."
        self.fields["method"] = forms.ChoiceField(label="Method to book", choices=methods)
        self.fields["side"] = forms.ChoiceField(
            label="Reinsurance",
            choices=sides,
            help_text="" if "net" in sides else no_net,
            error_messages={} if "net" in sides else {"invalid_choice": no_net},
        )

    def _figures_of(self, returned: Submission) -> dict[str, Any]:
        """The ledger and the opening position that were typed for the last try."""
        if (document := returned.of_reserves) is None or returned.money != self.run.money:
            return {}
        initial: dict[str, Any] = {f"ledger{line}": total for line, total in document.ledger.items()}
        for basis in self.bases:
            if (tried := document.basis(basis.name)) and (movement := tried.movement) and not movement.since:
                amounts = movement.opening.best_estimate, movement.opening.margin
                initial |= dict(zip(basis.opening_names, amounts, strict=True), opening_date=movement.opening_date)
        return initial

    def ledger_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.ledgers.values()]

    def opening_fields(self) -> list[forms.BoundField]:
        return [self["opening_date"], *(self[name] for basis in self.bases for name in basis.opening_names)]

    def has_opening(self) -> bool:
        return any(field.value() for field in self.opening_fields())

    def clean(self) -> None:
        typed = self.cleaned_data
        if "method" in typed and "side" in typed and typed["method"] not in bookable(self.run, typed["side"] == "net"):
            self.add_error("method", f"This method has no value {typed['side']} of reinsurance. The run says why.")
        begun = [basis for basis in self.bases if any(typed.get(name) is not None for name in basis.opening_names)]
        if begun or typed.get("opening_date"):
            needed = ["opening_date", *(name for basis in begun or self.bases[:1] for name in basis.opening_names)]
            for name in (name for name in needed if name in typed and typed[name] is None):
                self.add_error(name, "An opening position needs a date, a best estimate and a margin.")
        if typed.get("opening_date") and typed["opening_date"] >= self.run.date:
            self.add_error("opening_date", "It must be before the valuation date.")

    def proposal(self) -> Proposal:
        typed = self.typed()
        booked = typed if typed.get("method") and typed.get("side") else self.initial
        return Proposal(
            method=booked.get("method", ""),
            net=booked.get("side") == "net",
            ledger={line: typed[name] for line, name in self.ledgers.items() if typed[name] is not None},
            bases={
                basis.name: BasisProposal(override=self.override(basis.suffix), opening=self._opening(basis))
                for basis in self.bases
            },
            **self.words(),
        )

    def _opening(self, basis: _Basis) -> Opening | None:
        day, best_estimate, margin = figures = [self.typed()[name] for name in ("opening_date", *basis.opening_names)]
        return None if None in figures else Opening(date=day, best_estimate=best_estimate, margin=margin)


def _words_of(returned: Submission) -> dict[str, Any]:
    """A second try starts from the words of the first. An override is typed afresh."""
    document = returned.document
    initial = {"reasons": document.reasons} | {_EXPLAINS + check.key: check.explanation for check in document.checks}
    return initial | ({"supersede_reason": document.supersedes.reason} if document.supersedes else {})
