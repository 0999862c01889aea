"""The class of business that a line's name suggests: one of the segments of the Solvency II standard formula."""

import re

from valuation.margins.standard_formula import SEGMENTS

_NON_PROPORTIONAL = r"non ?prop\w*|np|xol?|xl|excess of loss"
_MOTOR = r"motor|auto|automobile|cars?|vehicles?|fleet|trucks?|\w+auto|kfz"
_MARINE = r"marine|aviation|transport|cargo|mat"
_PROPERTY = r"property|fire|home\w*|household|buildings?|contents|engineering|cat|catastrophe"
_HEALTH = r"medical|health|dental|pmi"
_LIABILITY = r"liability|liab|casualty|indemnity|malpractice|medmal|\w+liab|[deo] o|gl|el|pl|pi"

# The first whose every pattern is in the name.
_SIGNS = (
    ("H4", _NON_PROPORTIONAL, _HEALTH),
    ("11", _NON_PROPORTIONAL, _MARINE),
    ("12", _NON_PROPORTIONAL, _PROPERTY),
    ("10", _NON_PROPORTIONAL),
    ("H3", r"work(er|men)s?( s)? comp\w*|wc|wkcomp"),
    ("1", _MOTOR, rf"{_LIABILITY}|third party|tpl|injury"),
    ("2", _MOTOR, r"damage|other|hull|od"),
    ("2", r"casco|kasko"),
    ("1", rf"{_MOTOR}|mtpl"),
    ("3", _MARINE),
    ("5", _LIABILITY),
    ("4", _PROPERTY),
    ("6", r"credit|surety\w*|bonds?"),
    ("7", r"legal"),
    ("8", r"assistance|travel|breakdown"),
    ("9", r"miscellaneous|misc|financial loss|pecuniary|pet|warranty|business interruption"),
    ("H2", r"income protection|disability|accident|sickness"),
    ("H1", _HEALTH),
)


def proposed_class(name: str) -> str | None:
    words = re.sub(r"[\W_]+", " ", name.casefold())
    for segment, *patterns in _SIGNS:
        if all(re.search(rf"\b({pattern})\b", words) for pattern in patterns):
            return SEGMENTS[segment].name
    return None
