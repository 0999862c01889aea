"""A valuation's scenarios in one table."""

from collections.abc import Sequence
from dataclasses import dataclass

from valuation.exhibits.scale import Scale
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import difference
from valuation.results import Result
from valuation.review.submission import BookedBasis


@dataclass(frozen=True)
class Case:
    """The base or a scenario. Without a `result`, its `changes` also say why it has none."""

    name: str
    changes: str
    result: Result | None
    booked: bool = False
    link: str = ""


def scenario_table(base: Case, scenarios: Sequence[Case], bases: Sequence[BookedBasis], scale: Scale) -> Table:
    """The margins are as calculated, by the method and on the side that each of the `bases` books."""
    cases = [base, *scenarios]
    sides = ("gross", "ceded", "net") if any(case.result and case.result.net_total for case in cases) else ("gross",)
    groups = [f"Reserve, {side}" for side in sides]
    groups += [f"{each.name or each.booking.label} {each.words.margin.lower()}, {each.booking.side}" for each in bases]
    columns = [Column("Scenario", "text"), Column("What changes", "text")]
    columns += [Column(label, group=group) for group in groups for label in ("Amount", "Difference")]

    def figures(result: Result | None) -> Sequence[float | None]:
        if result is None:
            return [None] * len(groups)
        gross, net = (result.total_on(is_net).undiscounted for is_net in (False, True))
        reserves = {"gross": gross, "ceded": difference(gross, net), "net": net}
        return [*(reserves[side] for side in sides), *(margin_on(result, each) for each in bases)]

    rows: list[Row] = []
    for case in cases:
        name = (
            Cell(f"{case.name} (booked)", link=case.link, style="strong")
            if case.booked
            else Cell(case.name, link=case.link)
        )
        row: list[Cell | str | float | None] = [name, case.changes]
        for amount, of_base in zip(figures(case.result), figures(base.result), strict=True):
            row += [amount, "" if case is base else difference(amount, of_base)]
        rows.append(row)
    note = "Reserves are undiscounted, margins are before any override, and each difference is from the base."
    if scale.money:
        note = f"In {scale.money}. {note}"
    return scale.applied_to(Table("Scenarios", columns, rows, note=note))


def margin_on(result: Result, basis: BookedBasis) -> float | None:
    margin = result.total_on(basis.booking.net, basis.name).margins.get(basis.booking.method)
    return margin.margin if margin else None
