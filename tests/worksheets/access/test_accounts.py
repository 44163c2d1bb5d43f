import re

import pytest

from analysis.documents import InvalidInput
from worksheets.access.accounts import create_account, first_account_path
from worksheets.models import ApiToken, User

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


def test_only_an_administrator_adds_accounts(owner):
    assert owner.browser.post("/people/", NEW).status_code == 403
    User.objects.update(is_staff=True)
    owner.browser.post("/people/", NEW)
    assert not User.objects.get(username="first").is_staff


def test_a_token_is_shown_once_and_works_until_its_owner_revokes_it(client, owner, outsider):
    page = owner.browser.post("/account/", {"make_token": "", "name": "Register"}).text
    secret = re.search(r"fmea_[\w-]{40,}", page)[0]
    assert secret not in owner.browser.get("/account/").text
    for person, status in ((outsider, 200), (owner, 401)):
        person.browser.post(f"/tokens/{ApiToken.objects.get(name='Register').pk}/revoke/")
        assert client.get("/api/v1/projects/", headers={"Authorization": f"Bearer {secret}"}).status_code == status
