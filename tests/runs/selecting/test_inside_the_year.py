"""A line of the steady simulated insurer at 31 March 2026, in sterling, with net triangles."""

import pytest
from pytest import approx

from fairvalue_site.demo import simulated
from portfolios.assumptions.services import create_assumption
from portfolios.runs.valuations import draft, save_choices, save_valuation
from tests.insurer import JUNE, MARCH, import_quarter, insurer
from tests.tabs import Fields, Tab
from valuation.discounting.curves import Curve
from valuation.reserving.adjustments import Adjustments

UK_MOTOR = simulated.LINES[2]
WHOLE_2026 = simulated.LOSS_RATIO * UK_MOTOR.premium_of(2026)
GROSS, NET = (simulated.unpaid("UK motor", MARCH, net) for net in (False, True))
RETAINED = 0.8 + 0.04
SHARE = "earning-share202601"


def valuation_at(actuary, portfolio, day):
    valuation = draft(portfolio, day)
    valuation.exchange_rates = {"GBP": 1.15}
    return save_valuation(actuary, valuation, reviewed=["interest", "exchange_rates"])


@pytest.fixture
def portfolio(people):
    return insurer(people, lines=[UK_MOTOR])


@pytest.fixture
def line(portfolio):
    return portfolio.lines.get(name="UK motor")


@pytest.fixture
def march(people, portfolio):
    return valuation_at(people["actuary"], portfolio, MARCH)


@pytest.fixture
def tab(march, line, client_of):
    return lambda page, query="", day=MARCH: Tab(client_of("actuary"), f"/lines/{line.pk}/{page}/?at={day}&{query}")


def sides(response):
    result = response.context["outcome"].preview.result
    return result.undiscounted, result.net and result.net.undiscounted


@pytest.mark.parametrize("page", ["selections", "adjustments"])
def test_the_defaults_show_the_true_reserves_and_how_the_share_was_worked_out(tab, page):
    response = tab(page).send()
    assert sides(response) == approx((GROSS, NET))
    for words in ("Amounts in GBP", "25.0%", "premium at 3 months", "Given as earned to date", f"{GROSS - NET:,.0f}"):
        assert words in response.text
    assert "Preview, not saved" not in response.text


@pytest.mark.parametrize("page", ["selections", "adjustments"])
def test_a_manual_share_reaches_gross_and_net_at_its_own_date_alone(tab, page, people, portfolio):
    more = 0.05 * WHOLE_2026
    assert sides(tab(page).send({SHARE: "30", "save": ""})) == approx((GROSS + more, NET + RETAINED * more))
    import_quarter(people, portfolio, JUNE, lines=[UK_MOTOR])
    valuation_at(people["actuary"], portfolio, JUNE)
    assert sides(tab(page, day=JUNE).send())[0] == approx(simulated.unpaid("UK motor", JUNE))
    assert sides(tab(page).send())[0] == approx(GROSS + more)


def test_a_share_among_the_adjustments_is_shown_as_manual_and_can_be_cleared(tab, march, people, line):
    save_choices(people["actuary"], march, line, 0, adjustments=Adjustments(earned_share=0.3, handling_expense=0.1))
    opened = tab("selections")
    assert Fields(opened.text).sent[SHARE] == ["30"]
    assert sides(opened.send({SHARE: "", "save": ""}))[0] == approx(1.1 * GROSS)


def test_underwriting_years_take_a_share_for_each_open_origin(tab):
    opened = tab("adjustments")
    assert [row["origin"] for row in opened.send().context["earning"].origins() if row["is_shown"]] == ["2026"]
    response = opened.send({"earning-origins": "underwriting", "earning-share202501": "90", "save": ""})
    rows = response.context["earning"].origins()
    assert [(row["origin"], row["share"]) for row in rows if row["is_shown"]] == [
        ("2025", 0.9),
        ("2026", approx(1 / 32)),
    ]


def test_a_premium_of_unknown_kind_is_asked_about_on_the_page(tab):
    opened = tab("selections")
    typed = {"o202601-method": "expected_loss", "loss_ratio": "70", "o202601-premium": "14,000,000"}
    text = opened.send(typed).text
    assert "Say which kind of premium it is" in text and "The data do not show which kind it is" in text
    response = opened.send({"earning-premium": "whole_period"})
    assert response.context["outcome"].reserve.origins[-1].ultimate == approx(0.7 * 3_500_000)


@pytest.mark.parametrize("typed", ["101", "-1", "a third"])
def test_a_share_that_cannot_be_is_not_saved(tab, typed):
    text = tab("adjustments").send({SHARE: typed, "save": ""}).text
    assert "Not saved. Manual earned share of 2026" in text and Fields(text).sent[SHARE] == [typed]


def test_parting_the_net_moves_nothing_until_a_side_is_changed(tab):
    tail = {"paid-tail": "typed", "paid-tail_factor": "1.05", "paid-tail_reason": "Benchmark", "save": ""}
    gross, net = sides(tab("selections").send(tail))
    assert net - NET == approx(0.85 * (gross - GROSS), rel=0.05)
    following = tab("selections", "of=net")
    assert "1.0500, manual: Benchmark" in following.text
    assert sides(following.send({"net_method": "own_selections", "save": ""})) == approx((gross, net))
    assert sides(tab("selections").send({"paid-tail": "", "save": ""})) == approx((GROSS, net))
    assert sides(tab("adjustments").send({"net_method": "follows_gross", "save": ""})) == approx((GROSS, NET))


def test_the_net_can_be_a_ratio_of_the_gross_reserve_or_be_left_out(tab):
    response = tab("selections", "of=net").send({"net_method": "net_to_gross_ratio", "save": ""})
    assert sides(response) == approx((GROSS, NET)) and "84.0% of the gross reserve" in response.text
    assert sides(tab("adjustments").send({"form": "", "save": ""})) == (approx(GROSS), None)


def test_the_preview_is_what_calculate_gives(tab, march, people, calculated, client_of):
    import_quarter(people, march.portfolio, MARCH, noisy=True, lines=[UK_MOTOR])
    march.curve = create_assumption(people["actuary"], "curve", "Euro", Curve.flat(0.02))
    save_valuation(people["actuary"], march)
    assert "no yield curve for GBP" in tab("selections").text
    march.curves = {"GBP": create_assumption(people["actuary"], "curve", "Gilts", Curve.flat(0.05)).pk}
    save_valuation(people["actuary"], march)
    chosen = {"o202601-method": "incurred_cape_cod", "paid-ratios": ["3 2024"], SHARE: "26", "save": ""}
    previewed = tab("selections").send(chosen).context["outcome"].preview.result
    run = calculated(march)
    result = run.result.lines[0]
    for shown, stored in ((previewed, result), (previewed.net, result.net)):
        assert (shown.reserve, shown.discounted) == (stored.reserve, stored.discounted)
    for page in ("reserve", "uncertainty"):
        text = client_of("auditor").get(f"/runs/{run.pk}/{page}/").text
        assert "Amounts in GBP" in text and f"{result.reserve.total - result.net.reserve.total:,.0f}" in text


def test_diagnostics_are_of_either_side(tab):
    client = tab("diagnostics").client
    charts = client.get(tab("diagnostics", "side=net&of=incurred").address).context["exhibits"]
    (ratios,) = (each.chart for each in charts if each.chart and each.chart.title == "Net incurred as a share of gross")
    assert ratios.traces[-1]["y"][0] == approx(RETAINED)
