import json

import pytest

from tests.support.grid import Grid
from tests.support.server import PASSWORD

CAST = [
    *("grid-owner", "grid-guest", "study-owner", "study-viewer", "tree-owner", "network-owner"),
    *("importer", "registrar", "report-owner", "round-expert", "judge"),
]
SIGN_IN = f"""
import json
from django.test import Client
from worksheets.access.accounts import create_account

sessions = {{}}
for name in {CAST}:
    client = Client()
    client.force_login(create_account(name=name, password={PASSWORD!r} if name == "grid-owner" else None))
    sessions[name] = client.cookies["sessionid"].value
print(json.dumps(sessions))
"""


@pytest.fixture(scope="session")
def sessions(shared_server):
    """The whole cast is signed in by one command, and only one has a password: those are slow by design."""
    result = shared_server.run("shell", "--no-imports", "-c", SIGN_IN)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.fixture
def page_of(shared_server, sessions, new_page):
    """Opens a page of its own for one of `CAST`."""

    def open_page(name):
        page = new_page(permissions=["clipboard-read", "clipboard-write"])
        cookies = {"sessionid": sessions[name], "csrftoken": "c" * 32}
        page.context.add_cookies([{"name": key, "value": cookies[key], "url": shared_server.url} for key in cookies])
        return page

    return open_page


@pytest.fixture
def grid(page_of, shared_server):
    """An open worksheet of three rows, the last one unrated."""
    return Grid.create(page_of("grid-owner"), shared_server)
