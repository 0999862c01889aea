from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("tracing", "0001_initial")]

    operations = [
        migrations.RenameField("lookup", "heard_at", "queued_at"),
        migrations.AlterField("lookup", "queued_at", models.DateTimeField(null=True)),
        migrations.AddField("lookup", "queue", models.CharField(max_length=10, default="large")),
        migrations.AddField("lookup", "token", models.UUIDField(null=True)),
        migrations.AddField("lookup", "lapses_at", models.DateTimeField(null=True)),
    ]
