from datetime import date

import pytest
from pytest import approx

from tests.examples import LONG_TAIL, SHORT_TAIL, line_of, published, triangle
from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.engine import value
from valuation.factor_grid import Case, factor_grid
from valuation.inputs import Inputs
from valuation.margins.liability import Liability
from valuation.reserving.sources import Triangles
from valuation.results import Result


def inputs_of(*lines, **basis):
    return Inputs(curve=Curve.flat(0.04), lines=lines, **basis)


def test_the_total_is_the_sum_of_the_papers_two_lines():
    total = value(inputs_of(line_of(LONG_TAIL), line_of(SHORT_TAIL, 0.15), timing="end")).total
    assert (total.undiscounted, total.payments[:2]) == (1115, (200, 175))
    assert total.margins["straw_man"].fair_value == approx(779 + 228, abs=1)
    assert total.margins["straw_man"].fair_value_factor == approx((779 + 227.55) / 1115 - 1, abs=0.0005)


def test_there_is_no_total_while_a_line_has_no_payments():
    incurred = line_of(triangle([[1, 2], [3]], measure="incurred"), name="Marine")
    total = value(inputs_of(line_of(LONG_TAIL), incurred)).total
    assert total.discounted is None
    assert "Marine" in total.warnings[0]


def test_documents_read_back_from_their_canonical_json():
    inputs = inputs_of(line_of(published("raa"), name="责任险"), methods={"sst": {"cost": 0.05}, "straw_man": {}})
    again = Inputs.model_validate_json(inputs.canonical_json())
    assert again == inputs
    assert list(again.methods) == ["straw_man", "sst"]
    assert Result.model_validate_json(value(inputs).canonical_json()) == value(again)


def test_a_result_written_line_by_line_is_the_canonical_json_of_the_whole():
    basis = {"name": '"lines":[]', "method": "cea", "curve": Curve.flat(0)}
    result = value(inputs_of(line_of([1], name="责任险"), line_of([2]), bases=[basis]))
    assert result.canonical_json() == Document.canonical_json(result)


def test_the_factor_grid_by_hand():
    inputs = inputs_of(line_of([100]))
    case = Case(
        Liability(CashFlows.by_period([100], timing="end"), inputs.curve, inputs.lines[0].capital, 0.08),
        inputs.methods["cea"],
    )
    grid = factor_grid(case, "capital", [0.1, 0.5], "rate", [0, 0.1])
    assert grid == [approx([(1 + 0.04 * k / (1 + r)) / (1 + r) - 1 for r in (0, 0.1)]) for k in (0.1, 0.5)]
    assert factor_grid(case, "cost", [0.2], "rate", [0]) == [approx([0.2 * 0.25])]


@pytest.mark.parametrize(("day", "same"), [(date(2025, 12, 31), True), (date(2025, 6, 30), False)])
def test_an_earlier_format_means_the_same_unless_an_origin_is_open_at_the_valuation_date(day, same):
    paid = triangle([[1, 2, 3, 4], [5, 6]], first_year=2024, ages=[6, 12, 18, 24])
    then = inputs_of(line_of(paid), valuation_date=day, currency="EUR", format_version=2)
    now = inputs_of(line_of(Triangles(triangle=paid, earning={}), currency="EUR"), valuation_date=day, currency="EUR")
    assert now.same_as(then) is same
    assert not now.changed(seed=5).same_as(then)
