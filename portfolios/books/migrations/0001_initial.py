import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import portfolios.accounts.columns


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("assumptions", "0001_initial"),
        ("uploads", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Portfolio",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120)),
                ("currency", models.CharField(max_length=3)),
                (
                    "unit",
                    models.PositiveIntegerField(
                        choices=[(1, "Whole units"), (1000, "Thousands"), (1000000, "Millions")], default=1
                    ),
                ),
                ("decimals", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("leading", portfolios.accounts.columns.ExactJSONField(default=list)),
                ("archived", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Line",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120)),
                ("business_class", models.CharField(max_length=120, verbose_name="Class of business")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("triangle", "A claims triangle"),
                            ("pattern", "An amount with a payment pattern"),
                            ("cash_flows", "Typed cash flows"),
                        ],
                        default="triangle",
                        max_length=20,
                        verbose_name="Best estimate from",
                    ),
                ),
                ("archived", models.BooleanField(default=False)),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="books.portfolio"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="DataVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("document", portfolios.accounts.columns.ExactJSONField()),
                ("note", models.CharField(blank=True, max_length=200)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("paid", "Paid triangle"),
                            ("incurred", "Incurred triangle"),
                            ("net", "Net paid triangle"),
                            ("pattern", "Amount with a pattern"),
                            ("cash_flows", "Cash flows"),
                        ],
                        max_length=20,
                    ),
                ),
                ("notes", portfolios.accounts.columns.ExactJSONField(default=list)),
                ("warnings", portfolios.accounts.columns.ExactJSONField(default=list)),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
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
                    "upload",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="uploads.upload"
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="versions", to="books.line"
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
                "constraints": [models.UniqueConstraint(fields=("line", "kind", "number"), name="one_data_version")],
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[("actuary", "Actuary"), ("reviewer", "Reviewer"), ("auditor", "Auditor")],
                        max_length=20,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "portfolio",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="members", to="books.portfolio"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("portfolio", "user"), name="one_role_in_a_portfolio")],
            },
        ),
        migrations.AddConstraint(
            model_name="line",
            constraint=models.UniqueConstraint(fields=("portfolio", "name"), name="one_line_of_a_name"),
        ),
    ]
