"""What version 0.2.0 remembered of its imports, and its unsaved ones."""

import json

import pytest
from django.core.management import call_command

from portfolios.imports import services
from portfolios.imports.models import Import
from tests.imports.conftest import PAID, long_table, workbook_of

pytestmark = pytest.mark.django_db(transaction=True)


def migrate():
    """Back to the tables of 0.2.0, and forward again."""
    call_command("migrate", "imports", "0002", verbosity=0)
    call_command("migrate", "imports", verbosity=0)


def test_a_triangle_that_went_to_the_net_goes_there_again(into_portfolio, line):
    book, places = workbook_of(First=PAID, Second=PAID), [str(line.pk), f"{line.pk}:net"]
    into_portfolio(book).save(t1_line=places[0], t2_line=places[1])
    migrate()
    assert into_portfolio(book).goes_to() == places


def test_an_unsaved_import_is_read_again(into_portfolio, monkeypatch):
    page = into_portfolio(long_table("Motor", "Marine"))
    Import.objects.update(findings_json=json.dumps({"found": [{"triangle": None}]}))
    migrate()
    assert "Reading claims.csv" in page.client.get(page.address).text
    monkeypatch.setattr(services, "send", lambda task, *arguments: task(*arguments) is None)
    services.sweep_readings(restarted=True)
    assert page.show(page.client.get(page.address)).goes_to() == ["new", "new"]
