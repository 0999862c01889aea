"""The line, currency, basis and measure of each row of an extract."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from shlex import quote

import numpy as np
from numpy.typing import NDArray

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading import vocabulary
from valuation.reading.extracts import labels
from valuation.reading.extracts.implied import is_a_flag
from valuation.reading.extracts.layout import Layout, which_role
from valuation.reading.extracts.options import IGNORE, LABEL_ROLES, MEASURES, ONLY, SIDES, ExtractOptions
from valuation.reading.records import words
from valuation.reading.records.columns import MOST_KINDS, Column, Indices, distinct, folded, grouped
from valuation.reading.records.ledger import Ledger
from valuation.reading.records.lines import values_in
from valuation.reading.results import Remarks

Texts = NDArray[np.str_]

_LEAVE_OUT = {IGNORE: "Leave these rows out"}
_USUAL_CURRENCIES = ("EUR", "GBP", "USD", "CAD", "AUD", "NZD", "SGD", "HKD", "DKK", "NOK", "SEK", "CHF", "JPY", "CNY")


@dataclass(frozen=True)
class Rows:
    """`records` are the rows in use. The arrays cover the whole table, and hold "" where no column says.

    Rows that differ only in the columns of `parts` are added.
    """

    records: Indices
    lines: Sequence[Column]
    parts: Sequence[Column]
    sides: Texts
    measures: Texts
    currencies: Texts
    first_row: int

    def line_of(self, at: int) -> str:
        return ", ".join(column.names[0][column.names[1][at]] for column in self.lines)

    def opening(self, at: int) -> str:
        """Of a message about a record."""
        line = self.line_of(at)
        return f"{line}: " if line else ""

    def number(self, at: int) -> int:
        return self.first_row + int(at) + 1


class RowSorter:
    def __init__(self, ledger: Ledger, layout: Layout, options: ExtractOptions, remarks: Remarks) -> None:
        self.ledger, self.layout, self.remarks = ledger, layout, remarks
        self.meanings = {folded(value): meaning for value, meaning in options.meanings.items()}
        self.records = ledger.records
        self.lines = sorted(layout.having("line"), key=self._rank)

    def sorted(self) -> Rows:
        basis, measure, currency = map(self.layout.one, ("basis", "measure", "currency"))
        for column in filter(None, [*self.lines, currency]):
            self._drop_totals(column)
        measures = self._meanings(measure, "measure", self._measure_of_value, MEASURES)
        sides = self._meanings(
            basis, "basis", labels.side_named if basis and is_a_flag(basis) else labels.side_of_value, SIDES
        )
        if measure and not basis:
            sides = np.array([labels.side_named(name) for name in measure.names[0]])[measure.names[1]]
        symbols = self.layout.one("symbol")
        blank = np.char.endswith(measures, "count") | (symbols is not None)
        codes = {code: code for code in _USUAL_CURRENCIES}
        currencies = self._meanings(currency or symbols, "currency", labels.currency_named, codes, may_be_blank=blank)
        self._keep_parting_lines()
        self._refuse_two_units()
        parts = self._parts([sides, measures, currencies], basis)
        for column in self.lines:
            self._refuse_blank(column, self.records, "line")
        return Rows(self.records, self.lines, parts, sides, measures, currencies, self.ledger.roles.origin.first_row)

    def _measure_of_value(self, value: str) -> str:
        """Among transactions, whether a recovery counts is for the user to say."""
        return "" if self.ledger.lists_claims and words.NO_PAYMENT.found_in(value) else labels.stated_measure(value)

    def _rank(self, column: Column) -> tuple[bool, ...]:
        """The line of business comes before the company, and its name before its code."""
        coded = any(sign.isdigit() for sign in column.sample[0].text) or "code" in column.heading.casefold()
        return column not in self.layout.answered, not labels.LINE_HEADING.found_in(column.heading), coded

    def _keep_parting_lines(self) -> None:
        kept: list[Column] = []
        for column in self.lines:
            codes = [each.names[1][self.records] for each in (*kept, column)]
            if not kept or distinct(codes) > distinct(codes[:-1]):
                kept.append(column)
        self.lines = kept

    def _refuse_two_units(self) -> None:
        for column in self.layout.unknown:
            values = values_in(column, self.records) if labels.UNIT_HEADING.found_in(column.heading) else ()
            if len(values) > 1:
                why = (
                    f"{self._opening(column, self._holding(column, values[1])[0])}, and others “{values[0]}”. "
                    "Amounts in different units cannot be added: put them in one."
                )
                raise which_role(why, column, {IGNORE: "Not the unit of the amounts"})

    def _holding(self, column: Column, value: str) -> Indices:
        return self.records[column.names[1][self.records] == column.names[0].index(value)]

    def _drop(self, column: Column, value: str, why: str) -> None:
        dropped = self._holding(column, value)
        self.records = np.setdiff1d(self.records, dropped, assume_unique=True)
        text = f"The rows with “{value}” in column “{column.name}” were left out{why}."
        if not len(self.records):
            raise InputError(f"{text} No others remain.")
        self.remarks.notes.append(text)

    def _drop_totals(self, column: Column) -> None:
        values = values_in(column, self.records)
        for value in values if len(values) > 1 else ():
            meaning = self.meanings.get(folded(value))
            if meaning == IGNORE:
                self._drop(column, value, ", as asked")
            elif not meaning and labels.is_total(value):
                self._drop(column, value, " as totals")
            elif not meaning and vocabulary.TOTAL.found_in(value):
                choices = {"line": "They are no total of other rows", IGNORE: "They are totals: leave them out"}
                raise self._what_is(column, value, "which may be a total of other rows", choices)

    def _meanings(
        self,
        column: Column | None,
        kind: str,
        named: Callable[[str], str],
        choices: dict[str, str],
        may_be_blank: NDArray[np.bool_] | None = None,
    ) -> Texts:
        if column is None:
            return np.full(self.ledger.table.height, "")
        needed = self.records if may_be_blank is None else self.records[~may_be_blank[self.records]]
        self._refuse_blank(column, needed, kind)
        found = dict.fromkeys(column.names[0], "")
        for value in filter(None, values_in(column, self.records)):
            given = self.meanings.get(folded(value), "")
            found[value] = given if given in (*choices, IGNORE) else named(given or value)
            if not found[value]:
                raise self._what_is(column, value, f"which is no {kind} that is known", choices | _LEAVE_OUT)
            if found[value] == IGNORE:
                self._drop(column, value, "")
            elif kind != "currency" and folded(value) != found[value]:
                text = f"“{value}” in column “{column.name}” was read as {choices[found[value]].lower()}."
                self.remarks.infer(text, f"means:{value}", found[value], choices | _LEAVE_OUT)
        return np.array(list(found.values()))[column.names[1]]

    def _refuse_blank(self, column: Column, records: Indices, kind: str) -> None:
        if "" in column.names[0] and len(blank := np.intersect1d(self._holding(column, ""), records)):
            raise InputError(f"{self._opening(column, blank[0])}, so the row's {kind} is unknown.")

    def _opening(self, column: Column, at: int) -> str:
        line = self.lines[0].cell(at).text if self.lines and column is not self.lines[0] else ""
        return f"{line}: {column.holding(at)}" if line else column.holding(at)

    def _what_is(self, column: Column, value: str, why: str, choices: dict[str, str]) -> Ambiguity:
        return Ambiguity(
            f"{self._opening(column, self._holding(column, value)[0])}, {why}. What are such rows?",
            f"means:{value}",
            choices,
            f"Give --means {quote(value + '=MEANING')}, with one of {', '.join(choices)}.",
        )

    def _parts(self, kinds: Sequence[Texts], basis: Column | None) -> list[Column]:
        """The further columns that part rows which share a cell. Without a column of lines, the first names them."""
        timeline, parts = self.ledger.timeline, self.layout.having("sum")
        for column in parts:
            self._drop_totals(column)
        if self.ledger.lists_claims:
            return parts
        known = [timeline.starts, timeline.ages, *(np.unique(each, return_inverse=True)[1] for each in kinds)]
        # Direct and assumed business are both gross, if the user says so.
        merged = [basis] if basis and self.meanings.keys() & set(map(folded, basis.names[0])) else []
        for column in [*sorted(self.layout.unknown, key=lambda each: each in self.ledger.roles.figures), *merged]:
            keys = [*known, *(each.names[1] for each in (*self.lines, *parts))]
            cells = grouped([each[self.records] for each in keys], len(self.records))
            if cells.max() + 1 == len(self.records):
                break
            if 2 * len(values_in(column, self.records)) > len(self.records):
                continue
            if distinct([cells, column.names[1][self.records]]) > cells.max() + 1:
                self._drop_totals(column)
                (parts if column is basis or self._is_added(column) else self.lines).append(column)
        for column in parts:
            if column is not basis:
                text = f"Rows that differ only in column “{column.name}” were added."
                self.remarks.infer(text, f"column:{column.name}", "sum", self._ways_with(column))
        return parts

    def _is_added(self, column: Column) -> bool:
        if labels.PART_HEADING.found_in(column.heading) and self.lines:
            return True
        if not self.lines and column not in self.ledger.roles.figures and not _may_name_a_view(column):
            return False
        values = listed([f"“{value}”" for value in values_in(column, self.records)])
        why = f"Column “{column.name}” tells apart rows of the same line, origin and date: {values}."
        raise which_role(why, column, self._ways_with(column) | {key: LABEL_ROLES[key] for key in ("basis", "measure")})

    def _ways_with(self, column: Column) -> dict[str, str]:
        values = filter(None, values_in(column, self.records)[:MOST_KINDS])
        ways = {"sum": LABEL_ROLES["sum"], "line": "Lines of their own"}
        return ways | {ONLY + value: f"Read only “{value}”" for value in values}


def _may_name_a_view(column: Column) -> bool:
    """Lines are added up, so two views of the same claims must not be taken for two lines."""
    return labels.VIEW_HEADING.found_in(column.heading) or labels.SIDE_HEADING.found_in(column.heading)
