from datetime import date

import pytest
from django.urls import reverse

from portfolios.assumptions.built_in import giro_short_tail
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import create_assumption, revise_assumption
from portfolios.books.versions import save_data
from valuation.discounting.patterns import Pattern
from valuation.reserving.sources import TypedPayments
from valuation.reserving.triangle import Triangle


@pytest.fixture
def save(client_of, line):
    def post(source, follow=True, **typed):
        line.source = source
        line.save()
        typed = {"based_on": 0, "grain": "year"} | typed
        return client_of("actuary").post(reverse("books:line", args=[line.pk]), typed, follow=follow)

    return post


@pytest.fixture
def development(people):
    pattern = Pattern(kind="development", shares=(0.5, 0.3, 0.2))
    return create_assumption(people["actuary"], "pattern", "Development", pattern)


def payments(response):
    return [amount for _, amount in response.context["exhibit"]["table"].rows]


def test_an_amount_runs_off_as_in_the_paper(save):
    response = save("pattern", pattern=giro_short_tail().pk, amount="240", unpaid="left over")
    assert payments(response) == pytest.approx([100, 75, 50, 10, 5])


def test_amounts_by_age_follow_a_development_pattern_until_its_newer_version_is_chosen(save, development, people):
    typed = {"pattern": development.pk, "unpaid": "12\t500\n24\t70"}
    assert payments(save("pattern", **typed)) == pytest.approx([300 + 70, 200])
    even = Pattern(kind="development", shares=(0.2, 0.4, 0.4))
    newer = revise_assumption(people["actuary"], development.assumption, even, based_on=1)
    assert "has a newer version" in save("pattern", based_on=1, **typed).text
    response = save("pattern", based_on=1, **typed | {"pattern": newer.pk})
    assert payments(response) == pytest.approx([250 + 70, 250])
    assert "has a newer version" not in response.text


@pytest.mark.parametrize("amounts", [(1.234, 5.678, 9.125), (1e17, -0.5, 0.0), (2021.0, 2022.0, 2023.0), (1.0,)])
def test_cash_flows_read_back_when_a_row_is_added(save, line, people, amounts):
    save_data(people["actuary"], line, TypedPayments(amounts=amounts), based_on=0)
    opened = save("cash_flows", amounts="").context["form"].initial["amounts"]
    assert payments(save("cash_flows", based_on=1, amounts=opened + "\n7")) == [*amounts, 7]


def test_figures_with_two_readings_become_a_question(save):
    assert 'name="decimal" value="comma"' in save("cash_flows", amounts="100,200,300").text
    assert payments(save("cash_flows", amounts="100,200,300", decimal="comma")) == [100, 200, 300]


def test_calculate_saves_first_and_adds_no_version_when_nothing_changed(save, line):
    for based_on in (0, 1):
        response = save("cash_flows", follow=False, based_on=based_on, amounts="500\n300", calculate="")
        assert response.status_code == 307
        assert response.url == reverse("runs:calculate_portfolio", args=[line.portfolio_id])
    assert line.versions.get().typed_payments().amounts == (500, 300)


def test_a_save_over_a_newer_version_is_caught_and_can_be_repeated(save, line, client_of):
    save("cash_flows", amounts="500")
    refused = save("cash_flows", amounts="600", calculate="")
    assert "actuary saved version 1" in refused.text and not refused.redirect_chain
    assert payments(save("cash_flows", amounts="600", based_on=refused.context["form"]["based_on"].value())) == [600]
    first = client_of("auditor").get(reverse("books:version", args=[line.versions.last().pk]))
    assert payments(first) == [500] and "do not use this version" in first.text


@pytest.mark.parametrize("bad", ["lots", "NaN", "inf", "1e999", "5\0", None])
@pytest.mark.parametrize(("field", "rows"), [("amounts", "9\n{}\n7"), ("amount", "{}"), ("unpaid", "12\t9\n24\t{}")])
def test_bad_figures_are_refused_beside_their_field(save, line, development, field, rows, bad):
    typed = rows.format(bad) if bad else ""
    pattern = development if field == "unpaid" else giro_short_tail()
    response = save("cash_flows" if field == "amounts" else "pattern", pattern=pattern.pk, **{field: typed})
    assert list(response.context["form"].errors) == [field]
    assert response.context["form"][field].value() == typed
    assert not line.versions.exists()


def triangle_address(line, author, amounts):
    starts = (date(2024, 1, 1), date(2025, 1, 1))
    triangle = Triangle(origins=("2024", "2025"), starts=starts, ages=(12, 24), amounts=amounts, as_at="2025-12-31")
    return reverse("books:pattern_from_triangle", args=[save_data(author, line, triangle, based_on=0).pk])


@pytest.mark.parametrize(("kind", "shares"), [("development", (0.8, 0.2)), ("run_off", (1,))])
def test_a_pattern_is_saved_from_a_triangle(client_of, line, people, kind, shares):
    address, typed = triangle_address(line, people["actuary"], ((80, 100), (40, None))), {"name": "Ours", "kind": kind}
    statuses = [client_of(name).post(address, typed).status_code for name in people]
    assert dict(zip(people, statuses, strict=True)) == {
        "actuary": 302,
        "reviewer": 403,
        "auditor": 403,
        "outsider": 404,
    }
    assert AssumptionVersion.objects.get(assumption__name="Ours").pattern().shares == pytest.approx(shares)
    assert list(client_of("actuary").post(address, typed).context["form"].errors) == ["name"]


def test_a_triangle_with_nothing_to_pay_gives_no_run_off_pattern(client_of, line, people):
    address = triangle_address(line, people["actuary"], ((80, 80), (40, None)))
    response = client_of("actuary").post(address, {"name": "Ours", "kind": "run_off"})
    assert "nothing to pay" in response.context["form"].errors["kind"][0]
