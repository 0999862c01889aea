"""A long table whose columns and periods are settled, from which any of its triangles can be read."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import MOST_PERIODS
from valuation.reading import vocabulary
from valuation.reading.assembling.assembly import assemble
from valuation.reading.assembling.footnotes import with_footnotes
from valuation.reading.assembling.meaning import stated_basis
from valuation.reading.assembling.observations import Observations, nonzero
from valuation.reading.options import WHERE, ReadingOptions
from valuation.reading.records import lines, words
from valuation.reading.records.amounts import Amounts, amounts_in, read_amounts
from valuation.reading.records.columns import Column, Indices, Table
from valuation.reading.records.deductions import doubts_on_signs
from valuation.reading.records.excerpts import excerpt
from valuation.reading.records.moments import read_moments
from valuation.reading.records.pivots import filled_down
from valuation.reading.records.premiums import premium_triangle
from valuation.reading.records.recounting import recounted
from valuation.reading.records.repeats import doubts_on_repeats
from valuation.reading.records.roles import find_roles, note_choice
from valuation.reading.records.sifting import notes_beneath, records_among
from valuation.reading.records.summing import Records, Summed
from valuation.reading.records.timeline import read_timeline
from valuation.reading.records.twins import settled_by_paid
from valuation.reading.results import Reading, Remarks, Role
from valuation.reading.tracing.rows import TableRows
from valuation.reserving.triangle import Measure

_NOT_CLAIMS = {"count": "a count of claims", "reserve": "a reserve", "premium": "a premium"}


class Ledger:
    def __init__(self, table: Table, options: ReadingOptions, remarks: Remarks) -> None:
        table, roles = filled_down(table, find_roles(table, options, remarks), remarks)
        self.table, self.roles, self.options, self.remarks = table, roles, options, remarks
        origin, development = read_moments(roles.origin, roles.development, options, remarks)
        self.timeline = read_timeline(origin, development, table.titles, options, remarks)
        records = np.flatnonzero(records_among(table, roles, self.timeline, remarks))
        if not len(records):
            raise InputError("The table holds no amounts.")
        self.records = lines.filtered(table, records, options.where)
        if lines.EVERY in options.where.values() and not self.timeline.scattered:
            raise InputError(f"Only transactions can be summed over a column with “{lines.EVERY}”. Choose one value.")
        self._where = [table.column(name) for name in options.where]
        self.keys = lines.telling_apart(roles, self.timeline, self.records, self._where)
        self.timeline = recounted(self.timeline, [*self._where, *self.keys], records, remarks)
        self._footnotes = notes_beneath(table, records)
        self._measures = [column for column in roles.others if lines.names_measures(column)]
        self.faulty = ~(origin.readable & development.readable) | self.timeline.early
        self._first_age = int(self.timeline.ages[~self.faulty].min(initial=12 * MOST_PERIODS))
        self._amounts: dict[Column, tuple[Amounts, Amounts | None, Remarks]] = {}

    @property
    def lists_claims(self) -> bool:
        """Whether the rows are transactions or single claims, of which many share an origin and an age."""
        return self.timeline.scattered or self.roles.claim is not None

    def read(self, value: Column, key: dict[str, str], records: Indices, *, with_excerpt: bool) -> Reading:
        amounts, premiums, shared = self._amounts_in(value)
        remarks = shared.copy()
        records = self.one_line(key, records, remarks)
        reading = self._read(amounts, premiums, records, self.options.measure, remarks, with_excerpt)
        for measure, name in self.options.other_columns.items():
            column, remarks = self.table.column(name), Remarks()
            amounts = read_amounts(self.table, column, self.roles.figures, self.options, remarks)
            if measure == "premium":
                triangle = premium_triangle(amounts, self._checked(records, amounts), self.timeline, reading.triangle)
            else:
                other = self._read(amounts, None, records, "incurred" if measure == "incurred" else None, remarks)
                triangle = other.triangle.changed(measure=measure)
                own = (f"Column “{column.name}”: {text}" for text in other.warnings if text not in reading.warnings)
                reading = replace(reading, warnings=(*reading.warnings, *own))
            reading = replace(reading, others={**reading.others, measure: triangle})
        return reading

    def _read(
        self,
        amounts: Amounts,
        premiums: Amounts | None,
        records: Indices,
        measure: Measure | None,
        remarks: Remarks,
        with_excerpt: bool = False,
    ) -> Reading:
        value, records = amounts.column, self._checked(records, amounts)
        headings = with_footnotes(self._headings(value, records), self._footnotes, remarks)
        timeline = settled_by_paid(self.timeline, records, amounts, self._paid_columns(), headings, remarks)
        own = Records(records, timeline, amounts, self.roles.claim, headings)
        summed = own.summed(remarks)
        starts = summed.starts.tolist()
        remarks.warnings += self._doubts(summed, records, amounts)
        seen = Observations(
            origins=[self.timeline.names[start] for start in starts],
            starts=starts,
            grain=self.timeline.periods.grain,
            dated=self.timeline.periods.dated,
            ages=summed.ages.tolist(),
            amounts=summed.amounts,
            dashes=np.zeros(summed.amounts.shape, dtype=bool),
            headings=[_without_basis(text) for text in headings] if summed.basis != self.options.basis else headings,
            exposure=self._exposure(premiums, records, summed.starts, remarks) if premiums else None,
            locate=TableRows(own, summed) if with_excerpt else None,
            closes=self.timeline.closes,
        )
        reading = assemble(
            seen, self.timeline.options.model_copy(update={"basis": summed.basis, "measure": measure}), remarks
        )
        if not with_excerpt:
            return reading
        return replace(reading, excerpt=excerpt(self.table, records, self._used(value, bool(seen.exposure))))

    def one_line(self, key: dict[str, str], records: Indices, remarks: Remarks) -> Indices:
        """The records, unless a column that is not in `key` still parts them into several triangles."""
        unsettled = [column for column in self.keys if column.name not in key]
        for at, column in enumerate(unsettled):
            values = lines.values_in(column, records)
            if len(values) == 1:
                continue
            fitting = [text for text in values if column not in self._measures or lines.is_claims(text, self.options)]
            if len(fitting) != 1:
                raise lines.which_line(unsettled[at:], records, summable=self.timeline.scattered)
            text = f"Only the rows with “{fitting[0]}” in column “{column.name}” were read."
            remarks.infer(text, WHERE + column.name, fitting[0], {value: value for value in values})
            records = lines.filtered(self.table, records, {column.name: fitting[0]})
        return records

    def _doubts(self, summed: Summed, records: Indices, amounts: Amounts) -> Iterator[str]:
        if summed.basis == "incremental":
            yield from doubts_on_signs(self.roles.others, records, amounts.numbers)
        if summed.basis == "incremental" and self.timeline.scattered:
            yield from doubts_on_repeats(self.table, records, amounts.numbers)
            development = self.timeline.development.column
            if words.OTHER_DATE.found_in(development.heading) and not self.options.development_column:
                yield (
                    f"Each amount was dated by column “{development.name}”, which is no date of payment or valuation. "
                    "A list of claims with their totals to date does not show how they developed."
                )
        if len(summed.starts) > 2 and not self.timeline.development.dated and summed.ages[0] > self._first_age:
            yield (
                f"This triangle starts at age {summed.ages[0]}, and others in the table at {self._first_age}. "
                "If it counts its development in another way, read it from a file of its own."
            )

    def _amounts_in(self, value: Column) -> tuple[Amounts, Amounts | None, Remarks]:
        if value not in self._amounts:
            remarks, premium = self.remarks.copy(), self.roles.premium
            if not self.options.value_column:
                note_choice("value_column", value, self.roles.figures, remarks)
            if unused := [f"“{each.name}”" for each in self.roles.figures if each not in (value, premium, *self.keys)]:
                remarks.notes.append(f"Other columns of figures were left out: {listed(unused)}.")
            if kind := _NOT_CLAIMS.get(words.figure_named(value.heading)):
                remarks.warnings.append(f"Column “{value.name}” was read as claims, but its heading names {kind}.")
            amounts = read_amounts(self.table, value, self.roles.figures, self.options, remarks)
            self._amounts[value] = amounts, amounts_in(premium, amounts.mark) if premium else None, remarks
        return self._amounts[value]

    def _paid_columns(self) -> Iterator[Amounts]:
        for column in self.roles.figures:
            if words.figure_named(column.heading) == "paid":
                yield self._amounts_in(column)[0]

    def fault_in(self, at: int, amounts: Amounts) -> str:
        """Why a record that is `faulty`, or whose amount is bad, cannot be read."""
        origin, development = self.timeline.origin, self.timeline.development
        for moments in (origin, development):
            if moments.places[at] < 0:
                kind = "a date" if moments.days else "a period" if moments.dated else "a count of periods"
                return f"{moments.column.holding(at)}, where the other rows have {kind}."
        if amounts.bad[at]:
            return f"{amounts.column.holding(at)}, which cannot be read as a number."
        return f"{development.column.holding(at)}, which is before the loss or origin, {origin.column.cell(at).quoted}."

    def _checked(self, records: Indices, amounts: Amounts) -> Indices:
        """The records up to the valuation date, if all can be read."""
        records = records[~self.timeline.late[records]]
        # A table melted from a grid by calendar period has empty cells before each origin.
        empty = ~nonzero(amounts.numbers[records]) & ~amounts.bad[records]
        records = records[~(self.faulty[records] & empty)]
        if len(unreadable := records[self.faulty[records] | amounts.bad[records]]):
            raise InputError(self.fault_in(unreadable[0], amounts))
        if not len(records):
            until = " on or before the valuation date" if self.options.valuation_date else ""
            raise InputError(f"The table holds no amounts{until}.")
        return records

    def _headings(self, value: Column, records: Indices) -> list[str]:
        """Titles speak only of what the amounts' own heading leaves unsaid."""
        named = [
            column for column in self._measures if column in self.keys or len(lines.values_in(column, records)) == 1
        ]
        own = [value.heading, *(column.cell(records[0]).text for column in named)]
        titles = [title for title in self.table.titles if title]
        if titles and stated_basis(own):
            titles = [_without_basis(title) for title in titles]
        measures = {words.figure_named(text) for text in own} & {"paid", "incurred"}
        if measures:
            titles = [vocabulary.PAID.removed_from(vocabulary.INCURRED.removed_from(title)) for title in titles]
        return [*own, *measures, *titles]

    def _exposure(
        self, premiums: Amounts, records: Indices, starts: Indices, remarks: Remarks
    ) -> list[float | None] | None:
        """The premium that each origin's rows agree on."""
        numbers, rows = premiums.numbers[records], np.searchsorted(starts, self.timeline.starts[records])
        lowest, highest = np.full(len(starts), np.nan), np.full(len(starts), np.nan)
        stated = np.where(numbers == 0, np.nan, numbers)
        np.fmin.at(lowest, rows, stated)
        np.fmax.at(highest, rows, stated)
        name = premiums.column.name
        for at in records[premiums.bad[records]][:1]:
            remarks.warnings.append(f"{premiums.column.holding(at)}, which cannot be read as a premium.")
        if self.timeline.scattered or (lowest < highest).any():
            remarks.notes.append(f"Column “{name}” does not hold one premium for each origin, and was left out.")
            return None
        remarks.notes.append(f"Column “{name}” was kept as exposure.")
        zeros = np.bincount(rows, numbers == 0, len(starts)).tolist()
        return [
            each if each == each else 0.0 if zero else None for each, zero in zip(highest.tolist(), zeros, strict=True)
        ]

    def _used(self, value: Column, exposed: bool) -> dict[int, Role]:
        roles = self.roles
        used: dict[int, Role] = dict.fromkeys((column.place for column in (*self.keys, *self._where)), "filter")
        if exposed and roles.premium:
            used[roles.premium.place] = "exposure"
        return used | {roles.origin.place: "origin", roles.development.place: "age", value.place: "amount"}


def _without_basis(text: str) -> str:
    return vocabulary.CUMULATIVE.removed_from(vocabulary.INCREMENTAL.removed_from(text))
