import pytest
from pytest import approx

from portfolios.books.versions import save_data
from portfolios.runs.models import LineChoices, Run, Valuation
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import current_valuation
from portfolios.runs.work.computing import compute
from tests.examples import SMALL, triangle
from tests.tabs import Fields
from valuation import engine


@pytest.fixture
def post(people, line, client_of):
    save_data(people["actuary"], line, triangle(SMALL, exposure=[200, 400, 1000]), based_on=0)
    save_data(people["actuary"], line, triangle([[150, 180, 180], [300, 360], [500]], measure="incurred"), based_on=0)
    client = client_of("actuary")

    def changed(page, changes, button="save"):
        address = f"/lines/{line.pk}/{page}"
        return client.post(address, Fields(client.get(address).text).sent | changes | {button: ""}, follow=True)

    return changed


EVERYTHING = {
    "paid-ratios": ["12 2021"],
    "paid-average24": "simple-latest",
    "paid-latest": "3",
    "paid-tail": "typed",
    "paid-tail_factor": "1.02",
    "paid-tail_reason": "<b>Benchmark</b>",
    "paid-sigma": "0.5",
    "paid-weight": "100",
    "incurred-factor12": "1.25",
    "incurred-reason12": "Case reserves are weaker",
    "incurred-origins": ["2022"],
    "incurred-periods": ["2022-12-31"],
    "loss_ratio": "70",
    "sigma_rule": "log-linear",
    "o202101-method": "typed",
    "o202101-ultimate": "170",
    "o202101-reason": "One open claim",
    "o202301-method": "weighted",
    "o202301-incurred_chain_ladder": "40",
    "o202301-expected_loss": "60",
    "o202301-premium": "900",
}
EVERY_ULTIMATE = 170 + 300 * 1.1 * 1.02 + 0.4 * 625 + 0.6 * 630


def test_a_preview_shows_the_reserve_and_stores_nothing(post):
    response = post("selections/", EVERYTHING, "preview")
    assert response.context["outcome"].reserve.total == approx(EVERY_ULTIMATE - 865)
    assert "Preview, not saved" in response.text and not Valuation.objects.exists()


def test_saved_selections_come_back_whole_and_reach_the_run(post, client_of):
    post("selections/", EVERYTHING)
    saved = LineChoices.objects.get().choices
    post("selections/", {}, "calculate")
    assert LineChoices.objects.get().choices == saved
    compute(Run.objects.get().pk)
    assert Run.objects.get().result.total.undiscounted == approx(EVERY_ULTIMATE - 865)
    page = client_of("auditor").get(f"/runs/{Run.objects.get().pk}/reserve/").text
    assert "&lt;b&gt;Benchmark" in page and "One open claim" in page and "2021 from 12 months" in page


@pytest.mark.parametrize(
    ("page", "changes", "words"),
    [
        ("selections/", {"paid-factor12": "1.4"}, "Give the rationale"),
        ("selections/", {"paid-factor12": "NaN"}, "not a number"),
        ("selections/", {"paid-latest": "0"}, "at least 1"),
        ("selections/", {"o202301-method": "weighted", "o202301-expected_loss": "60"}, "must make 100%"),
        ("selections/", {"revision": "7"}, "saved elsewhere"),
        ("adjustments/", {"premium": "100"}, "Give both"),
        (
            "adjustments/",
            {"loading0-name": "A", "loading0-probabilities": "70 40", "loading0-effects": "1 2"},
            "over 100%",
        ),
    ],
)
def test_what_cannot_be_saved_says_why_and_keeps_what_was_typed(post, page, changes, words):
    text = post(page, changes).text
    assert words in text and "Not saved" in text
    assert not LineChoices.objects.filter(revision__gt=0).exists()
    for name, typed in changes.items():
        assert name == "revision" or Fields(text).sent[name] in (typed, [typed])


def test_adjustments_and_a_net_triangle_reach_every_page_of_the_run(post, people, line, client_of):
    save_data(people["actuary"], line, triangle([[80, 100, 100], [160, 200], [300]]), based_on=0, net=True)
    loading = {"loading1-name": "Courts", "loading1-probabilities": "50", "loading1-effects": "20"}
    post("adjustments/", {"handling_expense": "10", "form": "net_triangle", "net_method": "own_selections"} | loading)
    post("adjustments/", {})
    post("selections/?of=net", {"paid-factor12": "1.5", "paid-reason12": "As gross"}, "calculate")
    run = Run.objects.get()
    compute(run.pk)
    run.refresh_from_db()
    assert (run.result.total.undiscounted, run.result.net_total.undiscounted) == approx((290 * 1.21, 165 + 31.9))
    for view in ("", "reserve/", "uncertainty/", "workings/", "factors/", "inputs/"):
        assert (
            client_of("reviewer").get(f"/runs/{run.pk}/{view}?side=net").context["shown"].total == run.result.net_total
        )


def test_saving_adjustments_before_there_is_a_net_triangle_does_not_shut_it_out(post, people, line):
    post("adjustments/", {"handling_expense": "1%"})
    save_data(people["actuary"], line, triangle([[80, 100, 100], [160, 200], [300]]), based_on=0, net=True)
    assert post("adjustments/", {}, "preview").context["outcome"].ceded == approx(290 - 75)


def test_the_next_period_starts_from_these_choices_with_them_alongside(post, people, line, portfolio, calculated):
    post("selections/", EVERYTHING)
    calculated(Valuation.objects.get())
    for measure in ("paid", "incurred"):
        rows = [[100, 150, 165, 166], [200, 300, 320], [400, 640], [300]]
        save_data(people["actuary"], line, triangle(rows, measure=measure), based_on=1)
    assert "carried over" in calculated(current_valuation(people["actuary"], portfolio)).result.lines[0].warnings[0]
    response = post("selections/", {}, "save")
    assert "Selected at 31 December 2023" in response.text and "carried over" not in response.text
    assert LineChoices.objects.get(valuation__date__year=2024).choices.selections.loss_ratio == 0.7


@pytest.mark.parametrize("page", ["selections", "adjustments", "diagnostics"])
def test_members_read_and_only_actuaries_change(post, line, client_of, page):
    address = f"/lines/{line.pk}/{page}/"
    assert [client_of(name).get(address).status_code for name in ("reviewer", "outsider")] == [200, 404]
    assert client_of("auditor").post(address, {"save": ""}).status_code == 403
    assert client_of("actuary").get(address + "?at=1990-12-31").status_code == 200


def test_a_run_is_cancelled_while_it_simulates(people, valuation, client_of, monkeypatch):
    valuation.simulations = 5_000_000
    run, value, shares = freeze_run(people["actuary"], valuation), engine.value_place, []

    def cancelled_meanwhile(inputs, place, progress):
        assert client_of("reviewer").post(f"/runs/{run.pk}/cancel/").status_code == 403
        client_of("actuary").post(f"/runs/{run.pk}/cancel/")
        return value(inputs, place, lambda share: (shares.append(share), progress(share)))

    monkeypatch.setattr(engine, "value_place", cancelled_meanwhile)
    compute(run.pk)
    run.refresh_from_db()
    assert (run.state, run.result_json) == ("cancelled", "") and shares[-1] < 1
    assert "was cancelled" in client_of("actuary").get(f"/runs/{run.pk}/").text
