"""The figures printed in section 9.8 of GIRO (2006), to their printed precision."""

from pytest import approx

from tests.examples import LONG_TAIL, SHORT_TAIL, valued


def columns(workings):
    return {series.formula[:1]: series for series in workings.table}


def whole(series, years):
    return [round(series.values[year]) for year in years]


def test_table_9_8_2_long_tail():
    result = valued(LONG_TAIL, timing="end")
    margin = result.margins["straw_man"]
    assert [round(x) for x in (result.discounted, margin.margin, margin.fair_value, result.capital[0])] == [
        703,
        76,
        779,
        176,
    ]
    assert margin.fair_value_factor == approx(-0.110, abs=0.0005)
    figures = {figure.label: figure.value for figure in margin.workings.figures}
    assert figures["Margin ratio, m"] == approx(0.108, abs=0.0005)
    assert figures["Internal rate of return"] == approx(0.12)


def test_table_9_8_2_year_by_year():
    table = columns(valued(LONG_TAIL, timing="end").margins["straw_man"].workings)
    assert whole(table["C"], range(16)) == [703, 631, 557, 479, 398, 314, 277, 238, 197, 155, 111, 91, 69, 47, 24, 0]
    assert whole(table["E"], range(16)) == [76, 68, 60, 52, 43, 34, 30, 26, 21, 17, 12, 10, 7, 5, 3, 0]
    assert whole(table["G"], range(16)) == [955, 857, 756, 650, 540, 426, 376, 323, 268, 211, 151, 123, 94, 64, 33, 0]
    assert whole(table["H"], range(1, 16)) == [38, 34, 30, 26, 22, 17, 15, 13, 11, 8, 6, 5, 4, 3, 1]
    assert whole(table["I"], range(16)) == [-176] + [36] * 5 + [18] * 5 + [9] * 5
    assert [round(table[column].total) for column in "ABHI"] == [875, 703, 233, 137]


def test_table_9_8_3_short_tail():
    result = valued(SHORT_TAIL, capital=0.15, timing="end")
    margin = result.margins["straw_man"]
    assert [round(x) for x in (result.discounted, margin.margin, margin.fair_value, result.capital[0])] == [
        223,
        5,
        228,
        33,
    ]
    assert margin.fair_value_factor == approx(227.55 / 240 - 1, abs=0.0001)  # The paper misprints −6.7%.


def test_table_10_4_1_prints_the_cea_formula_in_its_sst_rows():
    assert valued(LONG_TAIL, timing="end").margins["cea"].fair_value_factor == approx(-0.155, abs=0.0005)
    assert valued(SHORT_TAIL, capital=0.15, timing="end").margins["cea"].fair_value_factor == approx(-0.062, abs=0.0005)
