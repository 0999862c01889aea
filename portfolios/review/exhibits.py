"""Lists of submissions."""

from collections.abc import Sequence

from django.db.models import prefetch_related_objects
from django.urls import reverse

from portfolios.review.models import Submission
from valuation.exhibits.tables import Cell, Column, Row, Table, Value
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.review.submission import Booking, ContractBooking

_REPORTS = {"pdf": "Report", "xlsx": "Workbook", "zip": "Audit pack"}


def submission_list(
    title: str, submissions: Sequence[Submission], *, across: bool = False, reports: bool = False
) -> Table:
    """A row for each booking. `across` names each submission's portfolio, and `reports` links its downloads."""
    of_reserves = all(each.of_reserves for each in submissions)
    what, amount = ("Basis and method", "Margin") if of_reserves else ("Margin or contract", "Booked")
    columns = [Column(label, "text") for label in (*(["Portfolio"] if across else []), "Valued at", "State", what)]
    columns += [Column(amount), Column("Amounts in", "text"), Column("Implied percentile", "percent")]
    if reports:
        columns += [Column("Approved by", "text")]
        columns += [Column(label, "text", group="Download") for label in _REPORTS.values()]
    else:
        columns += [Column("Submitted", "text"), Column("Approved by", "text")]
    prefetch_related_objects(submissions, "decisions")
    return Table(title, columns, [row for each in submissions for row in _rows(each, across, reports)])


def _rows(submission: Submission, across: bool, reports: bool) -> list[Row]:
    """What its bookings share is said in the first row."""
    document, link = submission.document, submission.get_absolute_url()
    before: Row = [Cell(in_words(submission.date), link=link), _state(submission)]
    if across:
        before = [Cell(submission.portfolio.name, link=link), *before]
    after: Row = [f"{in_words(document.submitted_at)}, {document.submitted_by}", _approval(submission)]
    if reports:
        links = {kind: reverse("reports:download", args=[submission.pk, kind]) for kind in _REPORTS}
        after = [_approval(submission), *(Cell(kind.upper(), link=link) for kind, link in links.items())]
    first, *others = _bookings(submission)
    return [[*before, *first, *after], *([*[""] * len(before), *each, *[""] * len(after)] for each in others)]


def _approval(submission: Submission) -> str:
    approvers = listed(submission.approvers) if submission.approvers else ""
    return approvers if submission.is_signed or not approvers else f"Only {approvers}"


def _state(submission: Submission) -> str:
    failed = submission.document.outcomes["failed"] if submission.state == "waiting" else 0
    return f"Waiting, {failed} failed" if failed else submission.state.capitalize()


def _bookings(submission: Submission) -> list[Row]:
    document = submission.document

    def row(name: str, booking: Booking | ContractBooking, percentile: Value) -> Row:
        name = f"{name}, overridden" if booking.override else name
        return [name, Cell(booking.amount, decimals=document.decimals), submission.money, percentile]

    if submission.of_reserves is None:
        return [row(document.booked, document.booking, "")]
    return [row(each.in_words, each.booking, each.booking.implied_percentile) for each in submission.of_reserves.bases]
