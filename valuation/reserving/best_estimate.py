"""From a line's data, of whichever kind, to its future payments."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from valuation.discounting.cash_flows import CashFlows
from valuation.inputs import BestEstimate, Triangles
from valuation.periods import MONTHS_IN, Timing, in_words, months_before, months_ended
from valuation.reserving.chain_ladder import ChainLadder, chain_ladder
from valuation.reserving.triangle import Triangle
from valuation.results import OriginReserve, Reserve


@dataclass(frozen=True)
class Estimate:
    """`flows` is None where the data give a reserve but not its timing."""

    flows: CashFlows | None
    reserve: Reserve | None = None
    warnings: tuple[str, ...] = ()


def estimate(data: BestEstimate, valuation_date: date | None, timing: Timing) -> Estimate:
    if not isinstance(data, Triangles):
        return Estimate(data.cash_flows(timing))
    given = data.triangle
    triangle = given.cut_off(valuation_date) if given.dated and valuation_date else given
    projection = chain_ladder(triangle)
    warnings = (*_about_dates(given, triangle, valuation_date), *projection.warnings)
    if triangle.measure == "incurred":
        why = "An incurred triangle alone gives no payments, so there is nothing to discount and there are no margins."
        return Estimate(None, _reserve(projection), (*warnings, why))
    return Estimate(projection.cash_flows(timing), _reserve(projection), warnings)


def _about_dates(given: Triangle, used: Triangle, valuation_date: date | None) -> Iterator[str]:
    if used.as_at < given.as_at:
        yield f"The triangle runs to {in_words(given.as_at)}: its amounts after {in_words(used.as_at)} are left out."
    if given.dated and valuation_date and used.as_at != valuation_date:
        yield (
            f"The latest diagonal is at {in_words(used.as_at)}, not at the valuation date, "
            f"{in_words(valuation_date)}. The figures are as at the diagonal."
        )
    if months_before(used.starts[-1]) + MONTHS_IN[used.grain] > months_ended(used.as_at):
        yield f"Origin {used.origins[-1]} has not yet ended, so its projection includes claims not yet incurred."


def _reserve(projection: ChainLadder) -> Reserve:
    triangle, to_ultimate = projection.triangle, projection.to_ultimate()
    by_origin = zip(triangle.origins, triangle.latest_columns(), triangle.latest(), projection.reserves, strict=True)
    return Reserve(
        latest=triangle.latest().sum(),
        total=projection.reserves.sum(),
        ages=triangle.ages,
        factors=projection.factors.tolist(),
        origins=tuple(
            OriginReserve(
                origin=origin,
                age=triangle.ages[column] if column >= 0 else None,
                latest=latest,
                to_ultimate=to_ultimate[column] if column >= 0 else None,
                ultimate=latest + reserve,
                reserve=reserve,
            )
            for origin, column, latest, reserve in by_origin
        ),
    )
