import atexit
import os
import shutil
import tempfile

os.environ["FAIRVALUE_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="fairvalue-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from fairvalue_site.settings import *  # noqa: E402, F403
from fairvalue_site.settings import DATA_DIR, DATABASES  # noqa: E402

# A file and not memory, so that the worker's and the server's threads each get a connection of their own.
DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
