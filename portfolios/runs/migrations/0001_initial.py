import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import portfolios.accounts.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("assumptions", "0001_initial"),
        ("books", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ContractValuation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120)),
                ("date", models.DateField()),
                ("method", models.CharField(max_length=40)),
                ("terms", portfolios.accounts.columns.ExactJSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("archived", models.BooleanField(default=False)),
                (
                    "curve",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assumptions.assumptionversion",
                    ),
                ),
                ("editors", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="contracts", to="books.portfolio"
                    ),
                ),
            ],
            options={
                "ordering": ["-date", "name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Valuation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", models.DateField()),
                ("flat_rate", models.FloatField(default=0.04)),
                (
                    "timing",
                    models.CharField(
                        choices=[("mid", "In the middle of each period"), ("end", "At the end of each period")],
                        default="mid",
                        max_length=3,
                    ),
                ),
                ("methods", portfolios.accounts.columns.ExactJSONField(default=dict)),
                ("capital_growth", models.FloatField(default=0)),
                ("correlations", portfolios.accounts.columns.ExactJSONField(default=dict)),
                ("simulations", models.PositiveIntegerField(default=0)),
                ("seed", models.PositiveIntegerField(default=1)),
                ("worked_on_at", models.DateTimeField(auto_now=True)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assumptions.assumptionversion",
                    ),
                ),
                (
                    "curve",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assumptions.assumptionversion",
                    ),
                ),
                ("editors", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="valuations", to="books.portfolio"
                    ),
                ),
            ],
            options={
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("date", models.DateField()),
                ("requested_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("ended_at", models.DateTimeField(null=True)),
                ("error", models.TextField(blank=True)),
                ("engine_version", models.CharField(blank=True, max_length=20)),
                ("money", models.CharField(max_length=40)),
                ("input_hash", models.CharField(max_length=64)),
                ("result_hash", models.CharField(blank=True, max_length=64)),
                ("choices", portfolios.accounts.columns.ExactJSONField(default=dict)),
                ("summary_json", models.TextField(blank=True)),
                ("input_json", models.TextField()),
                ("result_json", models.TextField(blank=True)),
                (
                    "contract",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="runs",
                        to="runs.contractvaluation",
                    ),
                ),
                ("editors", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="runs", to="books.portfolio"
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "valuation",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="runs", to="runs.valuation"
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="LineChoices",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("document", portfolios.accounts.columns.ExactJSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("unreviewed", portfolios.accounts.columns.ExactJSONField(default=list)),
                (
                    "line",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="books.line"),
                ),
                (
                    "pattern",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assumptions.assumptionversion",
                    ),
                ),
                (
                    "valuation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="line_choices", to="runs.valuation"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Part",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("place", models.PositiveIntegerField()),
                (
                    "state",
                    models.CharField(
                        choices=[("held", "Held"), ("waiting", "Waiting"), ("running", "Running"), ("done", "Done")],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("queue", models.CharField(max_length=10)),
                ("queued_at", models.DateTimeField(null=True)),
                ("tries", models.PositiveSmallIntegerField(default=0)),
                ("token", models.UUIDField(null=True)),
                ("lapses_at", models.DateTimeField(null=True)),
                ("progress", models.FloatField(default=0)),
                ("result_json", models.TextField(blank=True)),
                (
                    "run",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="parts", to="runs.run"),
                ),
            ],
            options={
                "ordering": ["run_id", "place"],
                "constraints": [models.UniqueConstraint(fields=("run", "place"), name="one_part_in_a_place")],
            },
        ),
        migrations.AddConstraint(
            model_name="valuation",
            constraint=models.UniqueConstraint(fields=("portfolio", "date"), name="one_valuation_at_a_date"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("portfolio", "number"), name="one_run_of_a_number"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.CheckConstraint(
                condition=models.Q(("result_hash", ""), ("state", "finished"), _negated=True),
                name="a_finished_run_has_a_result",
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("contract__isnull", False), ("valuation__isnull", True)),
                    models.Q(("contract__isnull", True), ("valuation__isnull", False)),
                    _connector="OR",
                ),
                name="a_run_values_one_thing",
            ),
        ),
        migrations.AddConstraint(
            model_name="linechoices",
            constraint=models.UniqueConstraint(fields=("valuation", "line"), name="one_choice_for_a_line"),
        ),
    ]
