from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0001_initial")]

    operations = [
        migrations.AddField("report", "edition", models.PositiveIntegerField(default=0)),
        migrations.RemoveConstraint("report", "one_report_of_a_kind"),
        migrations.AddConstraint(
            "report", models.UniqueConstraint(fields=("submission", "kind", "edition"), name="one_report_of_an_edition")
        ),
    ]
