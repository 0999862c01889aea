from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from portfolios.accounts.models import User


def test_removing_a_member_is_confirmed_first(portfolio, people, client_of):
    client, member = client_of("actuary"), [portfolio.pk, people["auditor"].pk]
    asking, removing = (reverse(f"books:{page}", args=member) for page in ("confirm_removal", "remove_member"))
    page = client.get(reverse("books:members", args=[portfolio.pk]))
    assertContains(page, f'href="{asking}"')
    assertNotContains(page, removing)
    assertContains(client.get(asking), f'action="{removing}"')
    assert portfolio.members.count() == 3


def test_namesakes_are_told_apart(portfolio, run, client_of):
    User.objects.update(first_name="Reserving", last_name="Team")
    client = client_of("reviewer")
    for name in ("actuary", "auditor"):
        assertContains(client.get(reverse("books:members", args=[portfolio.pk])), f"Reserving Team ({name})")
    assertContains(client.get(reverse("runs:inputs", args=[run.pk])), "by Reserving Team (actuary)")
