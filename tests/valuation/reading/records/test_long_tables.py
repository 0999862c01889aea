from datetime import date
from io import BytesIO

import pytest
from xlsxwriter import Workbook

from valuation.errors import Ambiguity, InputError
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_all, read_by, read_triangle
from valuation.reserving.triangle import as_cells

TOTALS = ((100.0, 150.0, 170.0), (110.0, 165.0, None), (120.0, None, None))
CELLS = [(2021 + row, lag, int(paid)) for row, line in enumerate(TOTALS) for lag, paid in enumerate(line) if paid]


def table(heading, row, after=""):
    """`row` is written for each cell, from its origin o, lag k, period n, age a, calendar year c and amount v."""
    rows = [
        row.format(o=o, k=k, n=k + 1, a=12 * k + 12, c=o + k, v=v, i=v + 50, r=o - 2020, s=o + k - 2020, at=at + 1)
        for at, (o, k, v) in enumerate(CELLS)
    ]
    return "\n".join(filter(None, [heading, *rows, after]))


def read(text, **options):
    return read_triangle(text, ReadingOptions(**options))


def question(text, **options):
    with pytest.raises(Ambiguity) as asked:
        read(text, **options)
    return asked.value


@pytest.mark.parametrize(
    "text",
    [
        table("origin,age,paid", "{o},{a},{v}"),
        table("value,development,origin", "{v},{c},{o}"),
        table("", "{o},{n},{v}"),
        table("", "{c};{o};{v},00"),
        table("V1,V2,V3", "{o},{k},{v}"),
        table('"","origin","dev","value"', '"{at}",{o},{n},{v}'),
        table('"origin" "dev" "value"', '"{at}" {o} {n} {v}'),
        table("origin   dev   paid", "{o}     {n}   {v}"),
        table(",origin,development,values", "{at},{o}-01-01,{c}-12-31 23:59:59.999999999,{v}.0"),
        table("Anfalljahr;Abwicklungsjahr;Zahlungen kumuliert", "{o};{k};{v},00 €"),
        table("Schadenjahr;Bilanzjahr;Schadenzahlungen;Anzahl Schäden;Rückstellung", "{o};{c};{v};7;{i}"),
        table("Année de survenance;Année comptable;Règlements cumulés;Provisions", "{o};{c};{v};{i}"),
        table("Año de ocurrencia|Periodo de desarrollo|Importe pagado", "{o}|{n}|{v}"),
        table("Anno di accadimento\tAntidurata\tPagato", "{o}\t{k}\t{v}"),
        table("Rok szkody;Okres;Kwota", "{o};{n};{v}"),
        table("事故年度,経過年数,支払保険金", "{o},{n},{v}"),
        table("AY,CY,Paid loss,Case reserve,Paid claim count", "{o},{c},{v},{i},3"),
        table("Loss year,Evaluation date,Paid losses", "{o},12/31/{c},${v}"),
        table("Accident year,Valuation date,Paid", "{o},31.12.{c},{v}"),
        table("Accident Year,Age (months),Paid", "AY{o},{a} months,{v}"),
        table("origin,dev,value", "{o},dev_{n},{v}"),
        table("origin,dev,value", "{r},{n},{v}"),
        table("origin,calendar,value", "{r},{s},{v}"),
        table("Motor, paid\nIn thousands\n\nOrigin,Lag,Amount", "{o},{k},{v}", "Total,,815\n\nSource: the ledger"),
        table("sep=;\norigin;dev;paid;", "{o};{n};{v};", "origin;dev;paid;"),
        table("origin,age,paid", "{o},{a},{v}", "2022,36,NA\n2023,24,\n2023,36,NaN"),
        table("origin,calendar year,paid", "{o},{c},{v}", "2022,2021,\n2023,2021,0"),
        table(
            "GRCODE,GRNAME,AccidentYear,DevelopmentYear,DevelopmentLag,CumPaidLoss_B,BulkLoss_B,EarnedPremDIR_B,Single",
            "43,Mutual,{o},{c},{n},{v},5,900,0",
        ),
        table("Accident year,Payment lag,Paid to date", "{o},{k},{v}"),
        table("Valuation date,Origin,Lag,Paid", "2023-12-31,{o},{k},{v}"),
        table("Origin,Lag,Paid,,Workings,", "{o},{k},{v},,{i},{i}"),
        table("Accident Year   Dev Lag   Paid Loss", "{o}            {n}         {v}"),
        table("Origin,Valuation date,Paid", "{o},{c}-12-31,{v}").replace("2022-12-31", "2022-12-23"),
        "Line,Origin,Lag,Paid\nMotor,2021,0,100\n,,1,150\n,,2,170\n,2022,0,110\n,,1,165\n,2023,0,120\nTotal,Total,,815",
        table("origin;development;paid", "{o:,};{c:,};{v}"),
        table("origin,dev,measure,value", "{o},{n},paid,{v}\n{o},{n},claim count,4"),
    ],
    ids=lambda text: text[:50],
)
def test_reads_a_table_however_it_is_written(text):
    triangle = read(text).triangle
    assert (as_cells(triangle.cumulative()), triangle.ages, triangle.measure) == (TOTALS, (12, 24, 36), "paid")


def test_reads_a_workbook_with_a_title_and_dates():
    content = BytesIO()
    with Workbook(content, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        sheet.write("B1", "Incurred claims")
        sheet.write_row("B3", ["Origin", "As at", "Amount"])
        for row, (origin, lag, paid) in enumerate(CELLS, 3):
            sheet.write_row(row, 1, [origin, date(origin + lag, 12, 31), paid])
    reading = read(content.getvalue())
    assert (reading.triangle.amounts, reading.triangle.measure) == (TOTALS, "incurred")
    assert reading.excerpt.texts[3] == ("", "2021", "2021-12-31", "100")
    assert reading.excerpt.roles[2:4] == ((None,) * 4, (None, "origin", "age", "amount"))


def test_a_row_left_out_is_zero_in_increments_and_unknown_in_totals():
    text = "origin,dev,value\n2021,1,5\n2021,3,9\n2022,1,6\n2022,2,\n2023,1,7"
    assert read(text, basis="incremental").triangle.amounts == ((5, 0, 9), (6, None, None), (7, None, None))
    assert read(text, basis="cumulative").triangle.amounts[0] == (5, None, 9)


def test_a_year_and_its_quarter_may_stand_in_two_columns():
    triangle = read("Accident year,Accident quarter,Lag,Paid\n2022,4,0,1\n2022,4,1,2\n2023,1,0,3").triangle
    assert (triangle.origins, triangle.ages) == (("2022 Q4", "2023 Q1"), (3, 6))


def test_several_measures_are_a_question_that_the_measure_answers():
    text = table("origin,age,paid,incurred,reported,premium", "{o},{a},{v},{i},9,{o}")
    asked = question(text)
    assert (asked.option, list(asked.choices)) == ("value_column", ["paid", "incurred"])
    triangle = read(text, measure="incurred").triangle
    assert (triangle.amounts[0], triangle.exposure) == ((150, 200, 220), (2021, 2022, 2023))


def test_counts_and_reserves_are_not_taken_for_claims():
    with pytest.raises(InputError, match="no amounts of claims"):
        read(table("origin,age,claim count,case reserve", "{o},{a},{v},{i}"))


@pytest.mark.parametrize(("heading", "one", "other"), [("line", "Motor", "Home"), ("Gebiet", "7", "9")])
def test_a_column_that_tells_rows_apart_is_a_question(heading, one, other):
    text = table(f"{heading},origin,age,paid", one + ",{o},{a},{i}\n" + other + ",{o},{a},{v}")
    asked = question(text)
    assert (asked.option, list(asked.choices)) == (f"where:{heading}", [one, other])
    assert read(text, where={heading: other}).triangle.amounts == TOTALS


def test_a_total_entered_twice_is_not_summed():
    text = table("origin,age,paid", "{o},{a},{v}", "2021,24,150")
    assert "Rows 3 and 8" in question(text).question
    with pytest.raises(InputError, match="cannot be summed"):
        read(text, basis="cumulative")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2020,12,1O0", "Row 8, column “paid”.*“1O0”"),
        ("202O,12,100", "Row 8, column “origin”.*“202O”"),
        ("2020,,100", "Row 8, column “age”.*is blank"),
        ("2020,12,1,000", "Row 8 has more cells"),
        ('2020,12,"100\n2020,24,200\n2020,36,300', "Row 8 opens a quotation mark"),
    ],
)
def test_a_refusal_names_the_row(row, message):
    with pytest.raises(InputError, match=message):
        read(table("origin,age,paid", "{o},{a},{v}", row))


def test_a_doubtful_decimal_mark_is_a_question():
    assert question(table("origin;age;paid", "{o};{a};1.{v}")).option == "decimal"


def test_one_bad_segment_does_not_stop_the_rest():
    text = table("line,origin,age,paid", "Motor,{o},{a},x{v}y\nHome,{o},{a},{v}\nFire,{o},{a},{v}")
    motor, home, _ = read_by(text, ReadingOptions(), ["line"])
    assert (motor.key, home.key) == ({"line": "Motor"}, {"line": "Home"})
    assert "Row 2" in str(motor.outcome)
    assert home.outcome.triangle.amounts == TOTALS


@pytest.mark.parametrize(
    "text",
    [
        table("line,origin,age,paid,incurred", "Motor,{o},{a},{v},{i}\nHome,{o},{a},{i},{v}"),
        table(
            "line,origin,age,type,amount",
            "\n".join(
                f"{line},{{o}},{{a}},{kind},{{v}}"
                for line in ("Motor", "Home")
                for kind in ("Paid", "Incurred", "Premium")
            ),
        ),
    ],
)
def test_every_line_and_measure_is_offered_with_options_that_read_it_alone(text):
    shares = []
    segments = read_all(text, progress=shares.append)
    assert [(each.line, each.outcome.triangle.measure) for each in segments] == [
        (line, measure) for line in ("Motor", "Home") for measure in ("paid", "incurred")
    ]
    assert all(read_triangle(text, each.options).triangle == each.outcome.triangle for each in segments)
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)


def test_two_extracts_in_one_table_are_not_summed():
    text = table("as at,origin,lag,paid", "2023-12-31,{o},{k},{v}\n2024-12-31,{o},{k},{i}")
    assert question(text).option == "development_column"
    assert question(text, development_column="lag").option == "where:as at"
