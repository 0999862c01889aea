from datetime import UTC, datetime, time

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict

from portfolios.audit.models import Entry
from portfolios.audit.reading.search import containing
from portfolios.audit.reading.words import NOBODY, action_in_words
from portfolios.pages.forms import DateField

# No username holds a colon.
_BY_NOBODY = ":"


class FilterForm(forms.Form):
    """It offers only the people and actions of the entries that its user may see."""

    since = DateField(label="From", required=False)
    until = DateField(label="To", required=False)
    text = forms.CharField(label="Containing", required=False, max_length=200)

    def __init__(self, query: QueryDict, entries: QuerySet[Entry]) -> None:
        super().__init__(query)
        self.entries = entries
        people = {_username(by): by or NOBODY for by in entries.order_by("by").values_list("by", flat=True).distinct()}
        kinds: dict[str, list[tuple[str, str]]] = {}
        for action in entries.order_by("action").values_list("action", flat=True).distinct():
            kind = action.partition(".")[0]
            kinds.setdefault(kind, [(kind, f"{action_in_words(kind)}: any")]).append((action, action_in_words(action)))
        self.fields["person"] = forms.ChoiceField(required=False, choices=[("", "Anyone"), *people.items()])
        groups = [(action_in_words(kind), actions) for kind, actions in kinds.items()]
        self.fields["action"] = forms.ChoiceField(required=False, choices=[("", "Any"), *groups])
        self.order_fields(["since", "until", "person", "action", "text"])

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", "This is before the first day.")

    def found(self) -> QuerySet[Entry]:
        if not self.is_valid():
            return self.entries.none()
        entries, asked = self.entries, self.cleaned_data
        if asked["since"]:
            entries = entries.filter(at__gte=datetime.combine(asked["since"], time.min, UTC))
        if asked["until"]:
            entries = entries.filter(at__lte=datetime.combine(asked["until"], time.max, UTC))
        if name := asked["person"]:
            names = [by for by in entries.order_by().values_list("by", flat=True).distinct() if _username(by) == name]
            entries = entries.filter(by__in=names)
        if action := asked["action"]:
            entries = entries.filter(Q(action=action) | Q(action__startswith=f"{action}."))
        return containing(entries, asked["text"]) if asked["text"] else entries


def _username(by: str) -> str:
    """A person's full name can change, and their username cannot."""
    return by.rpartition("(")[2].removesuffix(")") or _BY_NOBODY
