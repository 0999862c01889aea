"""A form made from a document's own fields."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any

from django import forms
from pydantic import ValidationError
from pydantic_core import ErrorDetails, to_jsonable_python

from portfolios.contracts.forms.fields import FiguresField, fault_in_words, field_for
from valuation.contracts.contract import TermsFault
from valuation.contracts.fields import Term, terms_of
from valuation.documents import Document

_SPARE_ROWS, _MOST_ROWS = 3, 200
_KEY = re.compile(r"(?<=”) \(([a-z_]+)\)")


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
            open=any(self._is_set(name) for name in names),
        )

    def _is_set(self, name: str) -> bool:
        return bool(to_jsonable_python(self.initial.get(name)) != to_jsonable_python(self.defaults.get(name)))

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
        if not fault["loc"]:
            self.mark(fault["ctx"]["error"])
            return
        name = str(fault["loc"][0])
        self._add(name, fault_in_words(fault, self.fields.get(name)))

    def mark(self, fault: Exception) -> None:
        """A fault between terms goes beside the first that it names. A form's reader has no use for a file's keys."""
        keys = fault.keys if isinstance(fault, TermsFault) else _KEY.findall(str(fault))[:1]
        first, *others = [key for key in keys if key in self.fields or key in self.rows] or [""]
        self._add(first, _KEY.sub("", str(fault)))
        for key in others:
            self._add(key, f"Check this with “{self.fields[first].label}”.")

    def _add(self, name: str, message: str) -> None:
        if name in self.rows:
            self.rows[name].faults.append(message)
        elif name not in self.errors:
            self.add_error(name or None, message)


class RowForm(TermsForm):
    """A `spare` row counts once something is typed in it, and any row until it is marked for removal."""

    def __init__(self, data: Any, term: Term, given: Mapping[str, Any], prefix: str, spare: bool) -> None:
        super().__init__(data, term.each, given, prefix)
        self.spare = self.empty_permitted = spare
        self.fields["remove"] = forms.BooleanField(label="Remove this one", required=False)
        if self["remove"].value():
            self.errors.clear()

    @property
    def is_blank(self) -> bool:
        return self.spare and not (self.is_bound and self.has_changed())

    @property
    def heading(self) -> Any:
        return self[self.terms[0].name].value()


class Rows:
    """A term that is a list of documents: a small form for each, and some spare."""

    def __init__(self, data: Any, term: Term, parent: TermsForm) -> None:
        self.term, key = term, parent.add_prefix(term.name)
        self.faults: list[str] = []
        given = [dict(row) for row in parent.initial.get(term.name) or ()]
        if data is None:
            rows = [*((row, False) for row in given), *[({}, True)] * _SPARE_ROWS]
        else:
            marks = (data.get(f"{key}-{place}") for place in range(_MOST_ROWS))
            stored = chain(given, repeat({}))
            rows = [({}, True) if mark == "spare" else (next(stored), False) for mark in marks if mark]
        self.forms = [RowForm(data, term, row, f"{key}-{place}", spare) for place, (row, spare) in enumerate(rows)]

    def included(self) -> list[RowForm]:
        return [row for row in self.forms if not row.is_blank and not row["remove"].value()]
