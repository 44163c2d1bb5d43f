import pytest

from tests.support.grid import Grid


@pytest.fixture(scope="session")
def sign_ins():
    """The cookies of each account on the shared server, since signing in is slow by design."""
    return {}


@pytest.fixture
def page_of(shared_server, sign_ins, signed_in_page, new_page):
    def open_page(name):
        if name not in sign_ins:
            shared_server.add_person(name)
            sign_ins[name] = signed_in_page(shared_server, name).context.storage_state()
        return new_page(storage_state=sign_ins[name], permissions=["clipboard-read", "clipboard-write"])

    return open_page


@pytest.fixture
def grid(page_of, shared_server):
    """An open worksheet of three rows, the last one unrated."""
    return Grid.create(page_of("grid-owner"), shared_server)
