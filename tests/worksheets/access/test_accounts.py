import pytest

from analysis.documents import InvalidInput
from worksheets.access.accounts import create_account, first_account_path
from worksheets.models import User

PASSWORD = "bearing cage 42"
NEW = {"name": "first", "password": PASSWORD, "repeated": PASSWORD}


def test_the_first_account_link_works_once_and_makes_an_administrator(client, db):
    path = first_account_path()
    assert client.post("/setup/guess/", NEW).status_code == 404
    assert client.post(path, NEW).url == "/"
    assert client.post(path, NEW | {"name": "second"}).status_code == 404
    assert (User.objects.get().is_staff, first_account_path()) == (True, None)


@pytest.mark.parametrize(
    ("name", "password", "message"),
    [("OWNER", None, "exists"), ("two words", None, "no spaces"), ("new", "12345678", "too common")],
)
def test_a_bad_account_is_refused(owner, name, password, message):
    with pytest.raises(InvalidInput, match=message):
        create_account(name=name, password=password)
