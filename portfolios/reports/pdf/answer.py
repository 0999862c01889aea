"""The first page, and the parts of a report that come from the submission: movement, checks and sign-off."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

from portfolios.pages.charts import NEUTRAL
from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.charts import FALL, OVERRIDE, RISE, Bar, bars
from portfolios.reports.subject import AnySubject, Subject
from portfolios.review.exhibits import movement_by_line, movement_table
from portfolios.runs.dashboard.basis import Fact
from portfolios.runs.dashboard.methods import margin_table
from valuation.formatting import listed, number, percent
from valuation.periods import in_words
from valuation.review.submission import AnySubmission, Booking, Movement, Submission


def standing(subject: AnySubject) -> str:
    if subject.submission is None:
        return "A draft of a run. Nothing in it is booked or signed."
    if subject.signed:
        approvers = [decision.by for decision in subject.decisions]
        return f"Signed on {in_words(subject.decisions[-1].at.astimezone(UTC).date())} by {listed(approvers)}."
    verdict = subject.submission.verdict
    return f"A draft. This submission {f'was {verdict}' if verdict else 'awaits approval'}, and is not signed."


def answer(subject: Subject) -> Iterator[Block]:
    shown, document, decimals = subject.shown, subject.document, subject.decimals
    if document is None:
        estimates = {"Undiscounted": shown.total.undiscounted, "Discounted": shown.total.discounted}
        yield blocks.figures(
            *((f"{name} best estimate", number(each, decimals), "") for name, each in estimates.items())
        )
        yield from blocks.table(margin_table(shown, "Margins and fair values", shown.leading))
        return
    booking = document.booking
    overridden = "With the override" if booking.override else ""
    yield blocks.figures(
        ("Margin", number(booking.amount, decimals), "An override" if booking.override else ""),
        ("Discounted best estimate", number(booking.best_estimate, decimals), ""),
        ("Fair value", number(booking.fair_value, decimals), overridden),
        ("Implied percentile", percent(booking.implied_percentile), overridden),
    )
    yield from override(subject)
    yield blocks.facts(_summary(document))


def booked_amount(booking: Booking, decimals: int) -> str:
    return number(booking.amount, decimals) + " (an override)" * bool(booking.override)


def override(subject: AnySubject) -> Iterator[Block]:
    if subject.document and (booking := subject.document.booking).override:
        amount, calculated = (number(each, subject.decimals) for each in (booking.amount, booking.calculated))
        yield blocks.callout(f"An override: {amount} is booked in place of {calculated}", booking.override.reason)


def _summary(document: Submission) -> Iterator[Fact]:
    booking, decimals = document.booking, document.decimals
    yield Fact("Method", f"{booking.label}, which gives {number(booking.calculated, decimals)}")
    if booking.share_of_reserve is not None:
        share = f"{percent(booking.share_of_reserve, 2)} of the discounted best estimate"
        yield Fact("Share of the reserve", share + ", with the override" * bool(booking.override))
    if movement := document.movement:
        opening = f"{number(movement.opening.margin, decimals)} at {in_words(movement.opening_date)}"
        rise = round(booking.amount - movement.opening.margin, decimals)
        change = f"{'Up' if rise > 0 else 'Down'} {number(abs(rise), decimals)}" if rise else "None"
        yield Fact("Change", f"{change}, from {opening} to {booked_amount(booking, decimals)}")
    yield from review(document)


def review(document: AnySubmission) -> Iterator[Fact]:
    counts = document.outcomes
    outcomes = [f"{counts[outcome]} {outcome}" for outcome in ("passed", "warned", "failed") if counts[outcome]]
    failed = [check.name for check in document.checks if check.outcome == "failed"]
    yield Fact("Checks", listed(outcomes) + f". Failed, and explained below: {'; '.join(failed)}" * bool(failed))
    yield Fact("Reasons", document.reasons)
    if document.supersedes:
        yield Fact("Supersedes", f"An earlier signed valuation at this date. {document.supersedes.reason}")


def movement(subject: Subject) -> Iterator[Block]:
    if subject.document is None:
        return
    yield blocks.heading("Movement")
    moved, booking = subject.document.movement, subject.document.booking
    if moved is None:
        yield blocks.paragraph("This submission has no opening position, so there is no movement to explain.")
        return
    source = "the valuation signed for" if moved.since else "a position that the actuary typed for"
    closing = booked_amount(booking, subject.decimals)
    yield blocks.paragraph(f"From {source} {in_words(moved.opening_date)} to the booked margin of {closing}.")
    remark = ", with the override" * bool(booking.override)
    hue, decimals = subject.run.inputs.methods[booking.method].hue, subject.decimals
    *before, last = _waterfall(moved, "margin", decimals, hue)
    last = replace(last, label=last.label + remark, colour=OVERRIDE if booking.override else hue)
    yield bars("The margin", [*before, last], decimals)
    yield bars("The discounted best estimate", _waterfall(moved, "best_estimate", decimals, NEUTRAL), decimals)
    if steps := movement_table(subject.document):
        totals = [[f"{label}{remark}", *figures] for label, *figures in steps.totals]
        yield from blocks.table(replace(steps, title="Step by step", totals=totals))
    yield from blocks.table(movement_by_line(subject.document))


def _waterfall(moved: Movement, figure: str, decimals: int, colour: str) -> list[Bar]:
    reached = getattr(moved.opening, figure)
    drawn = [Bar(moved.opening.label, reached, colour, strong=True)]
    for step in moved.steps:
        amount = getattr(step, figure)
        drawn += [Bar(step.label, amount, RISE if amount > 0 else FALL, base=reached)] * bool(round(amount, decimals))
        reached += amount
    return [*drawn, Bar(moved.closing.label, getattr(moved.closing, figure), colour, strong=True)]


def record(subject: AnySubject) -> Iterator[Block]:
    run, document = subject.run, subject.document
    yield blocks.heading("Sign-off and record")
    yield blocks.paragraph(standing(subject))
    yield blocks.facts(_events(subject))
    yield blocks.heading("SHA-256 hashes", 2)
    hashes = {"Submission": subject.submission.hash} if subject.submission else {}
    hashes |= {"Inputs": run.input_hash, "Result": run.result_hash}
    if document and document.movement and document.movement.since:
        hashes["Opening submission"] = document.movement.since
    if document and document.supersedes:
        hashes["Superseded submission"] = document.supersedes.submission_hash
    yield blocks.facts((Fact(*each) for each in hashes.items()), code=True)
    if subject.signed:
        yield blocks.paragraph(
            "Each approval is bound to the submission's hash, which covers the other hashes. The command “fairvalue "
            "verify” checks them in the audit pack, and calculates the result again from the inputs. This report never "
            "changes: the site says whether a later submission has superseded it."
        )


def _events(subject: AnySubject) -> Iterator[Fact]:
    run = subject.run
    yield Fact("Calculated", f"{_when(run.requested_at)}, as run {run.number}, with engine {run.engine_version}")
    if document := subject.document:
        yield Fact("Submitted", f"{_when(document.submitted_at)}, by {document.submitted_by}")
        for decision in subject.decisions:
            said = f"{_when(decision.at)}, by {decision.by}\n{decision.reason}"
            yield Fact(decision.verdict.capitalize(), said.strip())
        yield Fact("Approvals needed", str(document.approvals_needed))


def _when(moment: datetime) -> str:
    moment = moment.astimezone(UTC)
    return f"{in_words(moment.date())}, {moment:%H:%M} UTC"
