"""`scripts/test --postgres`: the tests that use Django's database, on a throw-away PostgreSQL server."""

import os
import subprocess
import sys

import pytest

from tests.deployment.services import postgres

if __name__ == "__main__":
    try:
        with postgres() as server:
            command = [sys.executable, "-m", "pytest", "-m", "database", *sys.argv[1:]]
            sys.exit(subprocess.run(command, env=os.environ | {"DATABASE_URL": server.url}).returncode)
    except (pytest.skip.Exception, pytest.fail.Exception) as missing:
        sys.exit(f"PostgreSQL cannot be started: {missing}")
