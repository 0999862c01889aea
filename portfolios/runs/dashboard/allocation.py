"""The diversification benefit, and a margin's way back to lines and origins."""

from portfolios.runs.showing import Shown
from valuation.exhibits.allocation import diversification, margin_by_origin, origin_margins, origins_in_order
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.exhibits.totals import conversion_note, converted
from valuation.formatting import difference, listed
from valuation.margins.capital import Ratio
from valuation.margins.correlation import Matrix

_UNDIVERSIFIED = Column("Undiversified")
_BENEFIT = Column("Benefit", term="Diversification benefit")


def without_credit(shown: Shown) -> str:
    """The lines whose capital the run's correlation would lower, were it not on the reference company's ratios."""
    inputs = shown.run.inputs
    if not any(each < 1 for row in inputs.correlation or () for each in row):
        return ""
    return listed([line.name for line in inputs.lines if isinstance(line.capital, Ratio) and line.capital.diversified])


def benefit_table(shown: Shown) -> Table:
    rows: list[Row] = []
    for key, method in shown.run.inputs.methods.items():
        total = shown.total.margins[key]
        benefit = difference(total.stand_alone, total.margin)
        share = benefit / total.stand_alone if benefit is not None and total.stand_alone else None
        name = Cell(method.label, link=shown.address("allocation", method=key))
        rows.append([name, total.stand_alone, benefit, total.margin, share])
    columns = [Column("Method", "text"), _UNDIVERSIFIED, _BENEFIT, Column("Diversified")]
    return Table(
        "Diversification by method", [*columns, Column("Benefit's share", "percent")], rows, decimals=shown.run.decimals
    )


def by_line(shown: Shown, key: str) -> Table:
    total = shown.total.margins[key]
    alone = [converted(line.margins[key].margin, line.exchange_rate) for line in shown.lines]
    rows: list[Row] = [
        [line.name, own, difference(own, share), share]
        for line, own, share in zip(shown.lines, alone, total.by_line, strict=True)
    ]
    footing: Row = ["Total", total.stand_alone, difference(total.stand_alone, total.margin), total.margin]
    columns = [Column("Line", "text"), _UNDIVERSIFIED, _BENEFIT, Column("Allocated")]
    note = (
        f"By Euler shares: each line takes what it adds to the total at the margin. {conversion_note(shown.run.inputs)}"
    )
    return Table("Back to the lines", columns, rows, [footing], shown.run.decimals, note.strip())


def by_origin(shown: Shown, key: str) -> Table:
    today = shown.run.inputs.methods[key].family == "Percentile"
    total = shown.total.margins[key]
    by_line = origin_margins(shown.run_inputs, shown.run_result, key, shown.net)
    rows: list[Row] = [
        [origin, *(line.get(origin, "") for line in by_line), sum(line.get(origin, 0.0) for line in by_line)]
        for origin in origins_in_order(by_line)
    ]
    columns = [Column("Origin", "text"), *(Column(line.name) for line in shown.lines), Column("Total")]
    key_in_words = "its discounted reserve" if today else "the discounted reserve that it holds over the years"
    note = f"Each origin takes its line's margin in proportion to {key_in_words}. {conversion_note(shown.run.inputs)}"
    return Table(
        "Back to the origins",
        columns,
        rows,
        [["Total", *total.by_line, total.margin]],
        shown.run.decimals,
        note.strip(),
    )


def by_side(shown: Shown, key: str) -> list[Table]:
    documents = shown.run_inputs, shown.run_result, key, shown.run.decimals
    return [table for table in (margin_by_origin(*documents), diversification(*documents)) if table]


def correlation_table(title: str, matrix: Matrix, names: list[str]) -> Table:
    rows: list[Row] = [
        [name, *(Cell(each, shade=each * 0.8) for each in row)] for name, row in zip(names, matrix, strict=True)
    ]
    return Table(title, [Column("Line", "text"), *(Column(name, "factor") for name in names)], rows)
