import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fairvalue_site.settings")

application = get_wsgi_application()

# Loaded before gunicorn forks, or each process's first page would wait for every view to be imported.
reverse("home")
# Or a page in every few would wait while the collector looks through all that was imported.
gc.freeze()
