"""What the actuarial terms mean. A page marks those that it uses, and lists them at its foot."""

from collections import ChainMap
from functools import cache

from django.http import HttpRequest
from django.utils.html import format_html

from valuation.margins.methods import all_methods
from valuation.review.movement import steps

_RESERVING = {
    "Origin": "The period in which the claims arose, such as an accident year.",
    "Link ratio": "An origin's cumulative amount at one age ÷ its amount at the age before.",
    "Tail": "The factor for all the development after the triangle's last age.",
    "CDF": "The cumulative development factor: the product of the selected factors from this age on, tail included.",
    "Earned share": "The part of an open origin's exposure that has been earned, and so can have given rise to claims.",
    "ENID loading": "An allowance for events not in the data: the scenarios' effects, weighted by their chances.",
    "Ultimate": "What an origin's claims are expected to cost in all, paid and unpaid.",
    "Case reserve": "What the claims handlers expect still to pay on reported claims: incurred − paid.",
    "IBNR": "Incurred but not reported, or not enough reported: the ultimate − incurred.",
    "Loss ratio": "The ultimate ÷ the premium.",
    "Reserve": "The ultimate less the latest amount in the triangle, before any adjustment.",
    "Best estimate": "The expected future payments, with no margin.",
    "Undiscounted best estimate": "The sum of the expected future payments, with no margin.",
    "Discounted best estimate": "The present value of the expected future payments, at risk-free rates.",
    "Ceded": "The reinsurers' part: gross − net.",
    "Spot rate": "The yearly rate at which one payment, due at that term, is discounted.",
    "Discount factor": "The present value of 1, due at that term.",
}
_UNCERTAINTY = {
    "Mack's standard error": "How far the final cost may fall from the chain ladder's estimate (Mack 1993).",
    "One-year standard error": "How far the estimate may move in the next year alone (Merz and Wüthrich 2008).",
    "Coefficient of variation": "The standard error ÷ the chain ladder's reserve.",
    "Process": "The error from chance in the claims still to be paid.",
    "Sampling error": "How far the figure may move with another seed. More simulations make it smaller.",
    "Bootstrap's standard deviation": "The spread of reserves simulated by resampling the triangle's residuals.",
}
_MARGINS = {
    "Margin": "What is held over the discounted best estimate, as the price of bearing its risk.",
    "Risk margin": "Solvency II's margin: the cost of holding the SCR until the claims have run off.",
    "Technical provisions": "The best estimate + the risk margin, under Solvency II.",
    "SCR": "The solvency capital requirement: the capital that Solvency II asks for against one bad year in 200.",
    "Risk adjustment": "IFRS 17's margin: what the insurer requires for bearing the uncertainty in the claims.",
    "Liability for incurred claims": "The present value of the future cash flows + the risk adjustment, under IFRS 17.",
    "Capital": "What a buyer of the liabilities would hold, over their value, against the risk that they cost more.",
    "Capital ratio": "The capital held at the valuation date ÷ the discounted best estimate.",
    "Reference company": "The notional buyer of the liabilities. It sets the capital ratios and the target return.",
    "Fair value": "The discounted best estimate + the margin.",
    "Fair value factor": "The fair value ÷ the undiscounted best estimate − 1. It is negative where the discount "
    "exceeds the margin.",
    "Implied percentile": "The chance that the fair value is enough: the confidence level that IFRS 17 asks for.",
    "Implied cost of capital": "The yearly charge on the capital that would give the same margin.",
    "Implied spread": "The cut in the discount rate that would give the same margin.",
    "Share of the reserve": "The margin ÷ the discounted best estimate.",
    "TVaR": "Tail value at risk: the mean of the outcomes beyond a percentile.",
    "Undiversified": "The sum of the lines' margins, each with no credit for the others.",
    "Diversification benefit": "What is saved because the lines will not all go wrong together.",
    "Allocated": "The line's share of the total margin, after diversification.",
}
_MOVEMENT = {steps.name_of(label): meaning for label, meaning in steps.MEANINGS.items()}


@cache
def _meanings() -> dict[str, str]:
    methods = {method.name: method.summary for method in all_methods().values()}
    return _RESERVING | _UNCERTAINTY | _MARGINS | _MOVEMENT | methods


def terms_on(request: HttpRequest) -> dict[str, str]:
    """The terms that the page has marked so far, with their meanings."""
    return request.__dict__.setdefault("terms", {})


def own_terms_of(request: HttpRequest) -> dict[str, str]:
    """The meanings that hold on this page alone: a contract's reserve is not a triangle's."""
    return request.__dict__.setdefault("own_terms", {})


def marked(request: HttpRequest, text: str, term: str = "", meaning: str = "") -> str:
    """The text with its help, if it is a term or stands for one. A `term` that is named must be known."""
    known = ChainMap(own_terms_of(request), _meanings())
    meaning = meaning or (known[term] if term else known.get(text, ""))
    if not meaning:
        return text
    terms_on(request)[term or text] = meaning
    return format_html('<span class="term" title="{}">{}</span>', meaning, text)
