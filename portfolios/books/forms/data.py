"""The forms for a line's data where it has no triangle, and for saving a triangle's pattern."""

from typing import Any

from django import forms

from portfolios.accounts.requests import Request
from portfolios.assumptions.forms import VersionField
from portfolios.assumptions.forms.fields import GrainField, ListField, NameField, NoteField, PatternKindField
from portfolios.assumptions.forms.reading import ReadingForm
from portfolios.assumptions.forms.versioned import in_full
from portfolios.assumptions.models import Assumption
from portfolios.books.models import DataVersion
from portfolios.pages.forms import NumberField, errors_beside
from valuation.errors import InputError
from valuation.periods import Grain
from valuation.reading.lists.series import read_payments, read_unpaid
from valuation.reserving.sources import PatternedReserve, TypedPayments, Unpaid


class DataForm(ReadingForm):
    """Opens with the figures of `latest`, if there is one. Once it is valid, `figures` holds the new ones."""

    version_page = "books:version"
    figures: PatternedReserve | TypedPayments

    def __init__(self, request: Request, latest: DataVersion | None) -> None:
        super().__init__(request, self.as_typed(latest) | {"based_on": latest.number} if latest else {})
        self.latest = latest

    def as_typed(self, version: DataVersion) -> dict[str, Any]:
        raise NotImplementedError

    def adds_nothing(self) -> bool:
        return (
            self.latest is not None
            and self.latest.document == self.figures.model_dump(mode="json")
            and self.latest.pattern == self.cleaned_data.get("pattern")
            and self.latest.upload == self.kept
            and not self.cleaned_data["note"]
        )


class CashFlowsForm(DataForm):
    grain = GrainField()
    amounts = ListField(
        label="Expected payments",
        example="500\n300\n200",
        help_text="Type or paste one undiscounted amount for each period, starting from the valuation date.",
    )

    def as_typed(self, version: DataVersion) -> dict[str, Any]:
        payments = version.typed_payments()
        return {"grain": payments.grain, "amounts": "\n".join(map(_unmistakable, payments.amounts))}

    def clean(self) -> None:
        if not self.has_error("grain") and self.readable("amounts"):
            with self.reading("amounts"):
                self.figures = self._payments(self.cleaned_data["grain"])

    def _payments(self, grain: Grain) -> TypedPayments:
        if self.latest and self.unchanged("amounts"):
            self.kept = self.latest.upload
            return self.latest.typed_payments().changed(grain=grain)
        content, options = self.given("amounts")
        payments = read_payments(content, grain, options, self.remarks)
        if self.attached:
            self.hold_until_seen(payments.amounts)
        return payments


class PatternedReserveForm(DataForm):
    pattern = VersionField(Assumption.Kind.PATTERN, label="Payment pattern", empty_label="Choose a pattern")
    amount = NumberField(label="Unpaid amount", required=False, help_text="The whole reserve, undiscounted.")
    unpaid = ListField(
        label="Unpaid amounts by age",
        required=False,
        example="12    500\n24    300\n36    200",
        help_text="This is a development pattern, so give a row for each origin: its age in months at the "
        "valuation date, then its undiscounted unpaid amount.",
    )

    def as_typed(self, version: DataVersion) -> dict[str, Any]:
        reserve = version.patterned_reserve()
        if reserve.pattern.kind == "run_off":
            return {"pattern": version.pattern_id, "amount": sum(unpaid.amount for unpaid in reserve.unpaid)}
        rows = (f"{unpaid.age}\t{_unmistakable(unpaid.amount)}" for unpaid in reserve.unpaid)
        return {"pattern": version.pattern_id, "unpaid": "\n".join(rows)}

    def patterns_by_kind(self) -> dict[str, list[int]]:
        """Which of the patterns on offer take one amount, and which an amount by age."""
        kinds: dict[str, list[int]] = {"run_off": [], "development": []}
        for version in self["pattern"].field.queryset:  # type: ignore[attr-defined]
            kinds[version.document["kind"]].append(version.pk)
        return kinds

    def clean(self) -> None:
        if self.has_error("pattern"):
            return
        pattern = self.cleaned_data["pattern"].pattern()
        whole = pattern.kind == "run_off"
        for unused in ("unpaid", "file") if whole else ("amount",):
            self.errors.pop(unused, None)
        if not self.has_error("amount") if whole else self.readable("unpaid"):
            with errors_beside(self, "amount") if whole else self.reading("unpaid"):
                unpaid = self._whole() if whole else self._by_age()
                self.figures = PatternedReserve.checked(unpaid=unpaid, pattern=pattern)

    def _whole(self) -> tuple[Unpaid, ...]:
        if self.cleaned_data["amount"] is None:
            raise InputError("Give the unpaid amount.")
        return (Unpaid.checked(amount=self.cleaned_data["amount"]),)

    def _by_age(self) -> tuple[Unpaid, ...]:
        if self.latest and self.unchanged("unpaid"):
            self.kept = self.latest.upload
            return self.latest.patterned_reserve().unpaid
        unpaid = read_unpaid(*self.given("unpaid"), self.remarks)
        if self.attached:
            self.hold_until_seen(unpaid)
        return unpaid


def _unmistakable(amount: float) -> str:
    """1.234 could be taken for a thousand and more, and 1.2340 cannot."""
    text = in_full(amount)
    return text + "0" if len(text.partition(".")[2]) == 3 else text


class PatternFromTriangleForm(forms.Form):
    name = NameField(help_text="Everyone who is signed in can read a pattern, but not the triangle behind it.")
    kind = PatternKindField("development")
    note = NoteField()
