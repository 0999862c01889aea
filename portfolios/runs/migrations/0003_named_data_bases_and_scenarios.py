from django.db import migrations, models

from portfolios.accounts.columns import ExactJSONField


class Migration(migrations.Migration):
    dependencies = [("runs", "0002_choices_made_for")]

    operations = [
        migrations.AddField("linechoices", "included", models.BooleanField(default=True)),
        migrations.AddField("linechoices", "line_settings", ExactJSONField(default=dict)),
        migrations.AddField("linechoices", "versions", ExactJSONField(default=dict)),
        migrations.AddField(
            "run", "beside", models.ForeignKey("runs.run", models.PROTECT, null=True, related_name="side_runs")
        ),
        migrations.AddField("run", "scenario", models.CharField(blank=True, default="", max_length=60)),
        migrations.AddField("valuation", "bases", ExactJSONField(default=list)),
        migrations.AddField("valuation", "currency", models.CharField(default="", max_length=3)),
        migrations.AddField("valuation", "curves", ExactJSONField(default=dict)),
        migrations.AddField("valuation", "data_seen", models.PositiveBigIntegerField(default=0)),
        migrations.AddField("valuation", "exchange_rates", ExactJSONField(default=dict)),
        migrations.AddField("valuation", "unit", models.PositiveIntegerField(default=1)),
        migrations.AddField("valuation", "unreviewed", ExactJSONField(default=list)),
        migrations.CreateModel(
            name="Scenario",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=60)),
                ("variation", ExactJSONField(default=dict)),
                ("valuation", models.ForeignKey("runs.valuation", models.CASCADE, related_name="scenarios")),
            ],
            options={"ordering": ["pk"]},
        ),
        migrations.AddField(
            "valuation",
            "booked_scenario",
            models.ForeignKey("runs.scenario", models.SET_NULL, null=True, related_name="+"),
        ),
        migrations.AddConstraint(
            "scenario", models.UniqueConstraint(fields=("valuation", "name"), name="one_scenario_of_a_name")
        ),
    ]
