from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("books", "0004_earning"),
        ("runs", "0004_name_the_data_of_valuations"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="run",
            index=models.Index(
                fields=["valuation", "beside", "contract", "date", "number"], name="runs_of_a_valuation"
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(
                fields=["portfolio", "beside", "contract", "state", "date", "number"], name="runs_of_a_portfolio"
            ),
        ),
    ]
