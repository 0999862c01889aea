from django.db import migrations, models

ORIGINS = [("accident", "Accident periods"), ("underwriting", "Underwriting periods")]
PREMIUMS = [("earned_to_date", "Earned to date"), ("whole_period", "For the whole period")]


class Migration(migrations.Migration):
    dependencies = [("books", "0003_sets_of_triangles")]

    operations = [
        migrations.AddField("line", "origins", models.CharField(choices=ORIGINS, default="accident", max_length=20)),
        migrations.AddField(
            "line", "premium_kind", models.CharField(blank=True, choices=PREMIUMS, default="", max_length=20)
        ),
    ]
