"""A total's margin by origin, and its diversification: gross, ceded and net."""

import re
from collections.abc import Mapping, Sequence

from valuation.exhibits.tables import Column, Row, Table
from valuation.exhibits.totals import conversion_note, side_columns, with_ceded
from valuation.formatting import difference
from valuation.inputs import Inputs
from valuation.results import Result

ByOrigin = Mapping[str, float]


def origin_margins(inputs: Inputs, result: Result, key: str, net: bool) -> list[ByOrigin]:
    """For each line, its share of the total's margin by origin, in the reporting currency."""
    lines, total = result.side(net)
    today = inputs.methods[key].family == "Percentile"
    return [
        {each.origin: share * (each.today if today else each.over_time) for each in line.origin_shares}
        or {"No origin": share}
        for line, share in zip(lines, total.margins[key].by_line, strict=True)
    ]


def origins_in_order(by_line: Sequence[ByOrigin]) -> list[str]:
    origins = sorted({origin for line in by_line for origin in line}, key=lambda origin: _first_place(by_line, origin))
    return sorted(
        origins, key=lambda origin: year[0] if (year := re.match(r"\d{4}\b|\d{4}(?=[QH])", origin)) else "9999"
    )


def _first_place(by_line: Sequence[ByOrigin], origin: str) -> tuple[bool, int]:
    """Counted from the newest origin, which lines of different lengths share."""
    place = min(
        list(line).index(origin) - sum(each[:1].isdigit() for each in line) for line in by_line if origin in line
    )
    return not any(map(str.isdigit, origin)), place


def margin_by_origin(inputs: Inputs, result: Result, key: str, decimals: int) -> Table | None:
    """None unless there is reinsurance, and the method has a value on both sides of it."""
    if result.net_total is None:
        return None
    totals = [total.margins[key].margin for total in (result.total, result.net_total)]
    if None in totals:
        return None
    sides = [origin_margins(inputs, result, key, net) for net in (False, True)]
    rows: list[Row] = [
        [origin, *with_ceded(*([sum(line.get(origin, 0.0) for line in side)] for side in sides))]
        for origin in origins_in_order([*sides[0], *sides[1]])
    ]
    columns = [Column("Origin", "text"), *side_columns(f"{inputs.methods[key].label} margin")]
    footing: Row = ["Total", *with_ceded(totals[:1], totals[1:])]
    return Table("Gross, ceded and net by origin", columns, rows, [footing], decimals, conversion_note(inputs))


def diversification(inputs: Inputs, result: Result, key: str, decimals: int) -> Table | None:
    """None unless there are both reinsurance and a correlation."""
    if result.net_total is None or inputs.correlation is None:
        return None
    gross, net = (
        [margin.stand_alone, difference(margin.stand_alone, margin.margin), margin.margin]
        for margin in (result.total.margins[key], result.net_total.margins[key])
    )
    by_figure = zip(("Undiversified", "Diversification benefit", "Diversified"), gross, net, strict=True)
    rows: list[Row] = [[name, *with_ceded([before], [after])] for name, before, after in by_figure]
    columns = [Column("Figure", "text"), *side_columns(f"{inputs.methods[key].label} margin")]
    return Table("Diversification, gross, ceded and net", columns, rows, decimals=decimals, terms_in_rows=True)
