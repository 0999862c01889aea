import json
from typing import Any

from django.db import migrations, models
from django.db.models.functions import Now

from portfolios.accounts.columns import ExactJSONField


def fill(apps: Any, schema_editor: Any) -> None:
    """Drafts are read again by the next sweep, since their findings have another form now."""
    database = schema_editor.connection.alias
    imports = apps.get_model("imports", "Import").objects.using(database)
    imports.filter(state="read").update(
        state="reading", reading=models.F("reading") + 1, tries=0, findings_json="", heard_at=Now()
    )
    net = apps.get_model("books", "DataVersion").objects.using(database).filter(kind="net")
    for saved in imports.filter(state="saved"):
        notes = dict(net.filter(upload=saved.upload_id).values_list("line", "notes"))
        as_net = [key for key, line in saved.targets.items() if line in notes and _names(notes[line], key)]
        imports.filter(pk=saved.pk).update(as_net=as_net)


def _names(notes: list[str], key: str) -> bool:
    """A version's first note lists the values of its triangle's key, in another order."""
    values = ", ".join(json.loads(key).values())
    label = notes[0].removeprefix("Taken from the file: ").removesuffix(".") if notes else ""
    return not values or sorted(label.split(", ")) == sorted(values.split(", "))


class Migration(migrations.Migration):
    dependencies = [("imports", "0002_typed_and_left_out"), ("books", "0004_earning")]

    operations = [
        migrations.AddField("import", "as_extract", models.BooleanField(default=False)),
        migrations.AddField("import", "headings", ExactJSONField(default=list)),
        migrations.AddField("import", "as_net", ExactJSONField(default=list)),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
