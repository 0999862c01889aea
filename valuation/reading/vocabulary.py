"""Every word that the reader knows, in English, German, French, Spanish, Italian, Dutch and Portuguese.

Patterns are matched against `plain` text: lower case, without accents.
"""

import re
import unicodedata


def plain(text: str) -> str:
    if not text.isascii():
        text = "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text).casefold().split())


class Words:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern

    def found_in(self, text: str) -> bool:
        return re.search(self.pattern, plain(text)) is not None

    def removed_from(self, text: str) -> str:
        return re.sub(self.pattern, " ", plain(text))


CUMULATIVE = Words(r"[ck]umul|\bcum\b|\bkum\b")
INCREMENTAL = Words(
    r"in[ck]rement|\bincr\b|zuwachs|(?:\b(?:non|not|no|nao|nicht|niet)[ -]?|\b(?:de|des|dis|ent|un))(?:ge|ac?)?[ck]umul"
)
PAID = Words(
    r"\bpaid|payment|zahlung|zahlt|\bpaye|paiement|reglement|\bregle|\bpag(?:o|ad|at|ament)|betaald|betaling|uitkering"
)
INCURRED = Words(
    r"incurred|reported|aufwand|aufwendung|gemeldet|\bcharges?\b|encouru|incurrid|incorrid|\bonere?\b|denunciat"
    r"|schadelast|gemeld|reportad"
)
# Phrases in which "incurred" or "reported" names a date or a reserve, and not the amounts.
NO_MEASURE = Words(
    r"incurred but not (?:enough )?reported|(?:incurred|reported) (?:year|quarter|month|date|period)"
    r"|(?:year|quarter|month|date|period)s? (?:incurred|reported)|as reported"
)
PREMIUM = Words(r"premi|pra?emie|pramie|\bprim[ae]s?\b|beitrag|exposure|exposi|esposiz|cotisation|\b[gn]?[ew]p\b")
TOTAL = Words(r"total|\bsum\b|summe|gesamt|somme|\bsuma\b|somma|totaal|\bso?ma\b|\bsom\b|^all$")
DERIVED = Words(
    r"fa[ck]?t?tor|facteur|coef|\b[lc]df|\bata\b|age.to.age|link|ratio|quote|average|\bavg|mean|median|weighted|selected"
    r"|mittel|schnitt|moyenne|media|medio|gemiddeld|\bult|latest|current|diagonal|reserv|riserv|provision|ibnr|tail"
    r"|sigma|varian|%"
)
PRIOR = Words(r"prior|earlier|before|\bpre\b|vorjahr|fruher|\bvor\b|anterieur|avant|anterior|precedent|eerder|^[<≤]")
ORIGIN = Words(
    r"accident|origi|underwriting|policy|occurr|loss|incurred|\b[au]w?y\b|anfall|schaden|zeichnung|ereignis|survenance"
    r"|souscription|ocurrencia|ocorrencia|accadimento|generazione|avvenimento|schade|ongeval|sinistr|siniestr"
)
DEVELOPMENT = Words(
    r"\bdev|\bages?\b|\blag|delay|maturity|abwicklung|entwicklung|deroul|desarrollo|sviluppo|ontwikkel|afwikkel|desenvolv"
)
UNITS = {
    1: Words(r"month|\bmths?\b|\bmos?\b|monat|\bmois|\bmes(?:es|e|i)?\b|maand|\d ?m\b|^m ?\d"),
    3: Words(r"quart|\bqtr|trimest|kwarta|\d ?q\b|^q ?\d"),
    6: Words(r"half|halbjahr|semest"),
    12: Words(r"year|\byrs?\b|jahr|\bann[eio]|\ban(?:s|os?)?\b|jaar|jaren|\d ?y\b|^y ?\d"),
}
DAYS = Words(
    r"\bdays?\b|\btage?n?\b|\bjours?\b|\bdias?\b|giorn|\bdagen\b|week|woche|semaine|semana|settiman|\d ?[dw]\b"
)
PERCENT = Words(r"%|per ?cent|\bpct\b|prozent|pour ?cent|por ?cien|por ?cent|procent")
BASIS_POINTS = Words(r"\bbps?\b|basis ?p[ou]|points? de base")
RATE = Words(r"rate|spot|yield|zins|taux|tasa|tipo|tass[oi]|rente|taxa|%")
TERM = Words(r"term|maturit|tenor|laufzeit|echeance|duree|plazo|scadenza|looptijd|prazo")

QUARTER = r"(?:q|t|k|qtr|kw|quarter|quartal|trim|trimestre|kwartaal)"
HALF = r"(?:h|s|hy|hj|half|halbjahr|sem|semester|semestre|halfjaar)"
ORDINAL = r"(?:st|nd|rd|th|er|eme|e|o|°)?"
YEAR_PREFIX = r"(?:[acfpuy]y|uwy?|yoa|[asgz]j)"
MONTHS = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
CURRENCIES = (
    r"(?:US|AU|CA|NZ|HK|[ACRS])?\$|[£€¥₹₩₽₪₺₦¤￥]|EUR|USD|GBP|CHF|JPY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|ZAR|BRL|MXN|INR|CNY"
    r"|S?Fr\.?|[Kk]r\.?|Rs\.?|zł|Kč"
)
NOT_AVAILABLE = frozenset(
    {"na", "n/a", "#n/a", "n.a.", "n.a", "<na>", "null", "none", "#nv", "#n/d", "n/d", "n.d.", "#n/b", "k.a.", "n.v.t."}
    | {".", "..", "...", "…"}
)


def month_named(word: str) -> int | None:
    matches = [number for number, names in enumerate(MONTHS, 1) if any(name.startswith(word) for name in names.split())]
    return matches[0] if len(word) >= 3 and len(matches) == 1 else None
