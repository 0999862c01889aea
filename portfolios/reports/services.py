"""Making reports, storing the signed ones, and recording each download."""

import hashlib
from collections.abc import Callable

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.reports import sources
from portfolios.reports.models import Kind, Report
from portfolios.reports.pdf.report import pdf_of
from portfolios.reports.subject import AnySubject, ContractSubject, Subject
from portfolios.review.models import Submission
from valuation.review import pack


def download(actor: User, subject: AnySubject, kind: Kind) -> bytes:
    """Only a signed submission has an audit pack. Raises `InputError` if that would be too large."""
    submission = subject.submission
    content = _stored(actor, subject, submission, kind) if submission and subject.signed else _made(subject, kind)
    _record_download(actor, subject, kind, content)
    return content


def download_stored(actor: User, subject: AnySubject, report: Report) -> bytes:
    _record_download(actor, subject, Kind(report.kind), content := bytes(report.content))
    return content


@trail.writing()
def _record_download(actor: User, subject: AnySubject, kind: Kind, content: bytes) -> None:
    what = f"{kind.label} of {str(subject.submission or subject.run).lower()}"
    after = {"sha256": hashlib.sha256(content).hexdigest(), "signed": subject.signed}
    trail.record(actor, "report.downloaded", what, portfolio=subject.portfolio, after=after)


def _made(subject: AnySubject, kind: Kind) -> bytes:
    if kind == Kind.PDF:
        return pdf_of(subject)
    from portfolios.reports.workbook.book import workbook_of
    from portfolios.reports.workbook.contract import contract_workbook

    if isinstance(subject, ContractSubject):
        return contract_workbook(subject)
    assert isinstance(subject, Subject), "A subject is a contract or a portfolio's reserves."
    run = subject.run
    return workbook_of(
        run.inputs,
        run.result,
        subject.document,
        portfolio=subject.portfolio.name,
        run_number=run.number,
        decimals=subject.decimals,
        standing=subject.standing,
        scenarios=subject.scenarios,
        restated=subject.restated_contents,
    )


def _stored(actor: User, subject: AnySubject, submission: Submission, kind: Kind) -> bytes:
    """The slow part is done outside the lock. Of two first downloads, both get what the quicker one stores."""
    stored = Report.objects.filter(submission=submission, kind=kind, edition=subject.edition)
    if not stored.exists():
        finish = _prepared(actor, subject, submission, kind)
        with trail.writing():
            if not stored.exists():
                Report.objects.create(submission=submission, kind=kind, edition=subject.edition, content=finish())
    return bytes(stored.get().content)


def _prepared(actor: User, subject: AnySubject, submission: Submission, kind: Kind) -> Callable[[], bytes]:
    if kind != Kind.PACK:
        content = _made(subject, kind)
        return lambda: content
    files = {
        pack.PDF: _stored(actor, subject, submission, Kind.PDF),
        pack.WORKBOOK: _stored(actor, subject, submission, Kind.WORKBOOK),
        **sources.signed_documents(submission),
        **sources.opening_documents(submission),
        **sources.superseded_notice(subject.standing),
        **sources.scenario_inputs(subject.runs_beside),
        **sources.originals(subject.run),
    }
    packer = pack.Packer(files, subject.decisions[-1].at)

    def sealed() -> bytes:
        what = f"{kind.label} of {str(submission).lower()}"
        trail.record(actor, pack.SEALED, what, portfolio=subject.portfolio, after={"files": packer.hashes})
        return packer.closed_with(trail.entries_for(subject.portfolio))

    return sealed
