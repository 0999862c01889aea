"""What the heading of a long table's column says that the column holds."""

from functools import lru_cache
from typing import Literal

from valuation.reading import vocabulary
from valuation.reading.vocabulary import Words

Figure = Literal["paid", "incurred", "amount", "premium", "count", "reserve", "derived", "name", "unknown"]

CALENDAR = Words(
    r"calend|kalender|\bcy\b|\bcal\b|transac|transaz|transak|\btr?[ax]ns?\b|posting|posted|book|buchung|boek|bilan|balan"
    r"|accounting|comptab|contab|geschafts|financial|settle|che(?:ck|que)|\bpay|\bpmt|observ|regulier|liquida"
    r"|^(?:[cd][qm]|dy|ej|kj)$|elapsed|antidurata|movement"
)
VALUATION = Words(
    r"valuation|\bval\b|\beval|\bas ?(?:at|of)\b|snapshot|reporting|stichtag|bewertung|inventaire|arrete|\bvue\b"
    r"|valoraci|valuaci|\bcorte\b|valutaz|avalia|peildatum|waardering"
)
OCCURRENCE = Words(
    r"\bacc\b|\bdol\b|^a[qmj]$|service|injury|event|incident|\bincur|unfall|cohort|vintage|\borig|\bsurv|skade|szkod"
)
CONTRACT = Words(r"underwriting|policy|\buw?y?\b|\byoa\b|year of account|zeichnung|souscription|suscripci|inception")
OTHER_DATE = Words(
    r"report(?!ing)|notif|meld|declar|denunc|aviso|clos|clotur|cierre|chiusur|open|ouvert|apertur|birth|geburt|naiss|nacim"
    r"|expir|extract|creat|updat|claimant|driver|insured|vehicle"
)
DATE = Words(r"(?<!to.)date|datum|fecha|\bdata\b|\bdt\b|\bdol\b")
TO_DATE = Words(r"\bto.?date|\bitd")
KIND = Words(r"\btype?\b|\btipo|natur|\bart\b|sart\b|\bkind|soort|transac|movement|mouvement|movimi?ento")
NO_PAYMENT = Words(
    r"recover|salvage|subrog|recours|regress|recobro|recuper|ressarc|salvados|denied|reject|declined|\bvoid|cancel|storn"
)
CREDIT = Words(r"^(?:c|cr|credit|credito|avere|haber|h|haben)$")
DEBIT = Words(r"^(?:d|dr|db|debit|debito|dare|debe|s|soll)$")
SHARE = Words(r"^(?:gross|net|ceded|r/?i|reinsur\w+|retained|brutt?o?|nett?o|cede|cedido|lordo)\b")
STATUS = Words(r"stat(?:us|ut|e|o)|estado|etat|method|mode")
_PERIOD = Words(r"period|exercice|ejercicio|esercizio|exercicio|\b[auc]w?y\b")
LINE = Words(
    r"\bline|\blob\b|class|segment|produ[ckit]|prodott|portfol|portef|portaf|cartera|company|compa[gn]|entity|insurer"
    r"|\bgr ?(?:code|name)"
    r"|\bgroup|business|sparte|branch|zweig|gesellschaft|\bramo|\blinea|societ|triangle|scenario|currency|\bccy\b"
    r"|wahrung|devise|moneda|moeda|\bvaluta\b"
)
_NUMBERING = r"\b(?:id|no|nr|num|number|nummer|numero|n|ref|reference|key|code)\b|#|(?:nummer|nr|no|id)$"
_CLAIM = r"claim|\bclm|schaden?|sinistre|siniestro|sinistro|dossier|expediente"
CLAIM = Words(
    rf"^(?:(?:{_CLAIM})|(?:{_CLAIM}|loss|case|file)[ .-]*(?:{_NUMBERING})\W*"
    rf"|(?:{_NUMBERING})\W*(?:de |del |do |di |o )?(?:{_CLAIM}))$"
)
_COUNT = Words(
    r"(?<!ac)(?<!dis)counts?\b|\bcnt|number of|\b(?:no|num|nb)\.? (?:of|de|claims)|anzahl|nombre|\bnbr?e?\b"
    r"|aantal|quantidade|cantidad|frequen|^(?:n|open|closed)(?: claims)?$"
    r"|numero (?:de |di )?sinie?str(?:i|os)"
)
_NAME = Words(
    r"\b(?:id|no|nr|num|number|nummer|numero|ref|key|code|type|status|index|flag)\b|#|nummer|^unnamed|^x?$|^row\w"
)
_RESERVE = Words(
    r"reserv|riserv|provision|outstanding|\bo/?s\b|\bcase\b|ibnr|bulk|unpaid|ruckstell|rueckstell|\bpsap|\bsap\b|pendiente"
    r"|voorziening|\brbns|^(?:res|rsv)$"
)
_DERIVED = Words(r"severit|average|\bavg|ratio\b|factor|\b[lc]df|\bult|%|\brate\b|deductible|limit|sum insured")
_AMOUNT = Words(
    r"\bmn?t\b|"
    r"amount|\bamt|value|loss|claims|cost|betrag|\bwert|montant|valeur|\bimport[eo]|monto|valor|bedrag|waarde|belop|kwota"
)
_PAID = Words(r"paid|^(?:pay|pmts?)$|\bcum ?pd\b")
_INCURRED = Words(r"\bincur|^inc$")
_PREMIUM = Words(r"\bprem|earned")


def is_timed(heading: str) -> bool:
    return any(each.found_in(heading) for each in (DATE, _PERIOD, *vocabulary.UNITS.values()))


def origin_rank(heading: str) -> int:
    """2 for the time of the loss, 1 for that of the contract, and 0 for any other."""
    if development_rank(heading) or OTHER_DATE.found_in(heading):
        return 0
    if CONTRACT.found_in(heading):
        return 1
    return 2 * (vocabulary.ORIGIN.found_in(heading) or OCCURRENCE.found_in(heading))


def development_rank(heading: str) -> int:
    """2 for the time of a payment or a valuation, 1 for other words of development, and 0 for any other."""
    if OTHER_DATE.found_in(heading):
        return 0
    if vocabulary.PAID.found_in(heading) or VALUATION.found_in(heading):
        return 2
    return int(vocabulary.DEVELOPMENT.found_in(heading) or CALENDAR.found_in(heading))


@lru_cache(maxsize=1024)
def figure_named(text: str) -> Figure:
    """What kind of figure a heading names, or a value in a column of measures."""
    if _COUNT.found_in(text):
        return "count"
    if _NAME.found_in(text) or CLAIM.found_in(text):
        return "name"
    if _DERIVED.found_in(text):
        return "derived"
    if vocabulary.PREMIUM.found_in(text) or _PREMIUM.found_in(text):
        return "premium"
    bare = vocabulary.NO_MEASURE.removed_from(text)
    if vocabulary.INCURRED.found_in(bare) or _INCURRED.found_in(bare):
        return "incurred"
    if _RESERVE.found_in(text):
        return "reserve"
    if vocabulary.PAID.found_in(text) or _PAID.found_in(text):
        return "paid"
    if any(words.found_in(text) for words in (_AMOUNT, vocabulary.CUMULATIVE, vocabulary.INCREMENTAL)):
        return "amount"
    return "name" if LINE.found_in(text) else "unknown"
