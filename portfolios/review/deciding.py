"""Approving, returning, withdrawing and commenting on a submission; and a portfolio's rules for that."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.forms import model_to_dict
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit.trail import person, record, writing
from portfolios.books.models import Portfolio, Role
from portfolios.review.independence import has_a_hand_in
from portfolios.review.models import Comment, Decision, Submission, Verdict
from portfolios.review.notices import tell
from portfolios.review.selectors import newer_opening, rules_of
from valuation.errors import InputError
from valuation.periods import in_words
from valuation.review import submission as documents
from valuation.review.pack import SUPERSEDED

_WHO = {Verdict.APPROVED: Role.REVIEWER, Verdict.RETURNED: Role.REVIEWER, Verdict.WITHDRAWN: Role.ACTUARY}


def why_not(user: User, submission: Submission, verdict: Verdict) -> str:
    """Why this person may not give this verdict, or nothing if they may."""
    if not submission.portfolio.members.filter(user=user, role=_WHO[verdict], portfolio__archived=False).exists():
        return (
            f"Only {'an actuary' if verdict == Verdict.WITHDRAWN else 'a reviewer'} of an active portfolio can do that."
        )
    if verdict == Verdict.APPROVED and has_a_hand_in(user, submission):
        return "You submitted this run or edited its inputs, so you cannot approve it."
    return ""


def why_outdated(submission: Submission) -> str:
    """Why its analysis of change can no longer be signed, or nothing if it can."""
    if (opening := newer_opening(submission)) is None:
        return ""
    return (
        f"{opening}, at {in_words(opening.date)}, has been signed since this was submitted, and the analysis of change "
        "must open on it. Return this one: its run can be submitted again as it is."
    )


@writing()
def decide(actor: User, submission: Submission, verdict: Verdict, reason: str = "") -> Decision:
    """With the portfolio locked, so that of two decisions at one moment the second sees the first."""
    portfolio = Portfolio.objects.select_for_update().get(pk=submission.portfolio_id)
    if refusal := why_not(actor, submission, verdict):
        raise PermissionDenied(refusal)
    earlier = list(Decision.objects.filter(submission=submission))
    _require_open(actor, earlier, verdict, reason)
    if verdict == Verdict.APPROVED and (refusal := why_outdated(submission)):
        raise InputError(refusal)
    closes = verdict != Verdict.APPROVED or len(earlier) + 1 >= submission.document.approvals_needed
    now = timezone.now().replace(microsecond=0)
    document = documents.Decision.checked(
        submission_hash=submission.hash, verdict=verdict.value, by=person(actor), at=now, reason=reason.strip()
    )
    decision = submission.decisions.create(
        user=actor, verdict=verdict, closes=closes, made_at=now, document_json=document.canonical_json()
    )
    state = "waiting" if not closes else "signed" if verdict == Verdict.APPROVED else verdict.value
    after = {"state": state, "reason": document.reason, **submission.document.summary, "hash": submission.hash}
    record(
        actor, f"submission.{verdict}", str(submission), portfolio=portfolio, before={"state": "waiting"}, after=after
    )
    if state == "signed":
        _record_supersession(actor, submission)
    tell(
        actor,
        submission,
        "signed" if state == "signed" else verdict.value,
        *(Role if state == "signed" else _WHO.values()),
    )
    return decision


def _record_supersession(actor: User, successor: Submission) -> None:
    if (old := successor.supersedes) and (why := successor.document.supersedes):
        after = {"state": "superseded", "by": str(successor), "reason": why.reason, **old.document.summary}
        record(actor, SUPERSEDED, str(old), portfolio=old.portfolio, before={"state": "signed"}, after=after)


def _require_open(actor: User, earlier: list[Decision], verdict: Verdict, reason: str) -> None:
    if closing := next((each for each in earlier if each.closes), None):
        raise InputError(f"It has already been {closing.verdict} by {closing.document.by}, so nothing was changed.")
    if verdict == Verdict.APPROVED and any(each.user_id == actor.pk for each in earlier):
        raise InputError("You have already approved it. The second approval must be someone else's.")
    if verdict == Verdict.RETURNED and not reason.strip():
        raise InputError("Say why it is returned.")


@writing()
def comment(actor: User, submission: Submission, text: str) -> Comment:
    if submission.portfolio.role == Role.AUDITOR:
        raise PermissionDenied("An auditor reads the thread, and does not write in it.")
    if submission.portfolio.archived:
        raise PermissionDenied("The portfolio is archived, and so read-only. Restore it first.")
    made = submission.comments.create(user=actor, text=text)
    record(actor, "submission.commented", str(submission), portfolio=submission.portfolio, after={"comment": text})
    tell(actor, submission, "commented on", Role.ACTUARY, Role.REVIEWER)
    return made


@writing()
def set_rules(actor: User, portfolio: Portfolio, **chosen: Any) -> None:
    """A submission keeps the rules under which it was made."""
    Portfolio.objects.select_for_update().get(pk=portfolio.pk)
    rules = rules_of(portfolio)
    before = {name: was for name, was in model_to_dict(rules, chosen).items() if was != chosen[name]}
    if before:
        for name in before:
            setattr(rules, name, chosen[name])
        rules.save()
        record(
            actor, "portfolio.rules", str(rules), portfolio=portfolio, before=before, after=model_to_dict(rules, before)
        )
