"""What the PDF and the workbook both say of a close, chosen from the library's exhibits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from valuation.exhibits import actual_against_expected, analysis_of_change, bookings, earning, reserves, totals
from valuation.exhibits.close import margin_cautions
from valuation.exhibits.run_warnings import run_warnings
from valuation.exhibits.tables import Table
from valuation.formatting import listed
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import calculated_bases
from valuation.review.submission import BookedBasis, Submission

Tables = Iterator[Table | None]

WITH_OVERRIDE = ", with the override"


@dataclass(frozen=True)
class Standing:
    """Each is a sentence or empty: who `signed` it, what has `superseded` it, and what has `restated` its opening."""

    signed: str = ""
    superseded: str = ""
    restated: str = ""


@dataclass(frozen=True)
class Contents:
    inputs: Inputs
    result: Result
    submission: Submission | None
    decimals: int

    @cached_property
    def bases(self) -> list[BookedBasis]:
        """As they were submitted, or as they would be. Without reinsurance each is gross, whatever was chosen."""
        if self.submission is None:
            return calculated_bases(self.inputs, self.result)
        if self.has_net:
            return list(self.submission.bases)
        return [basis.changed(booking=basis.booking.changed(net=False)) for basis in self.submission.bases]

    @property
    def has_net(self) -> bool:
        return self.result.net_total is not None

    def unreinsured(self) -> str:
        """A sentence for wherever a reader could take gross figures for net ones."""
        if not self.has_net:
            if self.submission and any(basis.booking.net for basis in self.submission.bases):
                return "This was submitted as net, but no line has reinsurance, so every figure is gross."
            return ""
        if names := [line.name for line in self.result.lines if line.net is None]:
            return f"No reinsurance is set for {listed(names, len(names))}, so the net is the gross there."
        return ""

    def warnings(self, methods: Sequence[str] = ()) -> list[str]:
        """By line and basis, with the cautions of what is booked, or else of these methods."""
        found = run_warnings(self.result, self.has_net, () if self.bases else methods)
        for basis in self.bases:
            found += margin_cautions(self.inputs, self.result, basis.name, basis.booking.method, basis.booking.net)
        return found

    def by_line(self) -> Tables:
        """Each basis; then gross, ceded and net; currencies; and earned shares."""
        documents = self.inputs, self.result
        for basis in self.bases if len(self.result.lines) > 1 else ():
            yield _marked(bookings.booked_by_line(*documents, basis, self.decimals), basis)
        if self.has_net or not self.bases or len(self.result.lines) == 1:
            yield self.on_own_curves(totals.gross_ceded_net(*documents, self.decimals))
        if abroad := totals.in_own_currencies(*documents, self.decimals):
            yield self.on_own_curves(abroad)
        if abroad or self.result.on_bases:
            yield totals.rates_and_curves(self.inputs)
        yield earning.earned_shares(*documents, self.decimals)

    def reserve_by_origin(self, place: int, net: bool) -> Table | None:
        """A net that is a share of the gross has no projection of its own."""
        line, gross = self.inputs.lines[place], self.result.lines[place]
        side = (gross.net if line.reinsurance and line.reinsurance.net else None) if net else gross
        if side is None or side.reserve is None:
            return None
        table = self.on_own_curves(reserves.by_origin(side.reserve, self.decimals))
        return self.of_line(place, table, ("net" if net else "gross") if self.has_net else "")

    def ceded_by_origin(self, place: int) -> Table | None:
        table = reserves.gross_ceded_net_by_origin(self.inputs.lines[place], self.result.lines[place], self.decimals)
        return table and self.of_line(place, table)

    def of_line(self, place: int, table: Table, side: str = "") -> Table:
        """With the line's name, and its currency where the lines differ in that."""
        line, title = self.result.lines[place], f"{table.title[0].lower()}{table.title[1:]}"
        money = f"in {self.inputs.money(line.currency)}" if self.inputs.foreign_currencies else ""
        return replace(table, title=f"{line.name}: {', '.join(filter(None, (title, side, money)))}")

    def on_own_curves(self, table: Table) -> Table:
        if not self.result.on_bases:
            return table
        names = listed(list(self.result.on_bases), len(self.result.on_bases))
        return replace(table, note=f"{table.note} Discounted on the valuation's curves, not those of {names}.".strip())

    def analysis_of_change(self, basis: BookedBasis) -> list[Table]:
        if self.submission is None:
            return []
        tables = analysis_of_change.analysis_tables(basis, self.submission.valuation_date, self.decimals)
        return [_marked(table, basis) for table in tables]

    def actual_against_expected(self) -> Tables:
        if self.submission and (found := self.submission.actual_against_expected):
            for net in (False, True) if found.has_net else (False,):
                yield from actual_against_expected.summary_tables(found, net, self.decimals)
            yield from actual_against_expected.ceded_tables(found, self.decimals)


def _marked(table: Table, basis: BookedBasis) -> Table:
    """An override is named wherever its amount appears."""
    label, *figures = table.totals[0]
    if basis.booking.override and any(
        isinstance(each, float) and math.isclose(each, basis.booking.amount) for each in figures
    ):
        return replace(table, totals=[[f"{label}{WITH_OVERRIDE}", *figures]])
    return table
