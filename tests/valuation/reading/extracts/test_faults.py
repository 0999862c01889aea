"""What is refused, warned of or asked about, with its line and its place."""

from datetime import date

import pytest
from pytest import approx

from tests.valuation.reading.extracts.rewriting import (
    BASIS,
    CURRENCY,
    DAY,
    FIGURES,
    LINE,
    MARCH,
    PAID,
    ROWS,
    YEAR,
    ceded,
    changed,
    having,
    lines_of,
    melted,
    without,
    written,
)
from tests.valuation.reading.writing import xlsx
from valuation.errors import Ambiguity, InputError
from valuation.reading.extracts.reader import ExtractOptions, read_extract

# The first row of Property: gross, 2018 at 31 March 2018. It is the sheet's row 308.
AT = 306
GROSS_PAID = sum(row[PAID] for row in having(having(ROWS[:AT], DAY, MARCH), BASIS, "Gross"))


def mistyped(column, value, at=AT):
    return [*ROWS[:at], ROWS[at] | {column: value}, *ROWS[at + 1 :]]


def is_propertys_latest(row):
    return (row[LINE], row[DAY]) == ("Property", MARCH)


ENDS_SOONER = r"different dates: the gross paid of Property ends at 31 December 2025 \(row \d+\), but .* 31 March 2026"
REFUSALS = {
    "a repeated row": ([*ROWS, ROWS[AT]], "Property: Row 920 repeats row 308: .* origin 2018 at 31 March 2018"),
    "two currencies": (mistyped(CURRENCY, "USD", AT + 2), "Property: .* row 308 is in EUR, and row 310 is in USD"),
    "a line that ends sooner": ([row for row in ROWS if not is_propertys_latest(row)], ENDS_SOONER),
    "a line padded with zeros": (
        [row | dict.fromkeys(FIGURES, 0) if is_propertys_latest(row) else row for row in ROWS],
        ENDS_SOONER,
    ),
    "text for an amount": (mistyped(PAID, "tbc"), "Property: Row 308, column “Paid” .* holds “tbc”"),
    "no basis": (mistyped(BASIS, ""), "Property: Row 308, .* basis is unknown"),
    "two units": (
        changed(ROWS, "Units", lambda row: 1000 if row[LINE] == "Property" else 1),
        "Property: Row 308, .* units",
    ),
    "year-ends and one quarter": (
        [row for row in ROWS if row[DAY].month == 12 or row[DAY] == MARCH],
        "Motor liability: The amounts at 31 March 2026 .* ages that no earlier date has",
    ),
    "a region that drops out": (
        [row | {"Region": each} for row in ROWS for each in "AB" if each == "A" or row is not ROWS[AT + 2]],
        "Property: “B” has no gross amount in “Paid” for origin 2018 at 30 June 2018",
    ),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_fault_is_refused_with_its_line_and_place(fault):
    rows, message = REFUSALS[fault]
    with pytest.raises(InputError, match=message):
        read_extract(written(rows))


def test_net_above_gross_is_a_warning_that_names_the_origin():
    warnings = [line.warnings for line in read_extract(written(mistyped(PAID, 9e7, AT + 1))).lines]
    assert warnings[0] == warnings[2] == ()
    assert warnings[1][0].startswith("Net is above gross: paid for origin 2018, first in row 309 (90,000,000 against")


def test_ceded_that_does_not_tie_to_the_net_is_a_warning():
    (warning,) = read_extract(written(mistyped(PAID, 1.0, AT + 1) + ceded(ROWS))).lines[1].warnings
    assert "Gross less ceded is not the net paid for origin 2018, first in row 309" in warning


def test_a_line_without_amounts_is_left_out_with_a_warning():
    extract = read_extract(
        written([row | dict.fromkeys(FIGURES, "") if row[LINE] == "Property" else row for row in ROWS])
    )
    assert len(extract.lines) == 2
    assert extract.warnings == ("Property: The line has no amounts (row 308), and was left out.",)


def expenses_as_a_measure():
    paid = having(melted(ROWS), "Measure", PAID)
    return written(paid + changed(paid, "Measure", lambda row: "Paid expenses"))


QUESTIONS = {
    "an unknown basis": (lambda: written(mistyped(BASIS, "Gros")), "means:Gros", {"gross": 1}),
    "two views": (
        lambda: written([row | {"Scenario": each} for row in ROWS for each in "AB"]),
        "column:Scenario",
        {"only:B": 1, "sum": 2},
    ),
    "two columns of payments": (
        lambda: written(changed(ROWS, "Paid expenses", lambda row: row[PAID] / 10)),
        "column:Paid expenses",
        {"ignore": 1, "add": 1.1, "paid": 0.1},
    ),
    "two measures of payments": (expenses_as_a_measure, "means:Paid expenses", {"ignore": 1, "paid": 2}),
    "a possible total": (
        lambda: written(ROWS + changed(ROWS[:AT], LINE, lambda row: "Total motor")),
        "means:Total motor",
        {"ignore": 1},
    ),
    "a copied sheet": (lambda: xlsx({"Q1": lines_of(ROWS), "Copy": lines_of(ROWS)}), "sheet", {"Copy": 1}),
    "a line in two currencies": (
        lambda: written(without(ROWS[:AT] + ROWS[2 * AT :], LINE)),
        "currencies",
        {"apart": 1},
    ),
}


@pytest.mark.parametrize("doubt", QUESTIONS)
def test_a_doubt_is_asked_about_and_each_answer_is_obeyed(doubt):
    write, option, outcomes = QUESTIONS[doubt]
    content = write()
    with pytest.raises(Ambiguity) as asked:
        read_extract(content)
    assert asked.value.option == option
    assert outcomes.keys() <= asked.value.choices.keys()
    for answer, times in outcomes.items():
        first = read_extract(content, options=ExtractOptions().answered(option, answer)).lines[0]
        assert first.triangles.gross["paid"].latest().sum() == approx(times * GROSS_PAID)


def test_kept_answers_serve_a_later_file_in_another_order():
    rows = changed(ROWS, BASIS, lambda row: {"Gross": "100%", "Net": "Own"}[row[BASIS]])
    options = ExtractOptions(valuation_date=date(2025, 12, 31), columns={BASIS: "basis", "Gone": "ignore"})
    first = read_extract(written(rows), options=options.answered("means:100%", "gross").answered("means:Own", "net"))
    kept = ExtractOptions.model_validate_json(first.options.model_dump_json())
    later = read_extract(
        written([dict(reversed(row.items())) for row in sorted(rows, key=lambda row: row[YEAR])]), "", kept
    )
    assert (first.as_at, later.as_at) == (date(2025, 12, 31), MARCH)
    assert [line.triangles for line in later.lines] == [line.triangles for line in read_extract(written(ROWS)).lines]
