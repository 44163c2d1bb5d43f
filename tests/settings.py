"""The product's settings, cut off from the data and the variables of whoever runs the tests."""

import atexit
import os
import shutil
import sys
import tempfile

for name in list(os.environ):
    if name.startswith("FMEA_") or name in ("DATABASE_URL", "REDIS_URL"):
        del os.environ[name]
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Otherwise every process that a test starts compiles the product.
os.environ["FMEA_DATA_DIR"] = tempfile.mkdtemp(prefix="fmea-tests-")
atexit.register(shutil.rmtree, os.environ["FMEA_DATA_DIR"], ignore_errors=True)

# Django is set up before pytest reads its options, so this one is read here. The variable hands it to parallel runs.
if "--postgres" in sys.argv or os.environ.get("TESTS_ON_POSTGRES"):
    os.environ["TESTS_ON_POSTGRES"] = "true"
    from tests.support import postgres

    if postgres.find_programs() is None:
        sys.exit(postgres.MISSING)
    os.environ["DATABASE_URL"] = postgres.running_postgres().new_database()

from fmea_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]  # The real one is slow by design.
WHITENOISE_AUTOREFRESH = True  # Otherwise every test client lists the static files.
