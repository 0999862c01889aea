"""Finding entries by what they hold, or by what the pages show of them."""

import re

from django.db.models import Q, QuerySet

from portfolios.audit.models import Entry
from portfolios.audit.reading.words import cells_changed, changes_in

_STORED = ("subject", "by", "before_json", "after_json", "hash")
_AMOUNT = re.compile(r"\(?[-−]?(?P<whole>\d{1,3}(?:[, ]\d{3})+|\d+)(?:\.(?P<decimals>\d+))?\)? ?(?P<percent>%)?")
_NUMBER_IN_TEXT = re.compile(r"\b\d+(?:,\d{3})*(?:\.\d+)?\b")
# Most entries are these. They hold hashes and no amounts, so they are not put into words to be searched.
_WITHOUT_AMOUNTS = Q(action__startswith="run.") | Q(action__startswith="report.")


def containing(entries: QuerySet[Entry], text: str) -> QuerySet[Entry]:
    stored = Q(*((f"{field}__icontains", text) for field in _STORED), _connector=Q.OR)
    others = entries.exclude(stored | _WITHOUT_AMOUNTS).iterator()
    return entries.filter(stored | Q(number__in=[entry.number for entry in others if _shows(entry, text)]))


def _shows(entry: Entry, text: str) -> bool:
    changes = [*changes_in(entry), *cells_changed(entry)]
    values = "\n".join(side.text for change in changes for side in (change.before, change.after))
    shown = "\n".join([values, *(change.label for change in changes)])
    return text.casefold() in shown.casefold() or _rounds_to(text, values)


def _rounds_to(text: str, values: str) -> bool:
    """Whether a number among the `values`, of either sign, is the amount or percentage in `text` once rounded."""
    if not (typed := _AMOUNT.fullmatch(text)):
        return False
    decimals, scale = typed["decimals"] or "", 100 if typed["percent"] else 1
    amount = float(f"{re.sub('[, ]', '', typed['whole'])}.{decimals}")
    numbers = (scale * float(each.replace(",", "")) for each in _NUMBER_IN_TEXT.findall(values))
    return any(abs(number - amount) <= 0.5 * 10 ** -len(decimals) for number in numbers)
