"""The earned share of each open origin in a run."""

from math import isnan

from valuation.exhibits.tables import Column, Row, Table
from valuation.formatting import NO_VALUE
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.earning import PREMIUM_KINDS, SHARE_SOURCES
from valuation.reserving.exposure import Exposure
from valuation.reserving.report import OriginReserve
from valuation.reserving.sources import Triangles
from valuation.results import Result


def earned_shares(inputs: Inputs, result: Result, decimals: int = 0, place: int | None = None) -> Table | None:
    """Of every line, or of the one at `place`. None where every origin has ended."""
    rows: list[Row] = [
        [line.name, _origin(line, origin), *_earning(origin), inputs.money(inputs.currency_of(line))]
        for its_place, (line, valued) in enumerate(zip(inputs.lines, result.lines, strict=True))
        if valued.reserve and place in (None, its_place)
        for origin in valued.reserve.origins
        if origin.earned_from
    ]
    columns = [Column("Line", "text"), Column("Origin", "text"), Column("Earned share", "percent")]
    columns += [Column("Taken from", "text"), Column("Premium given", "text"), Column("Premium earned")]
    columns += [Column("Claims incurred"), Column("Amounts in", "text")]
    note = "Gross of reinsurance. The net takes the same shares."
    return Table("Earned shares", columns, rows, decimals=decimals, note=note) if rows else None


def share_in_words(exposure: Exposure, row: int) -> str:
    """How the origin's share is worked out, where none is typed."""
    age, months, source = exposure.ages[row], exposure.months_to_earn, exposure.worked_out(row)[1]
    if source is None:
        return "It has ended"
    if source == "premium":
        return f"Earlier origins' premium at {age} months ÷ their premium once wholly earned"
    time = f"{age} of {months} months gone by"
    return f"{time}, of annual policies written evenly" if exposure.underwriting else time


def premium_in_words(exposure: Exposure, row: int) -> str:
    """Which kind the origin's premium is taken to be, and why. Nothing where that makes no difference."""
    if isnan(exposure.given[row]):
        return "None is given"
    if exposure.premium_in_doubt[row]:
        return "The data do not show which kind it is"
    if (kind := exposure.premium_kinds[row]) is None:
        return ""
    taken = "Given as earned to date" if kind == "earned_to_date" else "The whole period's × the share"
    return taken if exposure.stated_kind(row) else f"{taken}, going by its size"


def _origin(line: LineInputs, origin: OriginReserve) -> str:
    earning = line.best_estimate.earning if isinstance(line.best_estimate, Triangles) else None
    return f"{origin.origin}, underwriting" if earning and earning.origins == "underwriting" else origin.origin


def _earning(origin: OriginReserve) -> Row:
    source = SHARE_SOURCES[origin.earned_from] if origin.earned_from else NO_VALUE
    kind = PREMIUM_KINDS[origin.premium_kind] if origin.premium_kind else NO_VALUE
    return [origin.earned_share, source, kind, origin.premium, origin.ultimate]
