"""Every word that the reader knows, in English, German, French, Spanish, Italian, Dutch and Portuguese, and the
chief ones in the Nordic languages, Polish, Turkish, Russian, Chinese and Japanese.

Patterns are matched against `plain` text: lower case, without accents.
"""

import re
import unicodedata
from functools import lru_cache


def plain(text: str) -> str:
    if not text.isascii():
        text = "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text).casefold().split())


class Words:
    """Answers are remembered, because each of a file's triangles asks about the same headings."""

    def __init__(self, pattern: str) -> None:
        self.pattern = pattern
        self.found_in = lru_cache(maxsize=256)(self._found_in)
        self.removed_from = lru_cache(maxsize=256)(self._removed_from)

    def _found_in(self, text: str) -> bool:
        return re.search(self.pattern, plain(text)) is not None

    def _removed_from(self, text: str) -> str:
        return re.sub(self.pattern, " ", plain(text))


CUMULATIVE = Words(r"[ck]umul|\bcum\b|\bkum\b|накоп|кумул|нараста|累[计計積]")
INCREMENTAL = Words(
    r"in[ck]rement|\bincr\b|zuwachs|przyrost|инкремент|增量|単年"
    r"|(?:\b(?:non|not|no|nao|nicht|niet|nie|ikke|icke)[ -]?|\b(?:de|des|dis|ent|un))(?:ge|a[ck]{0,2}|s)?[ck]umul"
)
_PAYMENTS = r"(?:payments?|pay-?outs?|settlements|\w*zahlungen|paiements|reglements|pagos?|pagament\w+|betalingen)"
_A_PERIOD = (
    r"(?:(?:development|calendar|financial|dev\.?) )?(?:year|quarter|month|period)\b"
    r"(?! ?\d| end| of (?:acc|occ|loss|orig|und))"
)
# Wording that suggests increments, though people also put it over totals to date.
PER_PERIOD = Words(
    rf"\b(?:annual|yearly|quarterly|monthly|periodic|calendar.year|jahrliche|jaarlijkse) (?:\w+ )?{_PAYMENTS}"
    rf"|{_PAYMENTS}(?: \w+ \w+)? (?:ann?u[aei]|trimestr|mens[ui]|de l.(?:annee|exercice)|de[lo] (?:ano|ej|ex))"
    rf"|\b(?:in|during|within|for) (?:the |each |that |every )?{_A_PERIOD}|\b(?:per|(?<!of )(?<!to )each) {_A_PERIOD}"
    r"|\bin-(?:year|period)|\bmovements?\b|\bmvmt|\bmouvement|\bmovimi?ent|\bbewegung|\bveranderung|\bmutatie"
    r"|\bchanges? in\b|cash ?flows?$|\bflux\b|\bflujo|\bflussi\b|\bper (?:annum|jaar)|\bjahreszahlung"
    r"|\b(?:pro|je|im) (?:(?:abwicklungs|kalender|geschafts)?jahr|quartal|periode)\b|\bnell.anno"
    r"|\b(?:dans|au cours de|durant) l.(?:annee|exercice)|\b(?:en el|durante el|no) (?:ano|periodo|ejercicio)\b"
)
YEAR_TO_DATE = Words(r"\bytd\b|year.to.date")
PAID = Words(
    r"\bpaid|payment|zahlung|zahlt|\bpaye|paiement|reglement|\bregle|\bpag(?:o|ad|at|ament)|betaald|betaling|uitkering"
    r"|betal[tdn]|maksetu|wyp[lł]a[ct]|odenen|оплач|выплат|已决|已付|支払"
)
INCURRED = Words(
    r"incurred|reported|aufwand|aufwendung|gemeldet|\bcharges?\b|encouru|incurrid|incorrid|\bonere?\b|denunciat"
    r"|\binc(?:r|ur+)?d\b|\bincur\b|avisad|ocurrid|cost[oi] de[il]|estimate of (?:ultimate|cumulative)"
    r"|\brptd?\b|schadelast|gemeld|reportad|rapporter|inntruf|intraff|zg[lł]oszon"
    r"|gerceklesen|заявлен|понесен|已报|已发生|発生保険金"
)
PAID_PLUS_RESERVES = Words(
    r"(?:paid|payments?|paiements?|reglements?|zahlungen|pag(?:os|ados?|at[oi]))"
    r"(?: ?(?:\+|plus) ?(?:case|o/?s|outst|r[ei]serv|provi|psap|pendien|ruckst)| (?:and|&) (?:case|o/s|outst))"
    r"|\b(?:amounts|figures) includ\w+ (?:case|outstanding)"
)
# Phrases in which "incurred" or "reported" names a date or a reserve, and not the amounts.
NO_MEASURE = Words(
    r"incurred but not (?:enough )?reported|(?:incurred|reported) (?:year|quarter|month|date|period)"
    r"|(?:year|quarter|month|date|period)s? (?:incurred|reported)|as reported|(?:was|were) (?:incurred|reported)"
    r"|\ba (?:payer|regler)|reported (?:in|by|under|on|after|before|since|to(?! date))\b|not incurred"
    r"|charges? (?:de gestion|d.administration)|(?:allocated|handling|bank) charges?"
    r"|payment (?:year|quarter|month|date|period|lag|delay)|zahlungsjahr|(?:annee|delai)s? de (?:paiement|reglement)"
)
PREMIUM = Words(
    r"premi|pra?emie|pramie|\bprim[ae]s?\b|beitrag|exposure|exposi|esposiz|cotisation|\b[gn]?[ew]p\b"
    r"|sk[lł]adk|преми|保费|保険料"
)
TOTAL = Words(
    r"total|\bsum\b|summe|gesamt|somme|\bsuma\b|somma|totaal|\bso?ma\b|\bsom\b|^all$|razem|toplam|итог|всего|[合总][计計]"
)
DERIVED = Words(
    r"fa[ck]?t?tor|facteur|coef|\b[lc]df|\bata\b|age.to.age|link|ratio|quote|average"
    r"|\bavg|mean|median|weighted|selected"
    r"|mittel|schnitt|moyenne|media|medio|gemiddeld|\bult|latest|current|diagonal|reserv|riserv|provision|ibnr|tail"
    r"|sigma|varian|%"
)
PRIOR = Words(r"prior|earlier|before|\bpre\b|vorjahr|fruher|\bvor\b|anterieur|avant|anterior|precedent|eerder|^[<≤]")
ORIGIN = Words(
    r"accident|origi|underwriting|policy|occurr|loss|incurred|\b[au]w?y\b|anfall|schaden|zeichnung|ereignis|survenance"
    r"|souscription|ocurrencia|ocorrencia|accadimento|generazione|avvenimento|schade|ongeval|sinistr|siniestr"
)
DEVELOPMENT = Words(
    r"\bdev|\bages?\b|\blag|delay|maturity|abwicklung|entwicklung|deroul|desarrollo"
    r"|sviluppo|ontwikkel|afwikkel|desenvolv"
)
UNITS = {
    1: Words(r"month|\bmths?\b|\bmos?\b|monat|\bmois|\bmes(?:es|e|i)?\b|maand|\d ?m\b|^m ?\d"),
    3: Words(r"quart|\bqtr|trimest|kwarta|\d ?q\b|^q ?\d"),
    6: Words(r"half|halbjahr|semest"),
    12: Words(r"year|\byrs?\b|jahr|\bann[eio]|\ban(?:s|i?os?)?\b|jaar|jaren|年|год|\brok|^ar$|\d ?y\b|^y ?\d"),
}
DAYS = Words(r"\bdays?\b|\btage?n?\b|\bjours?\b|\bdias?\b|giorn|\bdagen\b|\d ?d\b")
WEEKS = Words(r"week|\bwks?\b|woche|semaine|semana|settiman|\d ?w\b")
ULTIMATE = Words(r"\bult(?:imates?|ime|imo)?\b|\bendstand|\bendschaden")
PERCENT = Words(r"%|per ?cent|\bpct\b|prozent|pour ?cent|por ?cien|por ?cent|procent")
BASIS_POINTS = Words(r"\bbps?\b|basis ?p[ou]|points? de base")
RATE = Words(r"rate|spot|yield|zins|taux|tasa|tipo|tass[oi]|rente|taxa|%")
MOMENT = Words(r"^(?:t|n|time|temps|zeit|tiempo|tempo|tijd)$")
TIME = Words(rf"{MOMENT.pattern}|period|\bdate|datum|fecha")
TERM = Words(r"^[tn]$|term|maturit|tenor|laufzeit|echeance|duree|plazo|scadenza|looptijd|prazo")

RATIOS = Words(
    r"\bfa[ck]?t?tor|faktor|facteur|coef|\b[lc]dfs?\b|\bata\b|age.to.age|\blink|\bratios?\b|quoten?\b|pattern|cadence"
    r"|residu|percent|%|коэфф|系数|係数"
)
COUNTS = Words(
    r"\bcounts?\b|\bnumbers? of (?!month|year|quarter)|\bclaims? (?:numbers|nos)\b"
    r"|\bno\.? of claims|anzahl(?!ung)|stuckzahl"
    r"|schadenzahl(?:en)?\b|\bnombres? de sin|\bnb\b|\bnumero d|aantal|\bantal|liczba|frequen|количеств|件数|severity"
    r"|\b(?:average|avg\.?) (?:cost|claim|paid|payment|incurred|reported|case)|^(?:closed|open) claims$"
)
RESERVES = Words(
    r"unpaid|\ba (?:payer|regler)|por pagar|da pagare"
    r"|outstanding|\bo/s\b|\bcase\b(?! stud| \d)|\breserves\b|ibnr|\brbns\b|reserven\b|ruckstellung"
    r"|\bprovisions\b|\bpsap\b|\breservas\b|pendiente|\briserve\b|voorziening"
)
LATER = Words(r"later|after|spater|danach|\bapres|plus tard|despues|\bdopo|depois|\bapos")
OWN_PERIOD = Words(
    r"^\W*(?:(?:at |in )?(?:the )?(?:end of|same)|(?:am |zum )?ende des|(?:a la |en )?fin d"
    r"|al (?:final|cierre|termine) d|alla fine d|no (?:final|fim|proprio)|(?:aan het )?einde van)\D*"
    r"(?:year|period|jahr|exercice|annee|ano|ejercicio|esercizio|exercicio|jaar|generazione)\D*$"
)
AS_AT = Words(r"as at|as of|as on|valuation date|evaluation date|at|stand|stichtag|per|zum|arrete au|au|al|a|em")
FISCAL = Words(
    r"(?<![a-z])(?:fye?|gj|wj)(?![a-z])|fiscal|financial[ _]y|\bfin\.?[ _]?y|years?[ _]end(?:ed|ing)"
    r"|(?:geschae?fts|wirtschafts)jahr|boekjaar"
)
FILLER = Words(
    r"^(?:claims?|loss(?:es)?|amounts?|data|table|run-?off|development|sinistres?|montants?|siniestros|sinistr[io]s?"
    r"|importes?|schaden?|schades|betrage|daten)$|triang|dreieck|driehoek"
)
CLAIMS = Words(r"claim|loss|schade|sinistr|siniestr")
CAPTIONS = Words(r"^(?:(?:row|column) labels|sum of .*|.* date|type|measure|currency|units?|line|lob|class|segment)$")
JOINTS = Words(r"^(?:non|of|for|and|in|the|by|de|des|du|en|et|der|und|fur|di|dei|del|y|e|van|\d{4})$")

QUARTER = r"(?:q|t|k|qtr|kw|kv|кв|квартал|kvartal|quarter|quartal|trim|trimestre|kwartaal)"
HALF = r"(?:h|s|hy|hj|half|halbjahr|sem|semester|semestre|halfjaar)"
ORDINAL = r"(?:st|nd|rd|th|ere?|eme|e|o|°)?"
YEAR_PREFIX = r"(?:[acfpuy]y|[au][qm]|uwy?|yoa|[asgz]j)"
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
NUMBERS = (
    "one ein einem un une uno um een",
    "two zwei deux dos due dois twee",
    "three drei trois tres tre drie",
    "four vier quatre cuatro quattro quatro",
    "five funf cinq cinco cinque vijf",
    "six sechs seis sei zes",
    "seven sieben sept siete sette sete zeven",
    "eight acht huit ocho otto oito",
    "nine neun neuf nueve nove negen",
    "ten zehn dix diez dieci dez tien",
    "eleven elf onze once undici",
    "twelve zwolf douze doce dodici doze twaalf",
    "thirteen",
    "fourteen",
    "fifteen",
)
CURRENCIES = (
    r"(?:US|AU|CA|NZ|HK|[ACRS])?\$|[£€¥₹₩₽₪₺₦¤￥]|EUR|USD|GBP|CHF|JPY|CAD|AUD|NZD"
    r"|SEK|NOK|DKK|PLN|CZK|ZAR|BRL|MXN|INR|CNY"
    r"|SGD|HKD|KRW|IDR|MYR|THB|PHP|AED|SAR|ILS|TRY|RUB|HUF|RON|MAD|TND|DZD|XOF|XAF|F?CFA|NGN|KES|COP|CLP|ARS|PEN"
    r"|Rp\.?|RM|TL|Ft|DH|S/\.?|[Ee]uros?|руб\.?|[元円]"
    r"|S?Fr\.?|[Kk]r\.?|Rs\.?|zł|Kč"
)
NOT_AVAILABLE = frozenset(
    {"na", "n/a", "#n/a", "n.a.", "n.a", "<na>", "null", "none", "#nv", "#n/d", "n/d", "n.d.", "#n/b", "k.a.", "n.v.t."}
    | {"xx", "xxx", "xxxx", "#н/д", "#i/t", ".", "..", "...", "…"}
)


def month_named(word: str) -> int | None:
    matches = [number for number, names in enumerate(MONTHS, 1) if any(name.startswith(word) for name in names.split())]
    return matches[0] if len(word) >= 3 and len(matches) == 1 else None
