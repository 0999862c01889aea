from django.db import migrations, models

ORIGINS = [("accident", "Accident periods"), ("underwriting", "Underwriting periods")]


class Migration(migrations.Migration):
    dependencies = [("books", "0003_sets_of_triangles")]

    operations = [
        migrations.AddField("line", "origins", models.CharField(choices=ORIGINS, default="accident", max_length=20)),
    ]
