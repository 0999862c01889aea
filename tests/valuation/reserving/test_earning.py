"""A part-earned origin. At 30 June 2023 the factors are 6 and 1.2, so the whole of 2023 comes to 40 × 7.2 = 288."""

from datetime import date

import pytest
from pytest import approx

from tests.examples import line_of, triangle, valued
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.errors import InputError
from valuation.exhibits.earning import earned_shares
from valuation.exhibits.reserves import by_origin, payments_by_origin
from valuation.inputs import Inputs
from valuation.reserving.earning import Earning
from valuation.reserving.projection import project
from valuation.reserving.sources import Triangles

AGES = [6, 18, 30]
PAID = [[20, 100, 120], [30, 200], [40]]
INCURRED = [[40, 120, 120], [80, 240], [100]]
GROWING = [[50, 200, 200], [75, 300], [100]]
BORNHUETTER_FERGUSON = {"method": "paid_bornhuetter_ferguson", "loss_ratio": 0.8}


def repeated(newest):
    """As some extracts give it: today's premium at every date."""
    return [[200, 200, 200], [300, 300], [newest]]


def in_june(premium=None, earning=None, pattern=None, **selections):
    return Triangles.checked(
        triangle=triangle(PAID, ages=AGES),
        incurred=triangle(INCURRED, ages=AGES, measure="incurred"),
        premium=premium and triangle(premium, ages=AGES, measure="premium"),
        earning=earning or {},
        pattern=pattern,
        selections=selections,
    )


def newest(data, **options):
    return valued(data, brief=True, **options).reserve.origins[-1]


@pytest.mark.parametrize(
    ("premium", "earning", "share", "source"),
    [
        (GROWING, None, 125 / 500, "premium"),
        (None, None, 0.5, "time"),
        (repeated(150), None, 0.5, "time"),
        ([[196, 200, 200], [290, 300], [310]], None, 0.5, "time"),
        (GROWING, {"shares": {"2023": 0.4}}, 0.4, "typed"),
    ],
)
def test_claims_incurred_are_the_earned_share_of_the_projection(premium, earning, share, source):
    result = valued(in_june(premium, earning))
    *ended, origin = result.reserve.origins
    assert [(each.earned_share, each.earned_from) for each in ended] == [(1, None), (1, None)]
    assert (origin.earned_share, origin.earned_from) == (approx(share), source)
    assert (origin.ultimate, origin.ibnr) == approx((share * 288, share * 288 - 100))
    assert [(step.label, step.undiscounted) for step in result.bridge] == [("Projected claims", approx(share * 288))]


@pytest.mark.parametrize(
    ("selections", "ultimate"),
    [
        ({"method": "incurred_chain_ladder"}, 0.5 * 100 * 3),
        ({"method": "expected_loss", "loss_ratio": 0.8}, 150 * 0.8),
        (BORNHUETTER_FERGUSON, 40 + 120 * (1 - 1 / 3.6)),
        ({"method": "incurred_bornhuetter_ferguson", "loss_ratio": 0.8}, 100 + 120 * (1 - 2 / 3)),
        ({"method": "paid_cape_cod"}, 40 + 150 * (1 - 1 / 3.6) * 360 / (200 + 300 / 1.2 + 150 / 3.6)),
        ({"origins": {"2023": {"ultimate": {"amount": 170}}}}, 170),
        ({"origins": {"2023": {"weights": {"paid_chain_ladder": 0.5, "expected_loss": 0.5}, "loss_ratio": 1}}}, 147),
        ({"paid": {"tail": {"factor": 1.1}}}, 144 * 1.1),
    ],
)
@pytest.mark.parametrize("premium", [150, 300], ids=["to date", "whole year"])
def test_every_method_takes_the_share_once(selections, ultimate, premium):
    origin = newest(in_june(repeated(premium), **selections))
    assert (origin.ultimate, origin.premium) == approx((ultimate, 150))


def test_the_share_developed_is_at_most_the_whole():
    data = in_june(GROWING, method="incurred_bornhuetter_ferguson", loss_ratio=0.8)
    assert newest(data).ultimate == approx(100)


def test_premium_that_could_be_of_either_kind_is_asked_about_where_it_matters():
    assert newest(in_june(repeated(210))).premium is None
    for selections in (BORNHUETTER_FERGUSON, {"origins": {"2022": {"weights": {"paid_cape_cod": 1}}}}):
        with pytest.raises(InputError, match=r"Origin 2023 is part-earned.*Say which kind of premium"):
            newest(in_june(repeated(210), **selections))
    for kind, earned in (("earned_to_date", 210), ("whole_period", 105)):
        result = valued(in_june(repeated(210), {"premium": kind}, **BORNHUETTER_FERGUSON))
        assert result.reserve.origins[-1].premium == earned
        assert not any("premium" in warning for warning in result.warnings)


def test_a_kind_of_premium_that_is_told_by_its_size_is_said():
    assert (
        "2023's premium is taken as the whole period's"
        in valued(in_june(repeated(300), **BORNHUETTER_FERGUSON)).warnings[0]
    )


@pytest.mark.parametrize(
    ("premiums", "kind"),
    [
        ([100, 105, 83], "earned_to_date"),
        ([100, 105, 110], "whole_period"),
        ([100, 105, 96], None),
        ([80, 105, 83], None),
    ],
)
def test_in_september_only_steady_premium_shows_its_kind(premiums, kind):
    paid = triangle(PAID, ages=[9, 21, 33], exposure=premiums)
    assert newest(Triangles(triangle=paid, earning=Earning())).premium_kind == kind


def test_a_fiscal_year_earns_from_its_own_start():
    starts = [date(year, 10, 1) for year in (2021, 2022, 2023)]
    paid = triangle(PAID, ages=AGES).changed(starts=starts, as_at=date(2024, 3, 31))
    assert newest(Triangles(triangle=paid, earning=Earning())).ultimate == approx(144)


def test_a_typed_premium_is_not_taken_for_the_triangles_kind():
    assert newest(in_june(GROWING, origins={"2023": {"premium": 400}})).premium == approx(100)


def test_premium_that_stops_before_the_claims_is_not_taken_as_earned_to_date():
    paid = triangle([[10, 30, 40, 45], [10, 30]], ages=[3, 6, 12, 18])
    stale = triangle([[25, 50, 100], [25]], ages=[3, 6, 12], measure="premium")
    data = Triangles.checked(triangle=paid, premium=stale, earning={}, selections=BORNHUETTER_FERGUSON)
    with pytest.raises(InputError, match=r"Origin 2022 .* needs its premium"):
        newest(data)


def test_premium_after_the_valuation_date_is_left_out():
    paid = triangle([[10, 30, 60, 70, 80], [10, 30]], ages=[3, 6, 12, 15, 18])
    premium = triangle([[20, 50, 100, 100, 100], [22, 55]], ages=paid.ages, measure="premium")
    origin = newest(Triangles(triangle=paid, premium=premium, earning=Earning()), valuation_date=date(2022, 3, 31))
    assert (origin.earned_share, origin.premium) == approx((0.2, 22))


def test_earned_claims_are_paid_a_quarter_of_a_year_sooner_in_june():
    """The whole year would pay 200 and then 48. A quarter of the second year's payments move into the first."""
    assert newest(in_june()).payments == approx((104 * 212 / 248, 104 * 36 / 248))


@pytest.mark.parametrize(("kind", "shares"), [("development", (0.5 + 0.125, 0.375)), ("run_off", (0.2, 0.4, 0.4))])
def test_a_stored_pattern_is_brought_forward_unless_it_is_of_todays_reserve(kind, shares):
    pattern = {"kind": kind, "shares": [0.2, 0.4, 0.4], "first_age": 6 if kind == "development" else None}
    assert newest(in_june(pattern=pattern)).payments == approx([104 * share for share in shares])


def test_macks_error_and_the_one_year_error_scale_the_origin():
    """σ² = 20 × 1² + 30 × (2/3)² at both steps. The ultimates at stake are 240 and 144."""
    first, second = 100 / 3 / 6**2, 100 / 3 / 1.2**2
    process = 144**2 * (first / 40 + second / 240) + 240**2 * second / 200
    parameter = first * 144**2 / 50 + second * (144 + 240) ** 2 / 100
    exposed = 240 + 144 * 200 / (100 + 200)
    next_year = first * 144**2 * (1 / 50 + 1 / 40) + second * exposed**2 * (1 / 100 + 1 / 200)
    reserve = valued(in_june()).reserve
    assert (reserve.mack_se**2, reserve.one_year_se**2) == approx((process + parameter, next_year))
    assert sum(error**2 for error in reserve.run_off_se) == approx(process + parameter)
    assert reserve.variation == approx((process + parameter) ** 0.5 / 144)


def test_the_bootstrap_scales_the_origins_ultimate():
    """Only the newest origin has anything to pay: 400 × 2.5 in all, of which half is earned."""
    paid = triangle([[400, 980], [410, 1030], [390, 990], [400]], ages=[6, 18])
    whole, earned = (
        valued(Triangles(triangle=paid, earning=earning), simulations=20_000, brief=True).distribution
        for earning in (None, Earning())
    )
    assert earned.undiscounted.mean == approx(100, abs=0.5)
    assert earned.undiscounted.sd == approx(whole.undiscounted.sd / 2, rel=0.03)
    assert earned.discounted.mean == approx(earned.undiscounted.mean / 1.04**0.5)


def test_underwriting_years_earn_for_two_years():
    """Annual policies written evenly have earned 6²/288 after 6 months, and 1 − 6²/288 after 18."""
    origins = valued(in_june(earning={"origins": "underwriting"})).reserve.origins
    assert [each.ultimate for each in origins] == approx([120, 240 * 7 / 8, 288 / 8])
    earning = [[20, 160, 200], [30, 240], [40]]
    origins = valued(in_june(earning, {"origins": "underwriting", "shares": {"2023": 0.2}})).reserve.origins
    assert [(each.earned_share, each.earned_from) for each in origins] == [(1, None), (0.8, "premium"), (0.2, "typed")]


@pytest.mark.parametrize(
    ("grain", "ages", "share", "months"), [("half", [3, 9], 1 / 2, 1.5), ("quarter", [1, 4], 1 / 3, 1)]
)
def test_shorter_origins_are_earned_over_their_own_length(grain, ages, share, months):
    data = Triangles(triangle=triangle([[10, 90], [20]], grain=grain, ages=ages), earning=Earning())
    projection = project(data, None, "mid")
    assert projection.unpaid[-1] == approx(share * 180 - 20)
    assert 12 * projection.exposure.years_sooner[-1] == approx(months)


def test_at_a_year_end_earning_changes_nothing():
    paid = triangle(PAID)
    plain, earning = (valued(Triangles(triangle=paid, earning=each), simulations=200) for each in (None, Earning()))
    assert earning.model_copy(update={"reserve": None}) == plain.model_copy(update={"reserve": None})


def test_a_book_in_its_first_year_has_no_whole_year_to_project():
    young = triangle([[10, 30]], ages=[3, 6], exposure=[100])
    with pytest.raises(InputError, match="needs development to 12 months"):
        newest(Triangles(triangle=young, earning=Earning()))
    selections = {"method": "expected_loss", "loss_ratio": 0.7}
    data = Triangles.checked(triangle=young, earning={"premium": "earned_to_date"}, selections=selections)
    assert newest(data).reserve == approx(40)


@pytest.mark.parametrize(
    ("shares", "words"),
    [
        ({"2022": 0.9}, "Origin 2022 has ended, yet only 90.0%"),
        ({"2030": 0.5}, "no origin 2030"),
        ({"2023": 0.0}, "Origin 2023 has an ultimate below what it has paid"),
    ],
)
def test_a_doubtful_typed_share_draws_a_warning(shares, words):
    assert any(words in warning for warning in valued(in_june(earning={"shares": shares})).warnings)


def test_the_adjustments_share_is_the_newest_origins_typed_one():
    origin = newest(
        in_june(origins={"2023": {"ultimate": {"amount": 170}}}), line={"adjustments": {"earned_share": 0.4}}
    )
    assert (origin.earned_share, origin.reserve) == (0.4, 130)


def test_the_exhibits_show_the_share_and_where_it_came_from():
    inputs = Inputs(curve=Curve.flat(0.04), currency="EUR", lines=[line_of(in_june(GROWING))])
    result = value(inputs)
    row = ["Line", "2023", 0.25, "Premium development", "Earned to date", 100, approx(72), "EUR"]
    assert earned_shares(inputs, result).rows == [row]
    table = by_origin(result.lines[0].reserve, 0)
    total = dict(zip((column.label for column in table.columns), table.totals[0], strict=True))
    assert (total["Ultimate"], total["IBNR"]) == approx((120 + 240 + 72, 72 - 100))
    assert "2023 are of the claims incurred to date" in table.note


@pytest.mark.parametrize("timing", ["mid", "end"])
def test_payments_are_shown_by_the_end_of_their_period(timing):
    table = payments_by_origin(valued(in_june(), timing=timing).reserve, in_june().triangle, 0)
    assert [column.label for column in table.columns[2:]] == ["Jun 2024", "Jun 2025"]
