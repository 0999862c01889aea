"""`fairvalue verify`: an audit pack's integrity and re-performance, with no server or database."""

import argparse
from datetime import datetime
from pathlib import Path

from fairvalue_site.command.output import print_remarks, printable
from valuation.errors import InputError
from valuation.formatting import number
from valuation.periods import in_words
from valuation.review.submission import AnySubmission, Submission
from valuation.review.verifying.comparing import EXACT, SIMULATED
from valuation.review.verifying.standing import Superseded
from valuation.review.verifying.verification import Finding, Verification, verify

_MOST_REMARKS = 25


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("pack", type=Path, metavar="PACK.zip", help="the audit pack, as it was downloaded")
    parser.add_argument("--all", action="store_true", help=f"list every fault, not the first {_MOST_REMARKS}")


def run(arguments: argparse.Namespace) -> int:
    try:
        with arguments.pack.open("rb") as file:
            found = verify(file)
    except OSError as error:
        raise InputError(f"{arguments.pack} cannot be read: {error.strerror}.") from error
    if found.submission:
        _print_submission(found.submission)
    print(f"Submission hash: {found.submission_hash or 'none'}")
    if entry := found.last_entry:
        print_remarks(f"Trail, entry {entry['number']}", [entry["hash"]])
        _print_standing(found, datetime.fromisoformat(entry["at"]))
    print()
    _print_finding("Integrity", found.integrity, arguments.all)
    _print_finding("Re-performance", found.reperformance, arguments.all)
    print(f"\nTolerance: none on hashes; relative {EXACT:g} on figures, and {SIMULATED:g} on simulated ones.")
    verified = "Verified, but SUPERSEDED: these figures no longer stand." if found.superseded else "Verified."
    print(f"{verified} Compare the hashes above with the site's." if found.holds else "NOT VERIFIED.")
    return 0 if found.holds else 1


def _print_standing(found: Verification, packed_at: datetime) -> None:
    if found.superseded:
        print_remarks("Standing", [f"SUPERSEDED {_when_and_by_what(found.superseded)}"])
    else:
        stood = f"It stood when this pack was made, on {_when(packed_at)}."
        print_remarks("Standing", [f"{stood} A pack cannot know whether it has been superseded since: see the site."])
    if found.opening_superseded:
        opening = "The submission from which its analysis of change opens was superseded"
        print_remarks("Opening", [f"{opening} {_when_and_by_what(found.opening_superseded)}"])


def _when_and_by_what(event: Superseded) -> str:
    reason = f" The reason given: {event.reason}" if event.reason else ""
    return f"on {_when(event.at)}, by {event.by.lower()}, which {event.approver} approved.{reason}"


def _when(moment: datetime) -> str:
    return f"{in_words(moment)}, {moment:%H:%M} UTC"


def _print_submission(submission: AnySubmission) -> None:
    decimals = min(max(submission.decimals, 0), 9)
    print_remarks(
        f"Submission {submission.number}", [f"{submission.portfolio} at {in_words(submission.valuation_date)}"]
    )
    if isinstance(submission, Submission):
        for basis in submission.bases:
            margin = basis.booking
            how = f"an override of {number(margin.calculated, decimals)} " if margin.override else ""
            side = "net" if margin.net else "gross"
            print_remarks(basis.name or "Margin", [f"{number(margin.amount, decimals)} {side}, {how}by {margin.label}"])
        return
    booking = submission.booking
    how = f"an override of {number(booking.calculated, decimals)} " if booking.override else ""
    amount = number(booking.amount, decimals)
    print_remarks("Contract", [submission.contract])
    print_remarks("Booked", [f"{booking.label} of {amount}, {how}by the method {booking.method}"])


def _print_finding(question: str, finding: Finding, everything: bool) -> None:
    print(f"{question}: {finding.outcome if finding.outcome == 'holds' else finding.outcome.upper()}")
    shown = finding.remarks if everything else finding.remarks[:_MOST_REMARKS]
    for remark in shown:
        print(printable(f"  {remark}"))
    if left := len(finding.remarks) - len(shown):
        print(f"  And {left:,} more, which --all lists.")
