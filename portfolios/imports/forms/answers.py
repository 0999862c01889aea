"""A control for each thing that the reader inferred, and for the options that it said nothing about."""

import re
from collections.abc import Iterator
from typing import Any

from django import forms

from portfolios.imports.findings import OF_ONE_TRIANGLE, READER, READERS, Finding
from portfolios.imports.memory import CUT_OFF, OPTION_NAMES, answers_for, option_name
from portfolios.imports.models import Import
from portfolios.pages.forms import DateField
from valuation.reading.extracts.options import AMOUNT_ROLES, LABEL_ROLES, ORIGINS
from valuation.reading.options import WHERE
from valuation.reading.results import Inference

_CHOICES = {
    READER: READERS,
    "basis": {"cumulative": "Cumulative", "incremental": "Incremental"},
    "measure": {"paid": "Paid", "incurred": "Incurred"},
    "origins": ORIGINS,
    "currencies": {"apart": "A line for each currency"},
    "grain": {"year": "Years", "half": "Halves", "quarter": "Quarters", "month": "Months"},
    "column": LABEL_ROLES | AMOUNT_ROLES,
    "amounts": {"cumulative": "Cumulative", "incremental": "Incremental"},
    "decimal": {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    "date_order": {"day_first": "Day first: 31/12/2024", "month_first": "Month first: 12/31/2024"},
}
_HELP = {
    "cell_range": "Such as B4:K13, without the labels.",
    CUT_OFF: "To value as at an earlier date. Later amounts are left out.",
}


class AnswersForm(forms.Form):
    """Fields are named by option. Only those that the user changes become answers."""

    def __init__(self, data: Any, draft: Import, finding: Finding) -> None:
        self.finding, self.answered = finding, answers_for(draft.choices, finding.key)
        self.inferred = {each.option: each for each in finding.inferences if each.option}
        super().__init__(data, initial={option: each.value for option, each in self.inferred.items()} | self.answered)
        if question := finding.question:
            self.inferred[question.option] = question
        others = [option for option in OPTION_NAMES if not draft.as_extract or option not in OF_ONE_TRIANGLE]
        for option in dict.fromkeys([*self.inferred, *self.answered, *others]):
            self.fields[option] = self._field(option)

    def _field(self, option: str) -> forms.Field:
        shared: dict[str, Any] = {"label": option_name(option), "required": False, "help_text": _HELP.get(option, "")}
        inference = self.inferred.get(option)
        choices = (inference and inference.choices) or _CHOICES.get(option) or _CHOICES.get(option.partition(":")[0])
        if option == CUT_OFF:
            cut_off = DateField(**shared)
            cut_off.widget.attrs["form"] = "answers"
            return cut_off
        if choices and option.startswith(WHERE):
            choices = dict(sorted(choices.items(), key=lambda choice: _naturally(choice[1])))
        if not choices or (option == "cell_range" and inference is not self.finding.question):
            return forms.CharField(max_length=200, **shared)
        if inference and inference is self.finding.question:
            few = forms.RadioSelect if len(choices) <= 8 else forms.Select
            listed = choices if few is forms.RadioSelect else {"": "Choose one"} | choices
            return forms.ChoiceField(choices=listed, widget=few, label=inference.text, required=False)
        current = self.initial.get(option, "")
        blank = {} if inference and inference.value and option not in self.answered else {"": "As the file says"}
        return forms.ChoiceField(choices=blank | ({current: current} if current else {}) | choices, **shared)

    def question(self) -> forms.BoundField | None:
        return self[self.finding.question.option] if self.finding.question else None

    def inferences(self) -> Iterator[tuple[Inference, forms.BoundField | None]]:
        for each in self.finding.inferences:
            yield each, self[each.option] if self.inferred.get(each.option) is each else None

    def chosen(self) -> list[forms.BoundField]:
        return [self[option] for option in self.answered if option not in (*self.inferred, CUT_OFF)]

    def others(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in (*self.inferred, *self.answered, CUT_OFF)]

    def answers(self) -> dict[str, str]:
        typed = {option: str(self.cleaned_data[option] or "") for option in self.fields if option in self.data}
        return {option: value for option, value in typed.items() if value != self.initial.get(option, "")}


def _naturally(text: str) -> list[tuple[int, str]]:
    """Sorts 86 before 1066, and “Fund 2” before “fund 10”."""
    parts = re.split(r"([0-9]+)", text.casefold())
    return [(len(part.lstrip("0")), part.lstrip("0")) if at % 2 else (0, part) for at, part in enumerate(parts)]
