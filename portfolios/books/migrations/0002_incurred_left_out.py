from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("books", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="line",
            name="incurred_left_out",
            field=models.BooleanField(default=False),
        ),
    ]
