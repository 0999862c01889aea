from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("assumptions", "0001_initial")]

    operations = [migrations.AddField("assumption", "retired", models.BooleanField(default=False))]
