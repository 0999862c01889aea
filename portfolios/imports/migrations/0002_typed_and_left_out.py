from django.db import migrations, models

import portfolios.accounts.columns


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="import",
            name="left_out",
            field=portfolios.accounts.columns.ExactJSONField(default=list),
        ),
        migrations.AddField(
            model_name="import",
            name="note",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="import",
            name="typed",
            field=portfolios.accounts.columns.ExactJSONField(default=dict),
        ),
    ]
