"""The names that a program may rely on, as lists under headings. Those under a `needs` heading must be given."""

import argparse
import inspect
import io
import json
from contextlib import redirect_stdout
from datetime import date
from importlib import import_module
from importlib.resources import files

from drf_spectacular.generators import SchemaGenerator

from fairvalue_site.command.main import main
from fairvalue_site.demo.simulated import extract
from tests.site.routes import routes
from valuation.contracts.engine import ContractInputs, ContractResult, value_contract
from valuation.contracts.methods import all_contracts
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs, LineInputs
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_triangle
from valuation.reserving.sources import TypedPayments
from valuation.results import Result

NEEDS = "needs: "
CALLABLES = (value, value_contract, read_triangle, ReadingOptions, Curve.flat)
DOCUMENTS = (Inputs, LineInputs, TypedPayments, Curve, Result, ContractInputs, ContractResult)
COMMANDS = ("serve", "read", "value", "portfolio", "curve", "contract", "verify")
CONTRACT = 'method = "generalised_npv"\ncash_flows = [-100, 110]\nhurdle_rate = 0.1\nfinancing_rate = 0.05\n'


def surface(folder):
    found = {"routes": routes()} | _library() | _options() | _json_keys(folder) | _api()
    return {heading: sorted(set(names)) for heading, names in found.items()}


def broken(released, now):
    """What was dropped, and what must now be given that need not before."""
    faults = []
    for heading, names in released.items():
        then, present = set(names), set(now.get(heading, ()))
        faults += [f"{heading}: {name}" for name in (present - then if heading.startswith(NEEDS) else then - present)]
    return sorted(faults)


def _library():
    documents = (*DOCUMENTS, *all_contracts().values())
    found = {"library": [f"{each.__module__}.{each.__qualname__}" for each in (*CALLABLES, *documents)]}
    for each in CALLABLES:
        parameters = list(inspect.signature(each).parameters.values())
        found[f"arguments of {each.__qualname__}"] = [
            one.name if one.kind == one.KEYWORD_ONLY else f"{place} {one.name}" for place, one in enumerate(parameters)
        ]
        found[NEEDS + each.__qualname__] = [one.name for one in parameters if one.default is one.empty]
    for document in documents:
        schema = document.model_json_schema()
        found |= _fields("document", schema.get("$defs", {}) | {document.__name__: schema})
    return found


def _fields(kind, schemas):
    found = {}
    for name, schema in schemas.items():
        found[f"{kind} {name}"] = map(str, schema.get("properties") or schema.get("enum", ()))
        if kind == "document" or name.endswith("Request"):
            found[f"{NEEDS}{kind} {name}"] = schema.get("required", ())
    return found


def _options():
    found = {}
    for name in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"fairvalue_site.command.{name}").add_arguments(parser)
        found[f"options of {name}"] = [option for action in parser._actions for option in action.option_strings]
    return found


def _json_keys(folder):
    demo = files("fairvalue_site.demo")
    (folder / "curve.csv").write_text("Term,Rate\n1,2%\n5,3%\n")
    (folder / "contract.toml").write_text(CONTRACT)
    (folder / "extract.csv").write_text(extract(date(2020, 3, 31), noisy=True))
    asked = {
        "read": ["read", demo / "raa.csv"],
        "value FILE": ["value", demo / "taylor-ashe.csv", "--simulations", 1000],
        "value --cash-flows": ["value", "--cash-flows", "100,50"],
        "value --by": ["value", demo / "schedule-p.csv", "--by", "line", "--value-column", "paid"],
        "portfolio": ["portfolio", folder / "extract.csv", "--currency", "EUR", "--fx", "GBP=1.15"],
        "curve": ["curve", folder / "curve.csv"],
        "contract": ["contract", folder / "contract.toml"],
    }
    return {f"keys of {name}": _keys(_printed(arguments)) for name, arguments in asked.items()}


def _printed(arguments):
    with redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(printed.getvalue())


def _keys(document, before=""):
    if isinstance(document, list):
        for each in document:
            yield from _keys(each, before)
    elif isinstance(document, dict):
        for key, each in document.items():
            yield before + key
            # A segment's own keys are those of one triangle.
            if before != "segments.":
                yield from _keys(each, f"{before}{key}.")


def _api():
    schema = SchemaGenerator().get_schema(public=True)
    found = _fields("API", schema["components"]["schemas"])
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            parameters = [each["name"] for each in operation.get("parameters", ()) if each["in"] != "path"]
            found[f"{method.upper()} {path}"] = [*operation["responses"], *parameters]
    return found
