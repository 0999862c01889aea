import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import resolve

from portfolios.api.tokens.services import create_token
from portfolios.assumptions.services import create_assumption
from portfolios.books.services import create_portfolio
from portfolios.books.versions import save_data
from portfolios.imports.services import start_import
from portfolios.runs.bases import usual_bases
from portfolios.uploads.services import store
from tests.examples import published
from tests.site.routes import UPLOADED
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern

PARAMETER = re.compile(r"([\w-]+)[/.]<(?:\w+:)?(\w+)>|<(?:\w+:)?(\w+)>")


@pytest.fixture
def filled(people, portfolio, line, signed, contract_run):
    """An address for a route. A `pk` is known by the word before it, and any other parameter by its name."""
    actuary = people["actuary"]
    type(actuary).objects.filter(pk=actuary.pk).update(is_superuser=True)
    create_portfolio(people["outsider"], name="Elsewhere", currency="EUR")
    create_token(actuary, "Private token")
    private, shared = (store(actuary, SimpleUploadedFile(name, UPLOADED)) for name in ("private.html", "curve.html"))
    data = save_data(actuary, line, published("taylor-ashe"), based_on=1, upload=private)
    curve = create_assumption(actuary, "curve", "Flat", Curve.flat(0.03), upload=shared)
    valuation = signed.run.valuation
    valuation.bases = [usual_bases(valuation.date)["solvency2"].model_dump(mode="json")]
    valuation.save()
    objects = {
        "portfolios": portfolio,
        "lines": line,
        "data": data,
        "triangles": data,
        "imports": start_import(actuary, portfolio, private),
        "valuations": valuation,
        "scenarios": valuation.scenarios.create(name="Prudent", variation={"loading": 0.1}),
        "runs": signed.run,
        "contracts": contract_run.contract,
        "contract-runs": contract_run,
        "submissions": signed,
        "tokens": actuary.tokens.get(),
        "versions": curve,
        "curves": curve,
        "patterns": create_assumption(actuary, "pattern", "At once", Pattern(kind="run_off", shares=[1])),
        "companies": valuation.company,
    }
    named = {"line": line.pk, "user_pk": people["reviewer"].pk, "user_id": people["reviewer"].pk, "place": 1}
    named |= {"method": "direct", "number": 1}
    named |= {"based_on": 2, "kind": "xlsx", "name": "input", "key": "cea", "step": "cea", "token": "guess"}

    def fill(found):
        word, name = found[1], found[2] or found[3]
        assert word in objects if name == "pk" else name in named, f"Say how to fill in {found[0]} in {found.string}"
        if name == "line" and "runs/" in found.string:
            name = "place"  # A run numbers its own lines.
        return found[0].partition("<")[0] + str(objects[word].pk if name == "pk" else named[name])

    def address(route):
        path = "/" + PARAMETER.sub(fill, route)
        assert resolve(path).route == route, f"Say how to reach {route}"
        return path

    return address
