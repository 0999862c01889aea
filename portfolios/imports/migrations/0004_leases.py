from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("imports", "0003_extracts")]

    operations = [
        migrations.RenameField("import", "heard_at", "queued_at"),
        migrations.AddField("import", "queue", models.CharField(max_length=10, default="small")),
        migrations.AddField("import", "token", models.UUIDField(null=True)),
        migrations.AddField("import", "lapses_at", models.DateTimeField(null=True)),
    ]
