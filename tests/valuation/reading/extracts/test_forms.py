"""However an extract is written, every amount reaches its own line, basis, measure, origin and age."""

import pytest
from pytest import approx

from tests.valuation.reading.extracts.rewriting import (
    BASIS,
    COUNT,
    CURRENCY,
    DAY,
    FIGURES,
    INCURRED,
    LINE,
    MARCH,
    PAID,
    PREMIUM,
    ROWS,
    YEAR,
    age,
    ceded,
    changed,
    grid,
    having,
    headed,
    increments,
    lines_of,
    melted,
    renamed,
    side_by_side,
    without,
    written,
)
from tests.valuation.reading.writing import xlsx
from valuation.exhibits.extracts import extract_preview
from valuation.reading.extracts.reader import ExtractOptions, is_extract, read_extract, reading_in
from valuation.reading.tracing.trace import trace
from valuation.reserving.places import Place

CURRENCIES = {"Motor liability": "EUR", "Property": "EUR", "UK motor": "GBP"}
SIDES = ("Gross", "Net")
GROSS = having(ROWS, BASIS, "Gross")


def german():
    rows = changed(ROWS, BASIS, lambda row: {"Gross": "Brutto", "Net": "Netto"}[row[BASIS]])
    rows = changed(rows, DAY, lambda row: f"{row[DAY]:%d.%m.%Y}")
    rows = [row | {name: f"{row[name]:_.2f}".replace(".", ",").replace("_", ".") for name in FIGURES} for row in rows]
    headings = "Sparte;Währung;Brutto/Netto;Anfalljahr;Stichtag;Zahlungen;Aufwand;Anzahl Schäden;Verdiente Prämie"
    return written(headed(rows, *headings.split(";")), ";").encode("cp1252")


def with_symbols():
    symbols = {"EUR": "€", "GBP": "£"}
    rows = [row | {name: f"{symbols[row[CURRENCY]]}{row[name]:,.2f}" for name in (PAID, INCURRED)} for row in ROWS]
    return written(without(rows, CURRENCY))


def with_merged_cells():
    return written(
        [
            row | ({LINE: "", CURRENCY: ""} if above and above[LINE] == row[LINE] else {})
            for above, row in zip([None, *ROWS], ROWS, strict=False)
        ]
    )


def under_two_rows_of_headings():
    headings, *rows = lines_of(side_by_side(ROWS, "{} {}".format))
    return written(
        [["", "", "", "", "Gross", "", "", "", "Net", "", "", ""], [*headings[:4], *FIGURES, *FIGURES], *rows]
    )


def grids_of(line):
    own = having(ROWS, LINE, line)
    return [(side, measure, grid(having(own, BASIS, side), measure)) for side in SIDES for measure in FIGURES]


def wide():
    rows = [
        [line, currency, side, measure, *row]
        for line, currency in CURRENCIES.items()
        for side, measure, block in grids_of(line)
        for row in block[1:]
    ]
    return written([[LINE, CURRENCY, BASIS, "Measure", *grid(ROWS, PAID)[0]], *rows])


def titled_grids():
    return xlsx(
        {
            line: [
                row for side, name, block in grids_of(line) for row in ([f"{side} {name} ({currency})"], *block, [], [])
            ]
            for line, currency in CURRENCIES.items()
        }
    )


def in_regions():
    halves = [row | {name: row[name] / 2 for name in FIGURES} for row in ROWS]
    return written([row | {"Region": region} for row in halves for region in ("North", "South")])


FORMS = {
    "as it comes": lambda: written(ROWS),
    "in another order": lambda: written(
        [dict(reversed(row.items())) for row in sorted(ROWS, key=lambda row: row[PAID])]
    ),
    "abbreviated": lambda: written(
        headed(
            changed(ROWS, BASIS, lambda row: row[BASIS][0]),
            *("LOB", "CCY", "GN_IND", "ACC_YR", "EVAL_DT", "PD_LOSS", "INC_LOSS", "RPT_CNT", "EARN_PREM"),
        )
    ),
    "counts under a bare Reported": lambda: written(renamed(ROWS, {COUNT: "Reported"})),
    "German": german,
    "UTF-16 with tabs": lambda: written(ROWS, "\t").encode("utf-16"),
    "by age": lambda: written(renamed(changed(ROWS, DAY, age), {DAY: "Development month"})),
    "by quarter": lambda: written(changed(ROWS, DAY, lambda row: f"{row[DAY].year}Q{row[DAY].month // 3}")),
    "a workbook": lambda: xlsx({"Notes": [["From the warehouse"]], "Data": [["Claims"], [], *lines_of(ROWS)]}),
    "a sheet for each line": lambda: xlsx(
        {each: lines_of(without(having(ROWS, LINE, each), LINE)) for each in CURRENCIES}
    ),
    "a sheet for each basis": lambda: xlsx(
        {each: lines_of(without(having(ROWS, BASIS, each), BASIS)) for each in SIDES}
    ),
    "a sheet for each measure": lambda: xlsx(
        {each: lines_of(without(having(melted(ROWS), "Measure", each), "Measure")) for each in FIGURES}
    ),
    "a column of measures": lambda: written(melted(ROWS)),
    "bases in the headings": lambda: written(side_by_side(ROWS, "{1} ({0})".format)),
    "two rows of headings": under_two_rows_of_headings,
    "bases in the names": lambda: written(
        without(changed(ROWS, LINE, lambda row: f"{row[LINE]} - {row[BASIS]}"), BASIS)
    ),
    "a flag for net": lambda: written(
        renamed(changed(ROWS, BASIS, lambda row: "Y" if row[BASIS] == "Net" else "N"), {BASIS: "Net of reinsurance"})
    ),
    "ceded": lambda: written(GROSS + ceded(ROWS)),
    "ceded below zero": lambda: written(GROSS + ceded(ROWS, -1)),
    "case reserves": lambda: written(
        renamed(changed(ROWS, INCURRED, lambda row: round(row[INCURRED] - row[PAID], 2)), {INCURRED: "Outstanding"})
    ),
    "increments": lambda: written(
        renamed(increments(ROWS, *FIGURES), {name: f"Incremental {name}" for name in FIGURES})
    ),
    "paid increments beside totals": lambda: written(renamed(increments(ROWS, PAID), {PAID: "Paid in period"})),
    "currency symbols on the amounts": with_symbols,
    "merged cells": with_merged_cells,
    "regions": in_regions,
    "totals and other figures": lambda: written(
        [row | {"IBNR": 5.0, "Written premium": 7.0} for row in ROWS + changed(ROWS[:50], LINE, lambda row: "Total")]
    ),
    "wide": wide,
    "titled grids": titled_grids,
}


def amount_for(row, measure, extract):
    (line,) = (line for line in extract.lines if line.name == row[LINE])
    triangle = getattr(line.triangles, row[BASIS].lower())[measure]
    return triangle.amounts[triangle.origins.index(str(row[YEAR]))][triangle.ages.index(age(row))]


@pytest.mark.parametrize("form", FORMS)
def test_every_amount_reaches_its_place(form):
    content = FORMS[form]()
    extract = read_extract(content)
    assert is_extract(content)
    assert {line.name: line.triangles.currency for line in extract.lines} == CURRENCIES
    assert (extract.as_at, extract.warnings) == (MARCH, ())
    assert not any(line.warnings for line in extract.lines)
    for column, measure in FIGURES.items():
        rows = GROSS if column == COUNT else ROWS
        assert [amount_for(row, measure, extract) for row in rows] == approx([row[column] for row in rows], abs=0.1)


def test_transactions_are_summed_to_the_same_totals():
    rows = increments(ROWS, PAID)
    rows = changed(rows, DAY, lambda row: row[DAY].replace(day=10 + len(str(row[PAID]))))
    rows = renamed(without(rows, INCURRED, COUNT), {DAY: "Payment date"})
    extract = read_extract(written(rows), options=ExtractOptions(valuation_date=MARCH))
    latest = having(ROWS, DAY, MARCH)
    assert [amount_for(row, "paid", extract) for row in latest] == approx([row[PAID] for row in latest])
    assert list(extract.lines[0].triangles.gross) == ["paid"]


def test_underwriting_years_are_known_by_their_heading():
    kinds = [
        read_extract(written(renamed(ROWS, {YEAR: each}))).lines[0].origins for each in (YEAR, "Underwriting year")
    ]
    assert kinds == ["accident", "underwriting"]


def test_incurred_that_falls_for_good_is_cumulative_if_it_covers_the_paid():
    rows = changed(ROWS, INCURRED, lambda row: row[PAID] + 9e8 / age(row))
    assert amount_for(rows[20], "incurred", read_extract(written(rows))) == approx(rows[20][INCURRED])


def test_a_line_in_run_off_keeps_its_own_origins():
    rows = [row for row in ROWS if row[LINE] != "Property" or row[YEAR] < 2021]
    assert read_extract(written(rows)).lines[1].triangles.gross["paid"].origins == ("2018", "2019", "2020")


def test_the_preview_ties_to_the_file():
    table = extract_preview(read_extract(written(ROWS)))
    latest = having(having(ROWS, DAY, MARCH), LINE, "UK motor")
    totals = [sum(row[name] for row in having(latest, BASIS, side)) for side in SIDES for name in FIGURES]
    assert table.rows[2][:4] == ["UK motor", "Motor vehicle liability", "GBP", "2018 to 2026"]
    assert table.rows[2][4:] == approx(totals)
    assert [(each.group, each.label) for each in table.columns[7:9]] == [("Gross", PREMIUM), ("Net", PAID)]


@pytest.mark.parametrize(
    ("form", "measure", "subtracted"),
    [
        ("as it comes", "paid", [False]),
        ("ceded", "paid", [False, True]),
        ("case reserves", "incurred", [False, False]),
        ("increments", "premium", [False] * 4),
        ("titled grids", "incurred", [False]),
    ],
)
def test_an_amount_is_traced_to_the_cells_that_make_it_up(form, measure, subtracted):
    content = FORMS[form]()
    content = content.encode() if isinstance(content, str) else content
    extract = read_extract(content)
    line = extract.lines[2]
    reading = reading_in(content, extract.options, line.key, True, measure)
    traced = trace(content, reading, line.triangles.net[measure], Place(origin="2020", age=12, basis="cumulative"))
    (row,) = (row for row in ROWS if (row[LINE], row[BASIS], row[YEAR], age(row)) == ("UK motor", "Net", 2020, 12))
    assert traced.total == approx(row[{key: name for name, key in FIGURES.items()}[measure]])
    assert [cell.subtracted for cell in traced.cells] == subtracted
    assert all(cell.address for cell in traced.cells)
