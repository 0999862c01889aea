"""The net beside the gross. Gross factors are 1.5 and 1.1; net factors are 1.25 and 1.05."""

from datetime import date

import pytest
from pytest import approx

from tests.examples import SMALL, line_of, triangle, valued
from valuation.errors import InputError
from valuation.exhibits.reserves import gross_ceded_net_by_origin
from valuation.reserving.sources import Triangles

GROSS = {"paid": SMALL, "incurred": [[150, 165, 165], [300, 330], [500]], "premium": [[200] * 3, [400] * 2, [800]]}
NET = {
    "paid": [[80, 100, 105], [160, 200], [300]],
    "incurred": [[100, 105, 105], [220, 231], [400]],
    "premium": [[150] * 3, [300] * 2, [500]],
}
BORNHUETTER_FERGUSON = {"method": "paid_bornhuetter_ferguson", "loss_ratio": 0.7}


def side(rows, without=(), ages=None, **fields):
    given = {name: triangle(each, measure=name, ages=ages) for name, each in rows.items() if name not in without}
    lead = given.pop("paid", None) or given.pop("incurred")
    return Triangles.checked(triangle=lead, **given, **fields)


def net_of(selections=None, method="follows_gross", net=None, gross=None):
    gross = gross or side(GROSS, selections=selections or {})
    return valued(gross, line={"reinsurance": {"net": net or side(NET), "net_method": method}}, brief=True).net


def ultimates(result):
    return approx([origin.ultimate for origin in result.reserve.origins])


@pytest.mark.parametrize(
    ("selections", "expected"),
    [
        ({}, [105, 210, 393.75]),
        ({"paid": {"tail": {"factor": 1.2}}}, [126, 252, 472.5]),
        ({"paid": {"origins_left_out": ["2021"]}}, [105, 200, 375]),
        ({"method": "incurred_chain_ladder"}, [105, 231, 420]),
        (BORNHUETTER_FERGUSON, [105, 200 + 210 * (1 - 1 / 1.05), 300 + 350 * (1 - 1 / 1.3125)]),
        ({"paid": {"by_step": {12: {"factor": 1.8}}}}, [105, 210, 393.75 * 1.8 / 1.5]),
        ({"paid": {"by_step": {24: {"factor": 1.0}}}}, [105, 200, 375]),
        ({"origins": {"2023": {"ultimate": {"amount": 990}}}}, [105, 210, 393.75 * 990 / 660]),
        ({"origins": {"2023": {"weights": {"expected_loss": 1}, "premium": 1600, "loss_ratio": 0.5}}}, [105, 210, 500]),
    ],
)
def test_net_follows_the_gross_selections_on_its_own_triangles(selections, expected):
    ignored = side(NET, selections={"paid": {"tail": {"factor": 3}}})
    assert ultimates(net_of(selections, net=ignored)) == expected


def test_selections_reach_a_net_file_that_labels_its_origins_in_another_way():
    net = Triangles(triangle=triangle(NET["paid"]).changed(origins=("AY21", "AY22", "AY23")))
    assert ultimates(net_of({"paid": {"origins_left_out": ["2021"]}}, net=net)) == [105, 200, 375]


@pytest.mark.parametrize("method", ["follows_gross", "own_selections"])
def test_net_takes_the_gross_earned_share(method):
    gross = side(GROSS, ages=[9, 21, 33], earning={"shares": {"2023": 0.8}})
    origin = net_of(method=method, gross=gross, net=side(NET, ages=[9, 21, 33])).reserve.origins[-1]
    assert (origin.ultimate, origin.earned_from) == (approx(0.8 * 393.75), "gross")


def test_the_gross_reserve_times_each_origins_net_to_gross_ratio():
    reserves = [origin.reserve for origin in net_of(method="net_to_gross_ratio").reserve.origins]
    assert reserves == approx([0, 30 * 231 / 330, 260 * 400 / 500])
    on_paid = net_of(method="net_to_gross_ratio", net=side(NET, without=["incurred"]))
    assert on_paid.undiscounted == approx(30 * 200 / 300 + 260 * 300 / 400)


@pytest.mark.parametrize(
    ("selections", "without", "gross"),
    [
        ({"method": "incurred_chain_ladder"}, "incurred", 550),
        (BORNHUETTER_FERGUSON, "premium", 400 + 560 * 0.65 / 1.65),
    ],
)
def test_a_method_that_lacks_net_data_reaches_the_net_in_proportion(selections, without, gross):
    result = net_of(selections, net=side(NET, without=[without]))
    assert result.reserve.origins[-1].ultimate == approx(gross * 393.75 / 660)
    assert "lacks the net premium or net incurred" in result.warnings[0]


def test_net_incurred_alone_is_paid_as_the_gross_is():
    result = net_of({"method": "incurred_chain_ladder"}, net=side(NET, without=["paid"]))
    assert result.undiscounted == approx(231 - 300 * 231 / 330 + 420 - 400 * 400 / 500)
    assert "no net paid triangle" in result.warnings[0]


def test_incurred_alone_on_both_sides_gives_a_net_reserve_of_its_own():
    assert net_of(gross=side(GROSS, without=["paid"])).reserve.total == approx(20)


@pytest.mark.parametrize(("gross_lacks", "net_lacks"), [("incurred", "paid"), ("paid", "incurred")])
def test_sides_with_no_measure_in_common_are_refused(gross_lacks, net_lacks):
    with pytest.raises(InputError, match=r"Net of reinsurance: .* incurred alone and the \w+ paid alone"):
        net_of(gross=side(GROSS, without=[gross_lacks]), net=side(NET, without=[net_lacks]))


def test_net_above_gross_names_the_origin():
    assert not net_of().warnings
    warnings = net_of(net=side({"paid": [[80, 100, 110], [160, 320], [100]]})).warnings
    assert "Origin 2022 has more paid net than gross." in warnings
    assert "Origin 2022 has a net reserve above its gross reserve." in warnings


def test_an_entered_tail_risk_is_scaled_so_that_a_quota_share_keeps_its_variation():
    gross = side(GROSS, selections={"paid": {"tail": {"factor": 1.1}, "tail_risk": {"sigma": 2, "weight": 150}}})
    net = side({"paid": [[0.6 * cell for cell in row] for row in SMALL]})
    assert net_of(gross=gross, net=net).reserve.mack_se == approx(0.6 * valued(gross).reserve.mack_se)


def test_net_is_cut_off_at_the_valuation_date_before_it_follows():
    reinsurance = {"net": side(NET), "net_method": "follows_gross"}
    result = valued(side(GROSS), line={"reinsurance": reinsurance}, valuation_date=date(2022, 12, 31))
    assert ultimates(result.net) == [100, 200]


@pytest.mark.parametrize(
    ("reinsurance", "newest"),
    [
        (
            {"net": side(NET), "net_method": "follows_gross"},
            [660, 266.25, 393.75, 160, 166.25, -6.25, 260, 166.25, 93.75],
        ),
        ({"share": 0.25}, [660, 165, 495, 160, 40, 120, 260, 65, 195]),
    ],
)
def test_the_exhibit_has_gross_ceded_and_net_by_origin(reinsurance, newest):
    line = {"reinsurance": reinsurance}
    table = gross_ceded_net_by_origin(line_of(side(GROSS), **line), valued(side(GROSS), line=line), 0)
    assert [column.group for column in table.columns[1::3]] == ["Ultimate", "IBNR", "Reserve"]
    assert table.rows[-1][1:] == approx(newest)


def test_the_exhibit_explains_an_ibnr_that_net_incurred_below_paid_has_raised():
    def note(net):
        line = {"reinsurance": {"net": side(net), "net_method": "follows_gross"}}
        return gross_ceded_net_by_origin(line_of(side(GROSS), **line), valued(side(GROSS), line=line), 0).note

    assert "below paid" not in note(NET)
    assert "Net incurred is below paid for 2022," in note(NET | {"incurred": [[100, 105, 105], [220, 190], [400]]})
