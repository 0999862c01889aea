"""What headings say about a curve's rates."""

import re
from collections.abc import Sequence

from valuation.reading.vocabulary import Words

SPOT = Words(r"spot|zero|\bzc\b|kassa|comptant|contado")
FORWARD = Words(r"forward|\bfwds?\b|termin(?:zins|satz)|a terme")
PAR = Words(r"\bpar\b(?! (?:an|mat|ech|dur|dev))|swap|(?<!zero.)coupon|to maturity|\bytm\b|redemption")
FACTOR = Words(r"fa[ck]?t?tor|facteur|\bdfs?\b|price|\bpreis|\bprix")
CONTINUOUS = Words(r"continu|\bcont\b|\bcc\b|stetig|force of interest")
COMPOUNDED = {
    2: Words(r"semi.?annual|half.?yearly|halbjahrlich|semestriel|bond.equivalent"),
    4: Words(r"compounded quarterly|quarterly.compound"),
    12: Words(r"compounded monthly|monthly.compound"),
}
REAL = Words(r"\breal\b|\breel|realzins")
SHOCKED = Words(r"shock|stress")
SPREAD = Words(r"spread")
GROWTH = Words(r"accumul|aufzins|capitalisation|\b1 ?\+ ?[irs]\b")
NOT_ANNUAL = Words(r"per (?:month|quarter)|(?:monthly|quarterly) (?:spot |discount |interest )?rates?$")
IN_MONTHS = Words(r"\b(?:in|by|en|per) (?:month|monat|mois|mes[ei]|maand)")
INFLATION = Words(r"inflation")
SHORT_END = Words(r"short.end")
WITH_VA = Words(r"\b(?:with|incl\w*\.?|mit|avec|con|met) (?:the )?(?:va\b|volatilit)")
US_TREASURY = Words(r"\b(?:u\.?s\.?|daily)[ -]treasury|(?:^|\| )treasury[ -]par\b")
BANK_OF_ENGLAND = Words(r"^uk |bank of england")

_CURRENCY = re.compile(r"\b(?:EUR|GBP|USD|CHF|JPY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|ZAR|BRL|CNY|HKD|SGD)\b")


def currency_named(heading: str, titles: Sequence[str]) -> str:
    """The one currency whose code is in the heading or, failing that, in the titles."""
    codes = set(_CURRENCY.findall(heading) or _CURRENCY.findall(" ".join(titles)))
    return codes.pop() if len(codes) == 1 else ""
