"""The steps of an analysis of change: the labels under which they are stored, and what they are called and mean."""

from datetime import date

from valuation.periods import months_ended

EXPECTED = "Expected payments and release"
UNWINDING = "Unwinding of the discount"
EXPERIENCE = "Actual against expected"
RE_ESTIMATION = "Re-estimation"
NEW_ORIGINS = "New origins"
CURVE = "Curve"
BASIS = "Capital and method"
OVERRIDES = "Overrides"
ENGINE = "Engine version"
TIMING = "Payment pattern"
ADJUSTMENTS = "Loadings and reinsurance terms"
EXCHANGE = "Exchange rates"
LINES = "Lines added or dropped"
SIDE = "Between gross and net"
NEW_BASIS = "New reporting basis"
UNEXPLAINED = "Unexplained"

# As they are stored. Programs rely on the labels and places of the first nine.
LABELS = (
    *(EXPECTED, UNWINDING, EXPERIENCE, RE_ESTIMATION, NEW_ORIGINS, CURVE, BASIS, OVERRIDES, ENGINE),
    *(TIMING, ADJUSTMENTS, EXCHANGE, LINES, SIDE, NEW_BASIS, UNEXPLAINED),
)

# The steps that change the payments once they have been rolled forward, in the order in which they are worked.
AFTER_UNWINDING = (EXPERIENCE, RE_ESTIMATION, TIMING, LINES, NEW_ORIGINS, ADJUSTMENTS)

_RENAMED = {
    EXPERIENCE: "Payments against expected",
    RE_ESTIMATION: "Prior-year development",
    NEW_ORIGINS: "New claims",
    BASIS: "Capital, uncertainty and method",
}

# In the order in which they are shown.
MEANINGS = {
    SIDE: "The opening was booked gross and the closing is net, or the other way round.",
    ENGINE: "What this version of Fairvalue makes of the same inputs, less what the earlier version made of them.",
    EXPECTED: "The payments that the opening position expected in the period, and the margin that they free.",
    UNWINDING: "Interest for the period, at the opening curve.",
    EXPERIENCE: "Actual payments on the earlier claims in place of the expected. Paying more lowers the reserve.",
    RE_ESTIMATION: "The change in the ultimate cost of the claims that had been incurred at the opening.",
    TIMING: "The change in when the earlier claims are expected to be paid.",
    NEW_ORIGINS: "What is unpaid on the claims incurred in the period, in new and part-earned origins.",
    ADJUSTMENTS: "Changes in future inflation, loadings, handling expenses, the share ceded and bad debt.",
    CURVE: "The closing yield curve in place of the one that the opening curve implied.",
    BASIS: "The closing capital, margin method, correlation and distribution in place of the opening ones.",
    EXCHANGE: "The closing position at the closing exchange rates, less the same at the opening rates.",
    LINES: "A line or an earlier origin that only one of the two valuations has.",
    NEW_BASIS: "The whole margin of a reporting basis on which nothing was signed at the opening.",
    OVERRIDES: "The closing override less the opening one.",
    UNEXPLAINED: "What the other steps leave of the change. It should be zero, and a check fails if it is not.",
}


def name_of(label: str) -> str:
    """What pages and reports call the step that is stored under this label."""
    return _RENAMED.get(label, label)


def years_between(opening: date, closing: date) -> float:
    return (months_ended(closing) - months_ended(opening)) / 12
