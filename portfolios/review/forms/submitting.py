from typing import Any

from django import forms

from portfolios.pages.forms import DateField, NumberField
from portfolios.review.bookings import bookable
from portfolios.review.forms.fields import WordsField
from portfolios.review.models import Submission
from portfolios.review.submitting import AnyProposal, ContractProposal, Opening, Proposal
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.documents import LARGEST_AMOUNT
from valuation.review.submission import Check, Override

_EXPLAINS = "explain-"


def _amount(label: str, **options: Any) -> NumberField:
    return NumberField(label=label, least=-LARGEST_AMOUNT, most=LARGEST_AMOUNT, required=False, **options)


class AnySubmissionForm(forms.Form):
    """The checks follow from the other fields, so `ask_about` adds the explanations' fields afterwards."""

    use_required_attribute = False

    reasons = WordsField("Your reasons", rows=4, help_text="Why this method and this amount. They go into the report.")
    override_reason = WordsField("Reason for the override")
    supersede_reason = WordsField("Why this supersedes what is signed")

    def proposal(self) -> AnyProposal:
        """As typed, without what is at fault; or as the form opens."""
        raise NotImplementedError

    def typed(self) -> dict[str, Any]:
        """Every field, with None for one that is blank or at fault."""
        self.is_valid()
        return dict.fromkeys(self.fields) | (self.cleaned_data if self.is_bound else dict(self.initial))

    def words(self) -> dict[str, Any]:
        typed = self.typed()
        amount, reason = typed["amount"], typed["override_reason"] or ""
        return {
            "reasons": typed["reasons"] or "",
            "override": None if amount is None else Override(amount=amount, reason=reason),
            "explanations": {
                name.removeprefix(_EXPLAINS): text for name, text in self.data.items() if name.startswith(_EXPLAINS)
            },
            "supersede_reason": typed["supersede_reason"] or "",
        }

    def ask_about(self, check: Check) -> forms.BoundField:
        self.fields[_EXPLAINS + check.key] = WordsField(f"Explanation for “{check.name}”")
        return self[_EXPLAINS + check.key]

    def require_words(self, checks: list[Check], superseding: bool) -> None:
        """Only on submitting, so that the checks can be seen first."""
        needed = ["reasons", *(self.ask_about(check).name for check in checks if check.outcome == "failed")]
        needed += ["override_reason"] * (self.cleaned_data["amount"] is not None) + ["supersede_reason"] * superseding
        for name in needed:
            if not self.data.get(name, "").strip():
                self.add_error(name, "This is needed before the submission can go.")


class ContractSubmissionForm(AnySubmissionForm):
    amount = _amount("Amount to book instead")

    def __init__(self, data: Any, run: Run, returned: Submission | None) -> None:
        super().__init__(data, initial=_as_before(returned) if returned else {})
        self.fields["amount"].label = f"{run.contract_result.outcome.answer.label}, to book instead"

    def proposal(self) -> ContractProposal:
        return ContractProposal(**self.words())


class SubmissionForm(AnySubmissionForm):
    method = forms.ChoiceField(label="Method to book")
    side = forms.ChoiceField(label="Reinsurance", choices={"gross": "Gross", "net": "Net"})
    amount = _amount("Margin to book instead")
    opening_date = DateField(label="Opening date", required=False)
    opening_best_estimate = _amount("Discounted best estimate")
    opening_margin = _amount("Margin")

    def __init__(self, data: Any, shown: Shown, last: Submission | None, returned: Submission | None) -> None:
        run, like = shown.run, next((each.of_reserves for each in (returned, last) if each), None)
        self.bookable = {side: bookable(run, side == "net") for side in ("gross", "net")}
        side = "net" if (like.booking.net if like else shown.net) else "gross"
        wanted = (like.booking.method if like else "", *shown.leading, *self.bookable[side])
        initial: dict[str, Any] = {
            "side": side,
            "method": next((key for key in wanted if key in self.bookable[side]), ""),
        }
        if returned and returned.of_reserves and returned.money == run.money:
            initial |= {f"ledger{line}": total for line, total in returned.of_reserves.ledger.items()}
        super().__init__(data, initial=initial | (_as_before(returned) if returned else {}))
        self.fields["method"].choices = self.bookable["gross"] | self.bookable["net"]  # type: ignore[attr-defined]
        self.ledgers = {
            line.id or 0: f"ledger{line.id}"
            for line, found in zip(run.inputs.lines, shown.lines, strict=True)
            if found.reserve
        }
        for line in run.inputs.lines:
            if line.id in self.ledgers:
                self.fields[self.ledgers[line.id]] = _amount(line.name)
        self.run_date = run.date

    def ledger_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.ledgers.values()]

    def clean(self) -> None:
        typed, opening = self.cleaned_data, [f"opening_{name}" for name in Opening.model_fields]
        if "method" in typed and "side" in typed and typed["method"] not in self.bookable[typed["side"]]:
            self.add_error("method", f"This method has no value {typed['side']} of reinsurance. The run says why.")
        if any(typed.get(name) is not None for name in opening):
            for name in (name for name in opening if name in typed and typed[name] is None):
                self.add_error(name, "An opening position needs all three.")
        if typed.get("opening_date") and typed["opening_date"] >= self.run_date:
            self.add_error("opening_date", "It must be before the valuation date.")

    def proposal(self) -> Proposal:
        typed = self.typed()
        booked = typed if typed["method"] and typed["side"] else self.initial
        opening = {name: typed[f"opening_{name}"] for name in Opening.model_fields}
        return Proposal(
            method=booked["method"],
            net=booked["side"] == "net",
            ledger={line: typed[name] for line, name in self.ledgers.items() if typed[name] is not None},
            opening=Opening(**opening) if None not in opening.values() else None,
            **self.words(),
        )


def _as_before(returned: Submission) -> dict[str, Any]:
    """A second try starts from the words of the first. An override is typed afresh."""
    document = returned.document
    initial: dict[str, Any] = {"reasons": document.reasons}
    initial |= {_EXPLAINS + check.key: check.explanation for check in document.checks}
    if document.supersedes:
        initial["supersede_reason"] = document.supersedes.reason
    if (movement := document.movement) and not movement.since:
        opening = {"date": movement.opening_date, **movement.opening.model_dump(exclude={"label"})}
        initial |= {f"opening_{name}": figure for name, figure in opening.items()}
    return initial
