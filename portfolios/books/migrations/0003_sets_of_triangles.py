from typing import Any

from django.db import migrations, models

import portfolios.accounts.columns

KINDS = [
    ("paid", "Paid triangle"),
    ("incurred", "Incurred triangle"),
    ("reported_count", "Reported count triangle"),
    ("closed_count", "Closed count triangle"),
    ("premium", "Earned premium triangle"),
    ("net", "Net paid triangle"),
    ("net_incurred", "Net incurred triangle"),
    ("net_reported_count", "Net reported count triangle"),
    ("net_closed_count", "Net closed count triangle"),
    ("net_premium", "Net earned premium triangle"),
    ("pattern", "Amount with a pattern"),
    ("cash_flows", "Cash flows"),
]


def fill(apps: Any, schema_editor: Any) -> None:
    """The triggers that guard versions are dropped before any migration, and installed again after the last."""
    database = schema_editor.connection.alias
    apps.get_model("books", "Line").objects.using(database).filter(incurred_left_out=True).update(left_out=["incurred"])
    versions = apps.get_model("books", "DataVersion").objects.using(database)
    for pk in list(versions.filter(kind__in=["paid", "incurred", "net"]).values_list("pk", flat=True)):
        triangle = versions.get(pk=pk).document
        if triangle.get("dated", True):
            versions.filter(pk=pk).update(as_at=triangle["as_at"])
    # PostgreSQL will not alter a table that has checks pending, as it does while a backup is restored.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("books", "0002_incurred_left_out")]

    operations = [
        migrations.AddField("dataversion", "as_at", models.DateField(null=True)),
        migrations.AddField("dataversion", "restatement", models.BooleanField(default=False)),
        migrations.AlterField("dataversion", "kind", models.CharField(choices=KINDS, max_length=20)),
        migrations.AddField("line", "currency", models.CharField(blank=True, default="", max_length=3)),
        migrations.AddField("line", "left_out", portfolios.accounts.columns.ExactJSONField(default=list)),
        migrations.RunPython(fill, migrations.RunPython.noop),
        migrations.RemoveField("line", "incurred_left_out"),
        migrations.RemoveConstraint("line", "one_line_of_a_name"),
        migrations.AddConstraint(
            "line",
            models.UniqueConstraint(
                fields=("portfolio", "name"), condition=models.Q(archived=False), name="one_open_line_of_a_name"
            ),
        ),
    ]
