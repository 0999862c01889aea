"""The one thing to do next in a close, for the person who is looking at it."""

from dataclasses import dataclass
from typing import Literal

from django.template.defaultfilters import pluralize
from django.urls import reverse

from portfolios.accounts.models import User
from portfolios.books.models import Role
from portfolios.close.state import Close
from portfolios.review.deciding import why_not
from portfolios.review.models import Submission, Verdict
from portfolios.runs.models import Run
from portfolios.runs.requirements import basis_link, foreign_lines
from valuation.formatting import listed, percent
from valuation.periods import in_words

Code = Literal[
    "import",
    "enter_data",
    "exchange_rates",
    "take_newer_data",
    "settle",
    "calculate",
    "calculating",
    "add_reviewer",
    "submit",
    "review",
    "wait",
    "next_quarter",
    "open_latest",
    "download",
    "none",
]


@dataclass(frozen=True)
class Step:
    """`action` labels the control, if there is one. It is a link to `address`, or a form that `posts` there."""

    code: Code
    title: str
    text: str
    action: str = ""
    address: str = ""
    posts: bool = False


def next_step(close: Close, user: User) -> Step:
    if close.under_way:
        return Step(
            "calculating", "Calculating", "The figures appear here when they are ready. You can leave the page."
        )
    if close.portfolio.editable:
        return _of_actuary(close)
    waiting, signed = close.in_state("waiting"), close.in_state("signed")
    if waiting and close.portfolio.role == Role.REVIEWER and not close.portfolio.archived:
        return _of_reviewer(waiting, user)
    if signed:
        text = f"{signed} stands for this date. Its page has the report, the workbook and the audit pack."
        return Step("download", "Signed", text, "Open the reports", signed.get_absolute_url())
    if close.portfolio.archived:
        return Step("none", "The portfolio is archived", "Nothing can change until an actuary restores it.")
    if waiting:
        return _waiting(waiting)
    return Step("wait", "With the actuaries", "Nothing is waiting for review at this date, and nothing is signed.")


def stages(close: Close) -> dict[str, bool]:
    """Whether each is done."""
    state = close.submission.state if close.submission else ""
    return {
        "Data in": close.has_data,
        "Calculated": not close.under_way and (bool(state) or close.is_calculated),
        "Submitted": bool(state),
        "Signed": state == "signed",
    }


def _of_reviewer(waiting: Submission, user: User) -> Step:
    if waiting.decisions.filter(user=user).exists():
        return _waiting(waiting, "You have approved it, and it needs another reviewer's approval.")
    if refusal := why_not(user, waiting, Verdict.APPROVED):
        return _waiting(waiting, refusal)
    text = f"{waiting.document.submitted_by} has submitted it. Approve it, or return it with comments."
    return Step("review", f"Review {str(waiting).lower()}", text, "Review", waiting.get_absolute_url())


def _waiting(waiting: Submission, text: str = "") -> Step:
    text = text or f"{waiting} is with the reviewers."
    return Step("wait", "Waiting for review", text, "Open the submission", waiting.get_absolute_url())


def _of_actuary(close: Close) -> Step:
    waiting = close.in_state("waiting")
    if waiting and waiting != close.submission:
        return _waiting(waiting, f"{waiting} is of an earlier run. Withdraw it if you mean to submit these figures.")
    if waiting:
        return _for_reviewers(close, waiting)
    if close.submission:
        return _after_signing(close)
    if not close.has_data:
        return _first_data(close)
    if close.offers and (close.is_corrected or not (close.later or close.later_data or close.in_state("signed"))):
        return _take_newer_data(
            close, "Take the newer data", "The portfolio has changed since this valuation was made."
        )
    if close.problems:
        return _settle(close)
    return _submit(close, close.run) if close.run and close.is_calculated else _calculate(close)


def _first_data(close: Close) -> Step:
    lines = [stored for stored in close.lines if not stored.line.archived]
    if lines and not any(stored.has_triangles for stored in lines):
        text, address = f"“{lines[0].line}” has no amounts yet.", reverse("books:line", args=[lines[0].line_id])
        return Step("enter_data", "Enter the amounts", text, "Enter the amounts", address)
    text = "One file can fill every line: gross and net, paid, incurred, counts and premium."
    return Step("import", "Import the claims data", text, "Import", _import(close))


def _settle(close: Close) -> Step:
    valuation, first = close.valuation, close.problems[0]
    foreign = foreign_lines(valuation, [stored for stored in close.lines if stored.is_valued])
    if lacking := [currency for currency in foreign if currency not in valuation.exchange_rates]:
        names = [f"“{stored.line}”" for currency in lacking for stored in foreign[currency]]
        rate = f"closing rate{pluralize(lacking)} from {listed(lacking)} to {valuation.currency}"
        text = f"Give the {rate} at {in_words(valuation.date)}, for {listed(names, 3)}, and choose the yield curves."
        address = basis_link(valuation, "rates")
        return Step("exchange_rates", "Give the exchange rates", text, "Set rates and curves", address)
    return Step("settle", "Settle this before you calculate", first.text, "Settle it", first.link)


def _for_reviewers(close: Close, waiting: Submission) -> Step:
    reviewers = close.portfolio.members.filter(role=Role.REVIEWER, user__is_active=True).select_related("user")
    if len(reviewers) < (needed := waiting.document.approvals_needed):
        text = f"{waiting} needs {needed} approval{pluralize(needed)}, and the portfolio has too few reviewers."
        members = reverse("books:members", args=[close.portfolio.pk])
        return Step("add_reviewer", "Add a reviewer", text, "Add a reviewer", members)
    approved = set(waiting.decisions.values_list("user", flat=True))
    names = [str(each.user) for each in reviewers if each.user_id not in approved]
    return _waiting(waiting, f"{waiting} is with {listed(names)}.")


def _after_signing(close: Close) -> Step:
    if later := close.later:
        text, address = (
            f"The latest valuation is at {in_words(later.date)}.",
            reverse("close:valuation", args=[later.pk]),
        )
        return Step("open_latest", "This date is signed", text, "Open the latest", address)
    if close.later_data:
        text = f"The data at {in_words(close.later_data)} are in. The signed selections are carried forward."
        address = reverse("runs:next_quarter", args=[close.portfolio.pk])
        return Step("next_quarter", "Start the next quarter", text, "Next quarter", address)
    if close.is_corrected:
        text = "The data for this date have been corrected since it was signed. What is signed stands until superseded."
        return _take_newer_data(close, "Restate on the corrected data", text)
    if not any(stored.is_valued and stored.has_triangles for stored in close.lines):
        text = "This date is signed. The next valuation takes its choices, and then each line's new amount."
        address = reverse("runs:next_quarter", args=[close.portfolio.pk])
        return Step("next_quarter", "Start the next quarter", text, "Next quarter", address)
    text = "This date is signed. The next file goes where the last one went."
    return Step("import", "Import the next quarter's data", text, "Import", _import(close))


def _take_newer_data(close: Close, title: str, text: str) -> Step:
    address = reverse("close:newer_data", args=[close.valuation.pk])
    return Step("take_newer_data", title, text, "Take the newer data", address, posts=True)


def _calculate(close: Close) -> Step:
    valuation, last = close.valuation, close.last_requested
    if valuation.pk:
        address = reverse("runs:calculate", args=[valuation.pk])
    else:
        address = reverse("runs:calculate_portfolio", args=[valuation.portfolio_id])
    if last and last.state != Run.State.FINISHED:
        title, text = f"{last} {'failed' if last.state == Run.State.FAILED else 'was cancelled'}", last.error
    elif close.run:
        title, text = "Calculate again", f"The data or the choices have changed since {str(close.run).lower()}."
    else:
        curve = f"“{valuation.curve}”" if valuation.curve else f"a flat rate of {percent(valuation.flat_rate, 2)}"
        title, text = "Ready to calculate", f"The lines will be valued at {in_words(valuation.date)}, on {curve}."
    return Step("calculate", title, text, "Calculate", address, posts=True)


def _submit(close: Close, run: Run) -> Step:
    booked = {basis.name for basis in close.now.bases} if close.now else set()
    if names := [basis.name for basis in run.inputs.bases if basis.name not in booked]:
        text = f"The margin for {listed(names)} has no value, so it cannot be booked. The warnings say why."
        address = reverse("runs:basis", args=[close.valuation.pk], fragment="bases")
        return Step("settle", "Settle this before you submit", text, "Change the basis", address)
    last = close.submissions[0] if close.submissions else None
    if last and last.state == "returned":
        decision = last.decisions.get(closes=True).document
        title, text = f"{last} was returned", f"{decision.by}: “{decision.reason}”"
    elif signed := close.in_state("signed"):
        title, text = "Submit the restatement", f"Once approved, these figures will supersede {str(signed).lower()}."
    else:
        title, text = "Submit for review", "Look over the figures, give your rationale, and send them to the reviewers."
    return Step("submit", title, text, "Submit for review", reverse("review:submit", args=[run.pk]))


def _import(close: Close) -> str:
    return reverse("imports:new", args=[close.portfolio.pk])
