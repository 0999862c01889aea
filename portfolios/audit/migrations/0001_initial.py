from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("number", models.PositiveBigIntegerField(primary_key=True, serialize=False)),
                ("previous", models.CharField(blank=True, max_length=64)),
                ("portfolio", models.PositiveBigIntegerField(null=True)),
                ("place", models.PositiveBigIntegerField()),
                ("previous_in_portfolio", models.CharField(blank=True, max_length=64)),
                ("at", models.DateTimeField(db_index=True)),
                ("by", models.TextField(blank=True)),
                ("action", models.CharField(max_length=60)),
                ("subject", models.TextField()),
                ("before_json", models.TextField()),
                ("after_json", models.TextField()),
                ("hash", models.CharField(max_length=64)),
            ],
            options={
                "ordering": ["number"],
                "constraints": [models.UniqueConstraint(fields=("portfolio", "place"), name="one_entry_in_a_place")],
            },
        ),
    ]
