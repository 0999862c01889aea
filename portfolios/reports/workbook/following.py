"""How the net side takes its selections and proportions from the gross."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from portfolios.reports.workbook.functions import AND, IF, ISNUMBER, MAX, MIN, NONE, ONE, SUM, SUMPRODUCT, ZERO
from portfolios.reports.workbook.sheets import Cell, Input, Sheet
from portfolios.reports.workbook.tables import Cells, Table
from portfolios.reports.workbook.terms import Term
from valuation.formatting import Kind
from valuation.reserving.selections import HIGHEST_FACTOR

# By origin, with None where there is no figure.
ByOrigin = Sequence[Term | None]


class Selected(dict[Hashable, Cell]):
    """The cells that hold one side's selections. A net side that follows has the `gross` side's."""

    def __init__(self, gross: "Selected | None" = None) -> None:
        super().__init__()
        self.gross: Mapping[Hashable, Cell] = {} if gross is None else gross

    def entry(self, key: Hashable, value: float | None) -> Cell | Input:
        """The gross cell, if it has that value. The net may differ, as where it drops other highs and lows."""
        cell = self.gross.get(key)
        return cell if cell and value is not None and cell.value == value else Input(value)

    def column(self, table: Table, heading: str, values: Iterable[float | None], kind: Kind) -> Cells:
        cells = table.add(heading, (self.entry((heading, row), value) for row, value in enumerate(values)), kind)
        self.update(((heading, row), cell) for row, cell in enumerate(cells))
        return cells


def factor_in_proportion(manual: Cell, net_average: Cell, gross_average: Cell) -> Term:
    """A gross factor that shows no fall never causes one in the net."""
    moved = MIN(manual * net_average / gross_average, HIGHEST_FACTOR)
    floored = IF(manual < 1, moved, MAX(moved, MIN(net_average, 1)))
    if_positive = IF(AND(net_average > 0, gross_average > 0), floored, manual)
    return IF(ISNUMBER(manual), IF(AND(ISNUMBER(net_average), ISNUMBER(gross_average)), if_positive, manual), NONE)


def net_to_gross(sheet: Sheet, origins: Sequence[str], pairs: Mapping[str, tuple[ByOrigin, ByOrigin]]) -> Cells:
    """`pairs` are net and gross amounts by their name, in the order in which they are tried."""
    sheet.section(
        "Net-to-gross ratios",
        "Each is from the first pair of amounts whose gross is above zero and whose net is not negative. "
        "An origin with no such pair takes the ratio of all origins.",
    )
    table = Table(sheet, "Origin", origins)
    columns = [_pair(table, name, net, gross) for name, (net, gross) in pairs.items() if any(net) and any(gross)]
    overall = ONE
    for net, gross, usable in reversed(columns):
        overall = IF(SUM(usable.all) > 0, SUMPRODUCT(usable.all, net.all) / SUMPRODUCT(usable.all, gross.all), overall)
    ratios: list[Term] = [sheet.figure("Ratio of all origins", overall, "rate")] * len(origins)
    for net, gross, usable in reversed(columns):
        rows = zip(usable, net, gross, ratios, strict=True)
        ratios = [IF(flag.equals(1), kept / whole, otherwise) for flag, kept, whole, otherwise in rows]
    return table.add("Net ÷ gross", ratios, "rate")


def _pair(table: Table, name: str, net: ByOrigin, gross: ByOrigin) -> tuple[Cells, Cells, Cells]:
    nets, grosses = table.add(f"Net {name}", net), table.add(f"Gross {name}", gross)
    flags = (
        ZERO if kept.value is None or whole.value is None else IF(whole > 0, IF(kept < 0, 0, 1), 0)
        for kept, whole in zip(nets, grosses, strict=True)
    )
    return nets, grosses, table.add("Usable", flags, "count")
