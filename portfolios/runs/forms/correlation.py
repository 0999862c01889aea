"""The correlation matrix: typed below its diagonal, pasted, or filled in from the standard formula."""

from itertools import combinations
from typing import Any

from django import forms

from portfolios.assumptions.forms.fields import ListField
from portfolios.books.forms.guarded import GuardedForm
from portfolios.pages.forms import NumberField
from portfolios.runs.correlations import as_matrix, as_pairs, pair_key
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import lines_of, valued_lines
from valuation.business_classes import proposed_class
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.margins import standard_formula
from valuation.margins.correlation import Matrix, NotACorrelation, require_valid
from valuation.reading.matrices import read_matrix


class CorrelationForm(GuardedForm):
    """Once valid, `pairs` is what to store. Where the matrix is no correlation matrix, `nearest` is one that is."""

    use_required_attribute = False

    pasted = ListField(
        label="Or paste a matrix",
        rows=4,
        required=False,
        help_text="Whole or its lower half, in the order above, or with the lines' names. It replaces what is typed.",
    )

    def __init__(self, data: Any, valuation: Valuation, pairs: dict[str, float] | None = None) -> None:
        super().__init__(data, initial=dict(valuation.correlations if pairs is None else pairs))
        self.valuation, self.lines, self.pairs = valuation, lines_of(valuation), dict[str, float]()
        self.nearest: Matrix | None = None
        for one, other in combinations(self.lines, 2):
            self.fields[pair_key(one, other)] = NumberField(label=f"{other} with {one}", least=-1e3, most=1e3)

    def stored(self) -> dict[str, float]:
        return self.valuation.correlations

    def rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        by_line = enumerate(self.lines)
        return [(line.name, [self[pair_key(other, line)] for other in self.lines[:row]]) for row, line in by_line]

    def clean(self) -> None:
        text, names = self.cleaned_data.get("pasted", ""), [line.name for line in self.lines]
        pasted = text if text.strip() else ""
        if pasted:
            self.errors.clear()
        if self.errors:
            return
        try:
            matrix = read_matrix(pasted, names) if pasted else as_matrix(self.cleaned_data, self.lines) or [[1.0]]
            require_valid(matrix, names)
            self.pairs = as_pairs(matrix, self.lines)
        except InputError as error:
            self.nearest = error.nearest if isinstance(error, NotACorrelation) else None
            self.add_error("pasted" if pasted else None, str(error))


def standard_pairs(valuation: Valuation) -> dict[str, float]:
    valued = valued_lines(valuation)
    lines, segments = [stored.line for stored in valued], [_segment(stored) for stored in valued]
    if lacking := [line.name for line, segment in zip(lines, segments, strict=True) if not segment]:
        raise InputError(f"First give {listed(lacking)} a Solvency II segment, under the basis.")
    return as_pairs(standard_formula.correlations(segments), lines)


def _segment(stored: LineChoices) -> str:
    """As chosen, or else that of the line's class of business."""
    keys = {segment.name: key for key, segment in standard_formula.SEGMENTS.items()}
    business_class = stored.settings.business_class
    return stored.choices.segment or keys.get(business_class) or keys.get(proposed_class(business_class) or "", "")
