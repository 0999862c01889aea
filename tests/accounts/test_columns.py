import json

from portfolios.imports.models import Import
from portfolios.uploads.services import store


def test_a_stored_document_comes_back_exactly_on_any_database(portfolio, people):
    document = {"Workers' compensation": -0.0, "Motor": 1e16, "A\0": {"10": 1, "9": None}}
    upload = store(people["actuary"], "1")
    portfolio.imports.create(user=people["actuary"], upload=upload, choices_json=document)
    Import.objects.update(targets=document)
    draft = Import.objects.get()
    assert json.dumps(draft.choices_json) == json.dumps(draft.targets) == json.dumps(document)
