from typing import Any

from django.db import migrations, models

UNITS = {1: "", 1_000: " thousands", 1_000_000: " millions"}


def fill(apps: Any, schema_editor: Any) -> None:
    """Up to 0.2.0 all of a line's versions were shown in the portfolio's present currency and unit."""
    for line in apps.get_model("books", "Line").objects.using(schema_editor.connection.alias):
        line.versions.update(money=(line.currency or line.portfolio.currency) + UNITS[line.portfolio.unit])
    # PostgreSQL will not alter a table that has checks pending, as it does while a backup is restored.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("books", "0004_earning")]

    operations = [
        migrations.AddField("dataversion", "money", models.CharField(default="", max_length=20)),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
