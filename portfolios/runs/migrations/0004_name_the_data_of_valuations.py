"""Up to 0.2.0 a valuation took each line's newest data. Now it names those of its last run, if it has one."""

import json
from typing import Any

from django.db import migrations

TRIANGLES = ("paid", "incurred", "net")


def name_data(apps: Any, schema_editor: Any) -> None:
    valuations = apps.get_model("runs", "Valuation").objects.using(schema_editor.connection.alias)
    for valuation in valuations.select_related("portfolio"):
        portfolio = valuation.portfolio
        run = valuation.runs.filter(state="finished").order_by("-number").only("input_json", "requested_at").first()
        inputs = json.loads(run.input_json) if run else {"currency": portfolio.currency, "unit": portfolio.unit}
        valued = {line["id"]: line["references"] for line in inputs.get("lines", [])}
        for line in portfolio.lines.all():
            stored, _ = valuation.line_choices.get_or_create(line=line)
            if run:
                _as_calculated(stored, line, run, valued.get(line.pk, []))
            else:
                _at_date(stored, line, valuation.date)
            if "net" in stored.versions and not stored.document.get("ceding"):
                # A net triangle used to count only once it was chosen.
                stored.document = stored.document | {"ceding": {"form": "none"}}
            stored.save()
            valuation.data_seen = max([valuation.data_seen, *stored.versions.values()])
        money = {"currency": inputs["currency"], "unit": inputs["unit"]}
        valuations.filter(pk=valuation.pk).update(data_seen=valuation.data_seen, **money)
    # PostgreSQL will not alter a table that has checks pending, as it does while a backup is restored.
    schema_editor.connection.check_constraints()


def _as_calculated(stored: Any, line: Any, run: Any, references: list[dict[str, Any]]) -> None:
    versions = line.versions.order_by("pk").values_list("kind", "pk")
    used = dict(versions.filter(pk__in=[each["id"] for each in references if each["kind"] == "data"]))
    stored.versions = dict(versions.filter(created_at__lte=run.requested_at)) | used
    if not used:
        stored.line_settings = _settings(line) | {"archived": line.archived or bool(stored.versions)}
        return
    classes = [each["name"] for each in references if each["label"] == "Class of business"]
    stored.line_settings = _settings(line) | {
        "business_class": classes[0] if classes else line.business_class,
        "source": next((kind for kind in used if kind not in TRIANGLES), "triangle"),
        "archived": False,
        "left_out": ["incurred"] if "incurred" in stored.versions.keys() - used.keys() else [],
    }


def _at_date(stored: Any, line: Any, day: Any) -> None:
    versions = line.versions.order_by("pk").values_list("kind", "pk")
    stored.versions, stored.line_settings = dict(versions) | dict(versions.filter(as_at=day)), _settings(line)


def _settings(line: Any) -> dict[str, Any]:
    return {name: getattr(line, name) for name in ("business_class", "currency", "source", "archived", "left_out")}


class Migration(migrations.Migration):
    dependencies = [("books", "0003_sets_of_triangles"), ("runs", "0003_named_data_bases_and_scenarios")]

    operations = [migrations.RunPython(name_data, migrations.RunPython.noop)]
