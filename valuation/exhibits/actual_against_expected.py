"""Actual against expected, and the change in the ultimates, by line and by origin."""

from collections.abc import Sequence

from valuation.exhibits.tables import Column, Row, Table
from valuation.formatting import difference
from valuation.review.movement.report import ActualAgainstExpected, Emergence, LineExperience, OriginExperience

# A row's name, its origins, and the rate at which they are converted.
_Group = tuple[str, Sequence[OriginExperience], float]

_MEASURES = ("paid", "incurred")
_ULTIMATES = {
    "opening": "Opening ultimate",
    "experience": "Experience",
    "selections": "Changed selections",
    "new_claims": "Newly incurred",
    "closing": "Closing ultimate",
}
_PRIOR_YEAR = "Experience and changed selections together are the prior-year development, before any loadings."


def summary_tables(found: ActualAgainstExpected | None, net: bool, decimals: int) -> list[Table]:
    """A row for each line, in the reporting currency."""
    if found is None or not found.lines:
        return []
    groups = [(line.name, line.side(net), line.rate) for line in found.lines]
    converted = ["Other currencies are converted at the opening rates."] if any(g[2] != 1 for g in groups) else []
    note = " ".join(["Of the origins that were valued at the opening.", *converted, *found.notes])
    return [
        _emergence(f"Actual against expected, {_side(net)}", "Line", groups, decimals, note),
        _ultimates(
            f"Change in the ultimates, {_side(net)}", "Line", groups, decimals, " ".join([_PRIOR_YEAR, *converted])
        ),
    ]


def ceded_tables(found: ActualAgainstExpected, decimals: int) -> list[Table]:
    """A row for each line, in the reporting currency. There is none without reinsurance."""
    if not found.has_net:
        return []
    sides = [[_departures(line.side(net), line.rate) for line in found.lines] for net in (False, True)]
    columns: list[tuple[Column, list[float | None]]] = []
    for group in sides[0][0]:
        gross, net = ([line[group] for line in side] for side in sides)
        by_side = {"Gross": gross, "Ceded": list(map(difference, gross, net)), "Net": net}
        if any(amount is not None for amount in by_side["Ceded"]):
            columns += [(Column(side, group=group), amounts) for side, amounts in by_side.items()]
    groups = [(line.name, line.gross, line.rate) for line in found.lines]
    return [_table("Against expected: gross, ceded and net", "Line", groups, columns, decimals, "")]


def _departures(origins: Sequence[OriginExperience], rate: float) -> dict[str, float | None]:
    emerged = {f"{each.capitalize()} less expected": _sums(_earlier(origins, each), rate) for each in _MEASURES}
    development = rate * sum(origin.experience + origin.selections for origin in origins)
    return {name: sums.get("Difference") for name, sums in emerged.items()} | {"Prior-year development": development}


def line_tables(line: LineExperience, net: bool, decimals: int) -> list[Table]:
    """A row for each origin, in the line's own currency."""
    groups = [(origin.origin, [origin], 1.0) for origin in line.side(net)]
    note = f"The currency is {line.currency}." if line.currency else ""
    return [
        _emergence(f"{line.name}: actual against expected, {_side(net)}", "Origin", groups, decimals, note),
        _ultimates(f"{line.name}: change in the ultimates, {_side(net)}", "Origin", groups, decimals, note),
    ]


def _side(net: bool) -> str:
    return "net" if net else "gross"


def _earlier(origins: Sequence[OriginExperience], measure: str) -> list[Emergence]:
    return [each for origin in origins if (each := getattr(origin, measure)) and each.expected is not None]


def _emergence(title: str, heading: str, groups: Sequence[_Group], decimals: int, note: str) -> Table:
    groups = [group for group in groups if any(_earlier(group[1], measure) for measure in _MEASURES)]
    columns: list[tuple[Column, list[float | None]]] = []
    for measure in _MEASURES:
        sums = [_sums(_earlier(origins, measure), rate) for _, origins, rate in groups]
        restated = any(round(each.get("Restated", 0), decimals) for each in sums)
        labels = ["Expected", "Actual", "Difference", *(["Restated"] if restated else [])] if any(sums) else []
        columns += [(Column(label, group=measure.capitalize()), [each.get(label) for each in sums]) for label in labels]
    return _table(title, heading, groups, columns, decimals, note)


def _sums(emerged: Sequence[Emergence], rate: float) -> dict[str, float]:
    if not emerged:
        return {}
    expected = rate * sum(each.expected or 0.0 for each in emerged)
    actual = rate * sum(each.actual for each in emerged)
    restated = rate * sum(each.restated for each in emerged)
    return {"Expected": expected, "Actual": actual, "Difference": actual - expected, "Restated": restated}


def _ultimates(title: str, heading: str, groups: Sequence[_Group], decimals: int, note: str) -> Table:
    columns: list[tuple[Column, list[float | None]]] = [
        (Column(label), [rate * sum(getattr(origin, field) for origin in origins) for _, origins, rate in groups])
        for field, label in _ULTIMATES.items()
    ]
    return _table(title, heading, groups, columns, decimals, note)


def _table(
    title: str,
    heading: str,
    groups: Sequence[_Group],
    columns: Sequence[tuple[Column, list[float | None]]],
    decimals: int,
    note: str,
) -> Table:
    rows: list[Row] = [[name, *(amounts[row] for _, amounts in columns)] for row, (name, _, _) in enumerate(groups)]
    total: Row = ["Total", *(sum(amount or 0.0 for amount in amounts) for _, amounts in columns)]
    return Table(title, [Column(heading, "text"), *(column for column, _ in columns)], rows, [total], decimals, note)
