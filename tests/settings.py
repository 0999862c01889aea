import atexit
import os
import shutil
import tempfile

from fairvalue_site import environment

os.environ["FAIRVALUE_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="fairvalue-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

# Taken out of the environment, so that neither the tests nor the commands that they start run as in production.
os.environ.pop("REDIS_URL", None)
if _url := os.environ.pop("DATABASE_URL", None):
    os.environ["TEST_DATABASE_URL"] = _url

from fairvalue_site.settings import *  # noqa: E402, F403
from fairvalue_site.settings import DATA_DIR, DATABASES  # noqa: E402

if _url := os.environ.get("TEST_DATABASE_URL"):
    # A connection that a server's thread kept open would stop the test database from being dropped.
    DATABASES["default"] = environment.postgresql(_url) | {"CONN_MAX_AGE": 0}
else:
    # A file and not memory, so that the worker's and the server's threads each get a connection of their own.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
