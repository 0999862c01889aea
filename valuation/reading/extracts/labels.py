"""What a heading or a value says of a basis, a measure, a currency or a total."""

import re
from collections.abc import Sequence

from valuation.reading import vocabulary
from valuation.reading.grids.titles import line_named
from valuation.reading.records import words
from valuation.reading.records.columns import folded
from valuation.reading.vocabulary import Words, plain

_REINSURANCE = (
    r"(?:reinsur\w*|reassur\w*|rue?ckvers\w*|reasegur\w*|riassicur\w*|herverzeker\w*|ressegur\w*|\br/?i\b|\brv\b)"
)
_OF_OTHER_RECOVERIES = Words(r"(?:net|gross) (?:of|de) (?:salvage|subrog|deduct|commis|tax|vat|recours|s ?& ?s)\w*")
_GROSS = Words(
    r"\bgross|\bgrs\b|\bbrut(?:t?[oa]s?|e?s?)\b|\bbrutto|\blord[oaie]\b|\bg[ew]p\b"
    rf"|(?:before|pre|vor|avant)[ -]{_REINSURANCE}"
)
_NET = Words(
    r"\bnet(?:t?[oa]s?|t?e?s?|ti)\b|\bnetto|\bretained|\bretention|\bliquido\b|\bn[ew]p\b|selbstbehalt|eigene rechnung"
    rf"|(?:after|post|nach|apres)[ -]{_REINSURANCE}"
)
_CEDED = Words(rf"\bced(?:ed?|ee?s?|id[oa]s?|ut[oaie])\b|\bcessions?\b|\bzediert|\boutwards?\b|{_REINSURANCE}")
_INWARDS = Words(r"assumed|accept|inward")
_SHORT_SIDES = {"g": "gross", "b": "gross", "direct": "gross", "n": "net", "c": "ceded", "r": "ceded", "re": "ceded"}

_CLAIM_NUMBERS = Words(r"\bclaims? (?:numbers|nos)\b|^(?:#|no\.?|num) ?(?:claims|reported|closed)|schadenzahl(?:en)?\b")
_CLOSED = Words(r"clos|settled|finali[sz]ed|geschlossen|erledigt|clotur|cerrad|chius|gesloten|encerrad")
_OTHER_COUNT = Words(r"open|offen|ouvert|abiert|\bnil\b|polic|vertr|contra|risk|frequen|paid|payment|outstanding|ibn")
_NO_CASE_RESERVE = Words(r"ibn|bulk|unearned|\bupr\b|\bulae|total reserve")
_NO_PREMIUM = Words(r"unearned|\bupr\b|exposure|exposi|esposiz|reinstat|reserve")
_RESERVE_ITSELF = Words(r"outstanding|\bo/s\b|reserves?\b|not (?:yet )?(?:settled|paid)")
_SHORT_MEASURES = {"pd": "paid", "oslr": "outstanding", "ocr": "outstanding"}

_USUAL = Words(
    r"^\W*(?:gross|net|ceded|retained|brutto|netto|brut|r/?i|earned|premiums?|counts?|numbers?|closed|settled|case"
    r"|outstanding|reserves?|paid|incurred|claims?|(?:19|20)\d\d-?[qh]\d|[qh]\d(?:-?\d+)?)\W*$"
)
_TOTAL = re.compile(
    r"(?:grand |sub-? ?|overall )?(?:totals?|totale?|totaal|sum|summe|gesamt\w*|insgesamt|overall|alle?|tou(?:s|tes))"
    r"(?:[ -](?:all|of all|general))?(?: (?:lines?|lobs?|class\w*|segments?|regions?|business|portfolio|company"
    r"|currencies|sparten|branches)(?: of business)?)?:?"
)
_CURRENCIES = {
    name: code
    for code, names in {
        "EUR": "€|euro|euros",
        "GBP": "£|sterling|stg|pound sterling|pounds sterling|british pound|british pounds",
        "USD": "us$|us dollar|us dollars|u.s. dollar",
        "CHF": "sfr|swiss franc|swiss francs",
        "CAD": "ca$|canadian dollar|canadian dollars",
        "AUD": "a$|au$|australian dollar|australian dollars",
        "JPY": "yen|japanese yen",
    }.items()
    for name in names.split("|")
}
_CURRENCY_IN_TEXT = re.compile(r"[€£]|(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])")

BARE_REPORTED = Words(r"^(?:claims )?(?:reported|notified)(?: claims)?(?: (?:in|to) .*)?$")
SHORT_INCURRED = Words(r"\binc\b")
WRITTEN = Words(r"written|\b[gn]wp\b|gebucht|\bemis|emitid|suscrit")
SIDE_HEADING = Words(rf"^(?:basis|base|view|perspective|sicht)$|gross.{{1,6}}net|brut.{{1,6}}net|^{_REINSURANCE}")
CURRENCY_HEADING = Words(r"currency|\bccy\b|\bcurr?\b|wa?e?hrung|devise|moneda|moeda|\bvaluta\b|divisa")
LINE_HEADING = Words(r"\bline|\blob\b|class|sparte|^branche\b|zweig|\bramo|\blinea|reserving")
UNIT_HEADING = Words(r"^(?:amounts? )?(?:units?|scal(?:e|ing)|multiplier|einheit|unite)$")
VIEW_HEADING = Words(r"scenario|version|\brun\b|snapshot|extract|date|type|kind|measure|metric|basis|gaap|status")
PART_HEADING = Words(
    r"regio|countr|territor|\bstate\b|provinc|\bland\b|\bpays\b|\bpais\b|\bzone|\barea\b|gebiet|office|channel|kanal"
    r"|canal|broker|\bagen[tc]|distribution|peril|cause|claim (?:type|size)|head of damage"
)


def side_named(text: str) -> str:
    """Gross, net, ceded or nothing. “Net of reinsurance” is net, and “net of salvage” says nothing."""
    text = _OF_OTHER_RECOVERIES.removed_from(text)
    gross, net = _GROSS.found_in(text), _NET.found_in(text)
    if gross or net:
        return "" if gross and net else "gross" if gross else "net"
    return "ceded" if _CEDED.found_in(text) and not _INWARDS.found_in(text) else ""


def side_in_title(text: str) -> str:
    """A title or a line's name may speak of reinsurance that is assumed, or of a reinsurer."""
    side = side_named(text)
    beside = without_side_or_measure(_CEDED.removed_from(text))
    return "" if side == "ceded" and re.search(r"[a-z]{3}", beside) and "ced" not in plain(text) else side


def line_in(titles: Sequence[str], sheet: str) -> str:
    """What the nearest title, or the sheet's name, says besides the basis, the measure and the date."""
    *titles, sheet = map(without_side_or_measure, (*titles, sheet))
    return line_named(titles, sheet)


def without_side_or_measure(text: str) -> str:
    text = re.sub(r"(?i)\b(net|gross) of \w+", r"\1", text)
    return " ".join(word for word in re.split(r"[\s_]+", text) if not _USUAL.found_in(word))


def without_side(name: str) -> str:
    bare = re.sub(r"(?i)(?<![^\W_])(?:gross|net|ceded|retained|brutto|netto|brut)(?: of \w+)?(?![^\W_])", "", name)
    return " ".join(bare.replace("()", "").split()).strip(" -–_,:/|")


def side_of_value(text: str) -> str:
    return side_named(text) or _SHORT_SIDES.get(plain(text), "")


def measure_named(text: str) -> str:
    """One of the measures, "amount" for money of no stated kind, "ignore" for other figures, or nothing."""
    figure = words.figure_named(text)
    if figure == "count" or _CLAIM_NUMBERS.found_in(text):
        if _CLOSED.found_in(text):
            return "closed_count"
        return "ignore" if _OTHER_COUNT.found_in(text) else "reported_count"
    if figure == "derived":
        return "ignore"
    if figure == "premium":
        return "ignore" if _NO_PREMIUM.found_in(text) else "premium"
    if vocabulary.PAID_PLUS_RESERVES.found_in(text):
        return "incurred"
    if figure == "reserve" or (figure == "incurred" and _is_reported_reserve(text)):
        return "ignore" if _NO_CASE_RESERVE.found_in(text) else "outstanding"
    if figure in ("paid", "incurred"):
        return figure
    if figure == "amount" and re.search(r"\bpd\b", plain(text)):
        return "paid"
    if words.NO_PAYMENT.found_in(text):
        return "paid" if side_named(text) == "ceded" else "ignore"
    return _SHORT_MEASURES.get(plain(text), "amount" if figure == "amount" else "")


def stated_measure(text: str) -> str:
    measure = measure_named(text)
    return "" if measure == "amount" else measure


def _is_reported_reserve(text: str) -> bool:
    return _RESERVE_ITSELF.found_in(text) and not re.search(r"incur|incl|paid ", plain(text))


def currency_named(value: str) -> str:
    """The code of a currency, or nothing: a bare $ or kr could be several."""
    name = folded(value)
    return _CURRENCIES.get(name, name.upper() if re.fullmatch("[a-z]{3}", name) else "")


def currency_in(text: str) -> str:
    """The one currency that a heading such as “Paid (EUR)” names."""
    named = {currency_named(each) for each in _CURRENCY_IN_TEXT.findall(text) if is_currency(each)}
    return named.pop() if len(named) == 1 else ""


def is_currency(value: str) -> bool:
    return re.fullmatch(vocabulary.CURRENCIES, value) is not None


def is_total(value: str) -> bool:
    """“Total” and “All lines” are; “Motor total loss” is not."""
    return _TOTAL.fullmatch(plain(value)) is not None


def origins_named(text: str) -> str:
    if words.CONTRACT.found_in(text):
        return "underwriting"
    return "accident" if re.match(r"accident|ay\b|occurrence", plain(text)) else ""
