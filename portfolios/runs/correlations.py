"""A valuation's correlations, which are stored by pairs of lines, so that they outlast a change in the lines."""

from collections.abc import Mapping, Sequence
from itertools import combinations

from portfolios.assumptions.built_in import STANDARD_RATIOS
from portfolios.books.models import Line
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.margins.capital import Ratio
from valuation.margins.company import ReferenceCompany
from valuation.margins.correlation import Matrix


def company_capital(company: ReferenceCompany, business_class: str, growth: float = 0.0) -> Ratio | None:
    """A company's ratios allow for diversification already, but not those that are the standard formula's."""
    if (ratio := company.capital_ratios.get(business_class)) is None:
        return None
    return Ratio(ratio=ratio, growth=growth, diversified=ratio != STANDARD_RATIOS.get(business_class))


def pair_key(one: Line, other: Line) -> str:
    return "-".join(map(str, sorted((one.pk, other.pk))))


def as_pairs(matrix: Sequence[Sequence[float]], lines: Sequence[Line]) -> dict[str, float]:
    return {
        pair_key(lines[row], lines[column]): matrix[row][column] for row, column in combinations(range(len(lines)), 2)
    }


def beside_archived(pairs: Mapping[str, float], stored: Mapping[str, float]) -> dict[str, float]:
    """The pairs of lines that are archived for now are kept, unless there is to be no correlation at all."""
    return {**stored, **pairs} if pairs else {}


def as_matrix(pairs: Mapping[str, float], lines: Sequence[Line]) -> Matrix | None:
    """None where the lines' margins are simply added."""
    if not pairs or len(lines) < 2:
        return None
    if missing := [f"{one} with {other}" for one, other in combinations(lines, 2) if pair_key(one, other) not in pairs]:
        advice = "Set it under Correlation."
        raise InputError(f"The valuation has no correlation for {listed(missing, 3)}. {advice}")
    return tuple(tuple(1.0 if one == other else pairs[pair_key(one, other)] for other in lines) for one in lines)
