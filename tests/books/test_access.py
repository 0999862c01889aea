import re

import pytest
from django.urls import reverse

from portfolios.books.versions import save_data
from valuation.reserving.sources import TypedPayments

READING = ["lines", "members", "line", "version"]
FORMS = ["portfolio_settings", "new_line", "line_settings"]
BUTTONS = ["archive_portfolio", "restore_portfolio", "archive_line", "restore_line", "change_role", "remove_member"]


@pytest.fixture
def address(line, people):
    line.source = "cash_flows"
    line.save()
    version = save_data(people["actuary"], line, TypedPayments(amounts=(5, 3)), based_on=0)
    member = [line.portfolio_id, people["auditor"].pk]
    arguments = {"version": [version.pk], "change_role": member, "remove_member": member}
    arguments |= {page: [line.pk] for page in ("line", "line_settings", "archive_line", "restore_line")}
    return lambda page: reverse(f"books:{page}", args=arguments.get(page, [line.portfolio_id]))


@pytest.mark.parametrize(
    ("name", "reading", "forms", "changes"),
    [
        ("actuary", {200}, {200}, {200, 302}),
        ("reviewer", {200}, {403}, {403}),
        ("auditor", {200}, {403}, {403}),
        ("outsider", {404}, {404}, {404}),
    ],
)
def test_each_role_may_do_only_its_part(client_of, address, name, reading, forms, changes):
    client = client_of(name)
    assert {client.get(address(page)).status_code for page in READING} == reading
    assert {client.get(address(page)).status_code for page in FORMS} == forms
    assert {client.post(address(page)).status_code for page in ["members", "line", *FORMS, *BUTTONS]} == changes


def test_visitors_are_sent_to_sign_in(client, address):
    for url in [reverse("books:new_portfolio"), *map(address, READING + FORMS + BUTTONS)]:
        assert client.post(url).url.startswith(reverse("accounts:sign_in"))


def test_a_link_changes_nothing(client_of, address):
    client = client_of("actuary")
    assert {client.get(address(page)).status_code for page in BUTTONS} == {303}


@pytest.mark.parametrize("name", ["reviewer", "auditor"])
def test_readers_are_shown_no_form_and_no_link_that_they_cannot_follow(client_of, address, name):
    client = client_of(name)
    assert client.get(reverse("books:new_portfolio")).status_code == 403
    pages = "".join(client.get(address(page)).text.split("<main")[1] for page in READING)
    assert "<form" not in pages
    assert {client.get(link, follow=True).status_code for link in set(re.findall('href="(/.*?)"', pages))} == {200}
