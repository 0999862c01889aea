"""The first page: what is booked on each reporting basis, and what the submission says of it."""

from collections.abc import Iterator

from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.margins import side_by_side
from portfolios.reports.subject import Subject
from portfolios.runs.dashboard.basis import Fact
from portfolios.runs.dashboard.methods import margin_table
from valuation.exhibits.totals import SIDES, with_ceded
from valuation.formatting import listed, moved, number, percent
from valuation.periods import in_words
from valuation.review.movement.steps import NEW_BASIS
from valuation.review.submission import AnySubmission, BookedBasis, Booking, ContractBooking


def answer(subject: Subject) -> Iterator[Block]:
    shown, bases, decimals = subject.shown, subject.contents.bases, subject.decimals
    for basis in (subject.restated_contents or subject.contents).bases:
        yield from _booked(basis, decimals)
    if not bases:
        estimates = {"Undiscounted": shown.total.undiscounted, "Discounted": shown.total.discounted}
        yield blocks.figures(
            *((f"{name} best estimate", number(each, decimals), "") for name, each in estimates.items())
        )
        yield from blocks.table(margin_table(shown, "Margins and fair values", shown.leading))
    if said := list(_remarks(subject)):
        yield blocks.facts(said)
    if len(bases) < 2 and len(shown.leading) > 1:
        yield from side_by_side(subject, "The leading methods", shown.leading)


def _booked(basis: BookedBasis, decimals: int) -> Iterator[Block]:
    """In the words of the basis's regime."""
    booking, words = basis.booking, basis.words
    overridden = "With the override" if booking.override else ""
    percentile = "Confidence level" if basis.regime == "ifrs17" else "Implied percentile"
    yield blocks.figures(
        (words.margin, number(booking.amount, decimals), "An override" if booking.override else ""),
        (words.best_estimate, number(booking.best_estimate, decimals), ""),
        (words.total, number(booking.fair_value, decimals), overridden),
        (percentile, percent(booking.implied_percentile), overridden),
        title=f"{basis.name}, {booking.side} of reinsurance" if basis.name else "",
        note=" ".join(_about(basis, decimals)),
    )
    yield from override(booking, decimals)


def _about(basis: BookedBasis, decimals: int) -> Iterator[str]:
    booking, margin = basis.booking, basis.words.margin.lower()
    yield f"The method is {booking.label}."
    whose = f"With the override, the {margin}" if booking.override else f"The {margin}"
    if booking.share_of_reserve is not None:
        yield f"{whose} is {percent(booking.share_of_reserve, 2)} of the {basis.words.best_estimate.lower()}."
    if (movement := basis.movement) is None:
        return
    if (new := movement.step(NEW_BASIS)) and new.margin:
        yield f"Nothing was signed on this basis at {in_words(movement.opening_date)}."
    else:
        change = moved(movement.opening.margin, booking.amount, decimals)
        yield f"It is {change} at {in_words(movement.opening_date)}."


def override(booking: Booking | ContractBooking, decimals: int) -> Iterator[Block]:
    if booking.override:
        amount, calculated = (number(each, decimals) for each in (booking.amount, booking.calculated))
        yield blocks.callout(f"An override: {amount} is booked in place of {calculated}", booking.override.reason)


def _remarks(subject: Subject) -> Iterator[Fact]:
    if subject.run.scenario:
        yield Fact("Scenario", f"Every figure is of the scenario “{subject.run.scenario}”.")
    total, net = subject.run.result.total, subject.run.result.net_total
    if net and total.undiscounted is not None:
        amounts = (number(each, subject.decimals) for each in with_ceded([total.undiscounted], [net.undiscounted]))
        sides = (f"{amount} {side.lower()}" for amount, side in zip(amounts, SIDES, strict=True))
        yield Fact("Undiscounted reserve", ", ".join(sides))
    if remark := subject.contents.unreinsured():
        yield Fact("Reinsurance", remark)
    if count := len(subject.warnings):
        yield Fact("Warnings", f"{count}, set out under Warnings")
    if subject.document:
        yield from review(subject.document)


def review(document: AnySubmission) -> Iterator[Fact]:
    counts = document.outcomes
    outcomes = listed([f"{counts[each]} {each}" for each in ("passed", "warned", "failed") if counts[each]])
    failed = [f"“{check.name}”" for check in document.checks if check.outcome == "failed"]
    yield Fact("Checks", f"{outcomes}. Failed, and explained below: {listed(failed)}" if failed else outcomes)
    yield Fact("Rationale", document.reasons)
    if document.supersedes:
        yield Fact("Supersedes", f"An earlier signed valuation at this date. {document.supersedes.reason}")
