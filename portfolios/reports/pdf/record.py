"""Who calculated, submitted and signed a report, and the hashes that bind them."""

from collections.abc import Iterator
from datetime import UTC, datetime

from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.subject import AnySubject
from portfolios.runs.dashboard.basis import Fact
from valuation.periods import in_words


def standing(subject: AnySubject) -> str:
    if subject.submission is None:
        return "A draft of a run. Nothing in it is booked or signed."
    if subject.signed:
        return f"Superseded. {subject.standing.signed}" if subject.successor else subject.standing.signed
    verdict = subject.submission.verdict
    return f"A draft. This submission {f'was {verdict}' if verdict else 'awaits approval'}, and is not signed."


def notices(subject: AnySubject) -> Iterator[Block]:
    if subject.standing.superseded:
        yield blocks.callout("These figures no longer stand", subject.standing.superseded)
    if subject.standing.restated:
        yield blocks.callout("The opening position has been restated", subject.standing.restated)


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
    if subject.successor:
        hashes["Submission that supersedes it"] = subject.successor.hash
    if subject.restated:
        hashes["Opening submission that now stands"] = subject.restated.opening.hash
    yield blocks.facts((Fact(*each) for each in hashes.items()), code=True)
    if subject.signed:
        yield blocks.paragraph(
            "Each approval is bound to the submission's hash, which covers the other hashes. The command “fairvalue "
            "verify” checks them in the audit pack, and calculates the result again from the inputs. This copy cannot "
            "know what is signed after it was made: the site has the newest."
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
    if subject.standing.superseded:
        yield Fact("Superseded", subject.standing.superseded)


def _when(moment: datetime) -> str:
    moment = moment.astimezone(UTC)
    return f"{in_words(moment.date())}, {moment:%H:%M} UTC"
