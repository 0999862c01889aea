"""A long table into blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import MOST_PERIODS, in_words, last_day, months_ended
from valuation.reading.assembling.meaning import settle_basis
from valuation.reading.assembling.observations import nonzero
from valuation.reading.extracts import labels
from valuation.reading.extracts.accumulation import settle_accumulation
from valuation.reading.extracts.blocks import Block, Cells, zero_before_first
from valuation.reading.extracts.currencies import parted_by_currency
from valuation.reading.extracts.layout import find_layout
from valuation.reading.extracts.options import ORIGINS, ExtractOptions
from valuation.reading.extracts.rows import RowSorter
from valuation.reading.extracts.series import Series, find_series
from valuation.reading.records.columns import Indices, gathered, grouped
from valuation.reading.records.ledger import Ledger
from valuation.reading.records.premiums import premium_to_date
from valuation.reading.records.summing import Records
from valuation.reading.results import Remarks
from valuation.reserving.triangle import Basis

MOST_LINES = 2000
_MOST_CELLS = 20_000_000


class ExtractTable:
    def __init__(self, ledger: Ledger, options: ExtractOptions, remarks: Remarks) -> None:
        self.ledger, self.timeline, self.options, self.remarks = ledger, ledger.timeline, options, remarks
        self.layout = find_layout(ledger, options)
        self.rows = RowSorter(ledger, self.layout, options, remarks).sorted()
        height = ledger.table.height
        self.dates = self.timeline.starts + self.timeline.ages
        self.lines = grouped([column.names[1] for column in self.rows.lines], height)
        self.parts = grouped([column.names[1] for column in self.rows.parts], height)
        if len(np.unique(self.lines[self.rows.records])) > MOST_LINES:
            raise InputError(f"The table has more than {MOST_LINES:,} lines, which is the limit.")
        self.lines, self.suffixes = parted_by_currency(self.rows, self.lines, apart=bool(options.currencies))
        found = find_series(ledger, self.layout, self.rows, options, remarks)
        found = [replace(each, records=each.records[~self.timeline.late[each.records]]) for each in found]
        self.latest = self._latest(found)
        found = [replace(each, records=each.records[self.dates[each.records] <= self.latest]) for each in found]
        self.series = [each for each in found if len(each.records)]

    def blocks(self) -> list[Block]:
        """By line, in the order in which the file first names them."""
        found = [
            (self.lines[records[0]], self._block(series, records, basis))
            for series, basis in zip(self.series, self._bases(), strict=True)
            for records in gathered(grouped([self.lines[series.records]], len(series.records)), series.records)
        ]
        order = dict.fromkeys(self.lines[self.rows.records].tolist())
        held = {line for line, _ in found}
        for at in (self.rows.records[self.lines[self.rows.records] == line][0] for line in order if line not in held):
            self.remarks.warnings.append(
                f"{self.rows.opening(at)}The line has no amounts (row {self.rows.number(at)}), and was left out."
            )
        places = {line: place for place, line in enumerate(order)}
        return [block for _, block in sorted(found, key=lambda each: places[each[0]])]

    def _bases(self) -> list[Basis]:
        if self.ledger.lists_claims:
            return ["incremental"] * len(self.series)
        for series in self.series:
            self._refuse_repeats(series)
        titles = [*self.ledger.table.titles, *self._constants()]
        spread = [self._spread(series) for series in self.series]
        return settle_accumulation(self.series, spread, titles, self.options, self.remarks)

    def _constants(self) -> Iterator[str]:
        """A column with one value, such as “Incremental”, speaks as a title does."""
        return (column.names[0][0] for column in self.layout.unknown if len(column.names[0]) == 1)

    def _latest(self, found: Sequence[Series]) -> int:
        """The month count of the last claims. Zeros after it are padding."""
        claims = [each for each in found if each.measure in ("paid", "incurred")] or found
        dates = np.concatenate([self.dates[each.records[nonzero(each.numbers)]] for each in claims])
        day = self.timeline.options.valuation_date
        if day and not self.timeline.periods.dated:
            raise InputError("A valuation date cannot cut off this table, because its origins have no dates.")
        kept = dates[dates <= months_ended(day)] if day else dates
        if not len(kept):
            raise InputError(f"The table holds no amounts of claims{f' on or before {in_words(day)}' if day else ''}.")
        if day and len(kept) < len(dates):
            self.remarks.notes.append(f"Amounts after {in_words(day)} were left out.")
        if day and kept.max() < months_ended(day):
            self.remarks.warnings.append(
                f"The latest diagonal is at {in_words(last_day(kept.max()))}, "
                f"before the valuation date of {in_words(day)}."
            )
        return int(kept.max())

    def _cell_named(self, start: int, age: int) -> str:
        when = in_words(last_day(start + age)) if self.timeline.development.dated else f"age {age}"
        return f"origin {self.timeline.names[start]} at {when}"

    def _refuse_repeats(self, series: Series) -> None:
        records, timeline = series.records, self.timeline
        keys = (self.lines, self.parts, timeline.starts, timeline.ages)
        cells = grouped([each[records] for each in keys], len(records))
        repeated = np.bincount(cells)[cells] > 1
        if repeated.any():
            first, second = records[cells == cells[repeated][0]][:2]
            cell = self._cell_named(timeline.starts[first], timeline.ages[first])
            more = len(records) - int(cells.max()) - 2
            raise InputError(
                f"{self.rows.opening(first)}Row {self.rows.number(second)} repeats row {self.rows.number(first)}: "
                f"both hold the {series.side} amounts of {cell}. "
                + (f"Remove one of them, and {more:,} more that are repeated." if more else "Remove one of them.")
            )

    def _spread(self, series: Series) -> Floats:
        records, timeline = series.records, self.timeline
        rows = grouped([each[records] for each in (self.lines, self.parts, timeline.starts)], len(records))
        columns = grouped([timeline.ages[records]], len(records))
        amounts = _unknown(rows.max() + 1, columns.max() + 1)
        amounts[rows, columns] = series.numbers
        return amounts

    def _block(self, series: Series, records: Indices, basis: Basis) -> Block:
        timeline, first = self.timeline, int(records[0])
        if series.measure == "premium" and (stated := nonzero(series.amounts.numbers[records])).any():
            records = records[stated]
        starts, ages = np.unique(timeline.starts[records]), np.unique(timeline.ages[records])
        if basis == "incremental" or series.measure == "premium":
            ages = self._every_age(ages, int(starts[0]))
        by_part = self._totals_to_date(series, records, basis, starts, ages)
        suffix = f" ({self.rows.currencies[first]})" if self.lines[first] in self.suffixes else ""
        return Block(
            line=(self.rows.line_of(first) + suffix).strip(),
            currency=self._currency(series, records),
            side=series.side,
            measure=series.measure,
            names=timeline.names,
            grain=timeline.periods.grain,
            dated=timeline.periods.dated,
            starts=starts,
            ages=ages,
            amounts=self._added(by_part, series, records, starts, ages),
            ends=self._ends(series, records, basis),
            origins=self._origins(first),
            cells=[self._cells(series, records, basis)],
        )

    def _totals_to_date(self, series: Series, records: Indices, basis: Basis, starts: Indices, ages: Indices) -> Floats:
        """By part of the line, origin and age."""
        parts = grouped([self.parts[records]], len(records))
        amounts = _unknown(parts.max() + 1, len(starts), len(ages))
        if self.ledger.lists_claims:
            amounts = self._summed(series, records, ages)
        else:
            rows = starts.searchsorted(self.timeline.starts[records])
            columns = ages.searchsorted(self.timeline.ages[records])
            amounts[parts, rows, columns] = series.amounts.numbers[records]
        if series.measure == "premium":
            amounts = premium_to_date(amounts, basis)
        elif basis == "incremental":
            amounts = np.nancumsum(amounts, axis=-1)
        return np.where(starts[:, None] + ages <= self.latest, amounts, np.nan)

    def _currency(self, series: Series, records: Indices) -> str:
        return (
            labels.currency_in(series.name)
            or next(filter(None, self.rows.currencies[records].tolist()), "")
            or labels.currency_in(self.rows.line_of(records[0]))
            or labels.currency_in(" ".join([*series.headings, *self.ledger.table.titles]))
        )

    def _cells(self, series: Series, records: Indices, basis: Basis) -> Cells:
        timeline = self.timeline
        return Cells(
            series.amounts.column,
            (timeline.origin.column, timeline.development.column, *self.rows.parts),
            records,
            timeline.starts[records],
            timeline.ages[records],
            series.amounts.numbers[records],
            self.ledger.table,
            carried=basis == "incremental",
        )

    def _summed(self, series: Series, records: Indices, ages: Indices) -> Floats:
        """The increments of a list of claims, as one part."""
        remarks, headings = Remarks(), series.headings
        summed = Records(records, self.timeline, series.amounts, self.ledger.roles.claim, headings).summed(remarks)
        basis = summed.basis or settle_basis(summed.amounts, headings, None, remarks)
        self.remarks.notes.append("The rows are of single claims or transactions, and were summed.")
        self.remarks.warnings += [self.rows.opening(records[0]) + text for text in remarks.warnings]
        increments = summed.amounts if basis == "incremental" else np.diff(summed.amounts, prepend=0)
        amounts, known = _unknown(1, len(summed.starts), len(ages)), np.isin(summed.ages, ages)
        amounts[0][:, ages.searchsorted(summed.ages[known])] = increments[:, known]
        return amounts

    def _every_age(self, ages: Indices, oldest: int) -> Indices:
        """A period in which nothing moved may have no row."""
        claims = self.timeline.ages[self.series[0].records]
        steps = np.arange(claims.min(), self.latest - oldest + 1, self.timeline.step)
        return np.union1d(ages, steps)

    def _added(self, amounts: Floats, series: Series, records: Indices, starts: Indices, ages: Indices) -> Floats:
        """The parts of a line together. One that drops out would make the total fall, and is refused."""
        if len(amounts) == 1:
            return amounts[0]
        unknown = np.isnan(amounts).all(axis=0)
        amounts = np.nan_to_num(amounts) if series.measure == "outstanding" else zero_before_first(amounts)
        if len(missing := np.argwhere(np.isnan(amounts) & ~unknown)):
            part, row, column = missing[0]
            own = records[grouped([self.parts[records]], len(records)) == part]
            at = own[self.timeline.starts[own] == starts[row]][0]
            name = ", ".join(each.cell(at).text for each in self.rows.parts)
            raise InputError(
                f"{self.rows.opening(at)}“{name}” has no {series.side} amount in “{series.name}” for "
                f"{self._cell_named(starts[row], ages[column])}, though it has one earlier, "
                f"in row {self.rows.number(at)}. The line's total at that date is unknown."
            )
        return np.where(unknown, np.nan, amounts.sum(axis=0))

    def _ends(self, series: Series, records: Indices, basis: Basis) -> int:
        if self.ledger.lists_claims:
            return self.latest
        if basis == "incremental":
            own = self.rows.records[self.lines[self.rows.records] == self.lines[records[0]]]
            own = own if series.side == "ceded" else own[self.rows.sides[own] == self.rows.sides[records[0]]]
            return min(int(self.dates[own].max()), self.latest)
        held = records[nonzero(series.amounts.numbers[records])]
        last, ends = int(self.dates[held].max(initial=0)), int(self.dates[records].max())
        # Claims that drop to nothing in most origins at once have been padded.
        dropped = 2 * (self.dates[held] == last).sum() > (self.dates[records] == ends).sum() > 1
        return last if dropped and series.side != "ceded" and series.measure == self.series[0].measure else ends

    def _origins(self, at: int) -> str:
        column = self.layout.one("origins")
        origin = self.ledger.roles.origin
        named = labels.origins_named(column.cell(at).text if column else f"{origin.heading} {origin.cell(at).text}")
        origins = self.options.origins or named or "accident"
        if not column:
            self.remarks.infer(f"The origins were taken as {ORIGINS[origins].lower()}.", "origins", origins, ORIGINS)
        return origins


def _unknown(*shape: int) -> Floats:
    if shape[-1] > MOST_PERIODS or np.prod(shape) > _MOST_CELLS:
        raise InputError(
            f"The table has too many origins and ages: the limit is {MOST_PERIODS} of each. Look for a mistyped date."
        )
    return np.full(shape, np.nan)
