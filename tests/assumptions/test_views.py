from datetime import date

import pytest
from django.urls import reverse

from portfolios.assumptions.built_in import giro_company, giro_long_tail
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import create_assumption
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.margins.company import ReferenceCompany

TYPED = {
    "pattern": {"kind": "run_off", "grain": "year", "shares": "50%\r\n30%\r\n20%"},
    "curve": {"shape": "flat", "rate": "4"},
    "company": {"rating": "AA", "spread": "6", "tax_rate": "25", "capital_ratios": "Marine hull 20%\r\nPet\t7.5 %"},
}
STORED = [
    ("pattern", Pattern(kind="run_off", shares=(1 / 3, 1 / 7, 11 / 21), grain="quarter")),
    ("pattern", Pattern(kind="development", shares=(0.0, 0.7, 0.4, -0.1, 0.0), first_age=9)),
    ("curve", Curve(terms=(0.25, 1.125, 30), rates=(-0.00125, 0.0, 1 / 30), as_at=date(2025, 12, 31), currency="EUR")),
    ("curve", Curve.flat(0.0)),
    (
        "company",
        ReferenceCompany(
            rating="A", spread=0.0007, tax_rate=0, capital_ratios={"Class 2": 1 / 3, "Quota 50%": 0.1, "=1+1": 0}
        ),
    ),
]


def create(client, of, /, **changes):
    typed = {"name": "Ours", "based_on": 0} | TYPED[of] | changes
    return client.post(reverse("assumptions:new", kwargs={"kind": of}), typed)


def as_opened(client, address):
    return {field.name: field.value() for field in client.get(address).context["form"] if field.value() is not None}


def newest():
    return AssumptionVersion.objects.latest("pk")


@pytest.fixture
def actuary(client_of):
    return client_of("actuary")


def test_each_kind_is_created_from_what_is_typed(actuary):
    create(actuary, "pattern")
    assert newest().pattern().shares == pytest.approx((0.5, 0.3, 0.2))
    create(actuary, "curve", rate="-0.5", currency="eur", points="left over\0")
    assert (newest().curve().rates, newest().curve().currency) == ((-0.005,), "EUR")
    shown = create(actuary, "curve", name="Spot", shape="spot", points="1\t4%\n5\t0%", rate="left over")
    create(actuary, "curve", **shown.context["form"].data)
    assert (newest().curve().terms, newest().curve().rates) == ((1, 5), (0.04, 0))
    create(actuary, "company")
    assert newest().company().model_dump(exclude_defaults=True) == {
        "rating": "AA",
        "spread": 0.06,
        "tax_rate": 0.25,
        "capital_ratios": {"Marine hull": 0.2, "Pet": 0.075},
    }


@pytest.mark.parametrize("retyped", [False, True])
@pytest.mark.parametrize(("kind", "figures"), STORED)
def test_a_revision_that_changes_nothing_adds_no_version_unless_it_has_a_note(actuary, people, kind, figures, retyped):
    first = create_assumption(people["actuary"], kind, "Ours", figures)
    address = reverse("assumptions:revise", args=[first.pk])
    typed = as_opened(actuary, address)
    if retyped:
        typed |= {name: typed[name] + "\n\n" for name in ("shares", "points") if name in typed}
    if retyped and "points" in typed:
        typed = actuary.post(address, typed | {"preview": ""}).context["form"].data
        del typed["preview"]
    assert "version 1 stands" in actuary.post(address, typed, follow=True).text and newest() == first
    actuary.post(address, typed | {"note": "Checked"})
    assert (newest().number, newest().document) == (2, first.document)


@pytest.mark.parametrize("changes", [{"points": "1Y\t2%\n2Y\t3.5%"}, {"shape": "flat", "rate": "3"}])
@pytest.mark.parametrize("source", ["", "EIOPA, Euro"])
def test_typed_rates_lose_the_stored_ones_source_unless_it_is_given_again(actuary, people, changes, source):
    issued = Curve(terms=(1, 2), rates=(0.02, 0.03), source="EIOPA, Euro")
    address = reverse("assumptions:revise", args=[create_assumption(people["actuary"], "curve", "Euro", issued).pk])
    held = actuary.post(address, as_opened(actuary, address) | changes)
    assert "the source was cleared" in held.text and held.context["form"]["source"].value() == ""
    actuary.post(address, held.context["form"].data | {"source": source})
    assert (newest().number, newest().curve().source) == (2, source)


def test_a_company_can_be_previewed(actuary):
    assert "Marine hull</t" in create(actuary, "company", preview="").text
    assert AssumptionVersion.objects.count() == 4


def test_a_built_in_can_only_be_copied(actuary):
    original = giro_long_tail()
    assert actuary.post(reverse("assumptions:revise", args=[original.pk])).status_code == 403
    assert "Revise" not in actuary.get(reverse("assumptions:version", args=[original.pk])).text
    address = reverse("assumptions:copy", args=[original.pk])
    actuary.post(address, as_opened(actuary, address))
    assert (newest().document, newest().assumption.built_in) == (original.document, False)


def test_a_revision_over_a_newer_one_is_caught_and_can_be_repeated(actuary, client_of):
    create(actuary, "curve")
    address = reverse("assumptions:revise", args=[newest().pk])
    mine = as_opened(actuary, address) | {"rate": "5"}
    client_of("outsider").post(address, mine | {"rate": "6"})
    refused = actuary.post(address, mine)
    assert "outsider saved version 2" in refused.text
    assert newest().curve().rates == (0.06,)
    actuary.post(address, refused.context["form"].data)
    assert (newest().number, newest().curve().rates) == (3, (0.05,))


@pytest.mark.parametrize(
    ("kind", "field", "typed", "message"),
    [
        ("pattern", "shares", "50%\nhalf\n20%", "half"),
        ("pattern", "shares", "50%\n30%\n10%", "100%"),
        ("pattern", "shares", "50%\nNaN\n50%", "NaN"),
        ("pattern", "shares", "50%\ninf\n50%", "inf"),
        ("pattern", "shares", " \n", "required"),
        ("pattern", "shares", "100%\0", "Null"),
        ("pattern", "name", "giro LONG tail", "already"),
        ("pattern", "name", "x" * 121, "at most 120"),
        ("pattern", "name", "a\0", "Null"),
        ("pattern", "first_age", "0", "greater than"),
        ("curve", "rate", "-100", "above −100%"),
        ("curve", "rate", "NaN", "not a number"),
        ("curve", "rate", "", "Give the rate"),
        ("curve", "points", "1\t4%\n2\t-100%", "−100%"),
        ("curve", "points", "1\t4%\n2\tfour\n3\t4%", "four"),
        ("curve", "points", "", ""),
        ("curve", "currency", "pounds", "three letters"),
        ("company", "capital_ratios", "Motor -5%", "Row 1: This must be at least 0%"),
        ("company", "capital_ratios", "Motor\t20%\t5%", "“Motor”, “20%” and “5%”"),
        ("company", "capital_ratios", "Motor, 20%, 5%", "“Motor”, “20%” and “5%”"),
        ("company", "capital_ratios", "Motor\t20 % 5%", "“Motor”, “20 %” and “5%”"),
        ("company", "capital_ratios", "Motor 0.2 5%", "“Motor”, “0.2” and “5%”"),
        ("company", "fixed_factors", "Pet 2000%", "at most 1000%"),
        ("company", "tax_rate", "0.25", "25% or 0.25%"),
        ("curve", "rate", "0.04", "4% or 0.04%"),
        ("company", "capital_ratios", "Motor 5%\nmotor 6%", "Row 2: “motor” is listed twice"),
        ("company", "capital_ratios", "Motor 0.25", "with its sign"),
        ("company", "capital_ratios", "Motor 12,5%", "not a number"),
        ("company", "capital_ratios", "Motor inf%", "not a number"),
        ("company", "capital_ratios", "25%", "Give a class"),
        ("company", "tax_rate", "100", "at most 90%"),
        ("company", "spread", "-1", "at least 0%"),
    ],
)
def test_bad_input_is_refused_beside_its_field(actuary, kind, field, typed, message):
    response = create(actuary, kind, **{field: typed}, **({"shape": "spot"} if field == "points" else {}))
    form = response.context["form"]
    assert list(form.errors) == [field]
    assert message in form.errors[field][0]
    assert f'id="id_{field}_error"' in response.text
    assert form[field].value() == typed
    assert AssumptionVersion.objects.count() == 4


@pytest.mark.parametrize("name", ["reviewer", "auditor"])
def test_readers_see_assumptions_and_cannot_change_them(actuary, client_of, client, name):
    create(actuary, "curve", name="<b>Gilts</b>")
    reader, pk = client_of(name), newest().pk
    changes = [reverse(f"assumptions:{page}", args=[pk]) for page in ("copy", "revise", "rename")]
    changes += [reverse("assumptions:new", kwargs={"kind": kind}) for kind in TYPED]
    pages = [reverse("assumptions:index"), reverse("assumptions:version", args=[pk])]
    for text in (reader.get(page).text for page in pages):
        assert "&lt;b&gt;Gilts" in text and "<b>" not in text
        assert not any(address in text for address in changes)
    assert {send(address).status_code for address in changes for send in (reader.get, reader.post)} == {403}
    assert reader.post(reverse("assumptions:retire", args=[pk])).status_code == 403
    assert all(client.get(address).url.startswith(reverse("accounts:sign_in")) for address in pages + changes)


def test_a_table_downloads(actuary):
    response = actuary.get(reverse("assumptions:version", args=[giro_company().pk]), {"csv": "capital-ratios"})
    assert response.text.splitlines()[1:] == ["Liability,0.25", "Motor,0.15"]
