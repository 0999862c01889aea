"""A form made from a document's own fields."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from portfolios.contracts.forms.fields import FiguresField, fault_in_words, field_for
from portfolios.contracts.terms import Term, terms_of
from valuation.documents import Document

_SPARE_ROWS, _MOST_ROWS = 3, 200


@dataclass(frozen=True)
class Section:
    """The terms of one group. It is `open` if any of them is not at its default."""

    title: str
    lists: list[forms.BoundField]
    singles: list[forms.BoundField]
    rows: list["Rows"]
    open: bool


class TermsForm(forms.Form):
    use_required_attribute = False

    def __init__(self, data: Any, document: type[Document], given: Mapping[str, Any], prefix: str = "terms") -> None:
        self.document, self.terms = document, terms_of(document)
        self.defaults = {term.name: term.field.default for term in self.terms if not term.field.is_required()}
        super().__init__(data, initial=self.defaults | dict(given), prefix=prefix)
        self.fields.update({term.name: field_for(term) for term in self.terms if not term.has_rows})
        self.rows = {term.name: Rows(data, term, self) for term in self.terms if term.has_rows}

    def sections(self) -> list[Section]:
        return [self._section(group) for group in dict.fromkeys(["", *(term.group for term in self.terms)])]

    def _section(self, group: str) -> Section:
        names = [term.name for term in self.terms if term.group == group]
        fields = [self[name] for name in names if name not in self.rows]
        return Section(
            title=group,
            lists=[field for field in fields if isinstance(field.field, FiguresField)],
            singles=[field for field in fields if not isinstance(field.field, FiguresField)],
            rows=[self.rows[name] for name in names if name in self.rows],
            open=any(
                (self.initial.get(name) or None) != (self.defaults.get(name) or None)
                for name in names
                if name not in self.rows
            ),
        )

    def chosen(self) -> dict[str, Any]:
        typed = {term.name: self.cleaned_data.get(term.name) for term in self.terms}
        rows = {name: [row.chosen() for row in each.included()] for name, each in self.rows.items()}
        return {name: value for name, value in typed.items() if value not in (None, [], "")} | rows

    def is_valid(self) -> bool:
        rows = [row for each in self.rows.values() for row in each.included()]
        return all([super().is_valid(), *(row.is_valid() for row in rows)]) and self._makes_a_document()

    def _makes_a_document(self) -> bool:
        try:
            self.document(**self.chosen())
        except ValidationError as error:
            for fault in error.errors():
                self._place(fault)
            return False
        return True

    def _place(self, fault: ErrorDetails) -> None:
        """A fault between terms goes beside the first whose key it names."""
        named = fault["loc"][:1] or re.findall(r"\((\w+)\)", fault["msg"])
        name = next((str(name) for name in named if name in self.fields or name in self.rows), "")
        if name in self.rows:
            self.rows[name].faults.append(fault_in_words(fault, None))
        elif name not in self.errors:
            self.add_error(name or None, fault_in_words(fault, self.fields.get(name)))


class Rows:
    """A term that is a list of documents: a small form for each, and some spare. Only those that are ticked count."""

    def __init__(self, data: Any, term: Term, parent: TermsForm) -> None:
        self.term, self.key = term, parent.add_prefix(term.name)
        self.faults: list[str] = []
        given: Sequence[Any] = parent.initial.get(term.name) or ()
        if data is None:
            initials = [*(dict(row) | {"included": True} for row in given), *[{}] * _SPARE_ROWS]
        else:
            initials = [{}] * sum(f"{self.key}-{place}" in data for place in range(_MOST_ROWS))
        self.forms = [TermsForm(data, term.each, row, f"{self.key}-{place}") for place, row in enumerate(initials)]
        for form in self.forms:
            form.fields["included"] = forms.BooleanField(label="Include this one", required=False)

    def included(self) -> list[TermsForm]:
        return [form for form in self.forms if form["included"].value()]

    def spare(self) -> list[TermsForm]:
        """A row that is left out has no faults to show."""
        unticked = [form for form in self.forms if not form["included"].value()]
        for form in unticked:
            form.errors.clear()
        return unticked
