"""Invitations, resets and deactivation."""

import re
import socket
import threading

import pytest
from django.test import Client
from django.utils import timezone

from worksheets.access.links import holder_of, use_link
from worksheets.models import ChangeSet, Membership, Project, User

PASSWORD = "bearing cage 42"
CHOSEN = {"password": PASSWORD, "repeated": PASSWORD}


@pytest.fixture
def admin(outsider):
    User.objects.filter(pk=outsider.user.pk).update(is_staff=True)
    return outsider.browser


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "127.0.0.1", "https://fmea.example.org"

    def sent():
        for thread in threading.enumerate():
            if thread.name == "mail":
                thread.join()
        return mailoutbox

    return sent


def link_in(text):
    return re.search(r"/password/[\w-]{40,}/", text)[0]


def act(admin, person, button, **form):
    return admin.post(f"/people/{person.user.pk}/", {button: ""} | form)


def is_signed_in(browser):
    return browser.get("/").status_code == 200


def test_an_invitation_needs_no_mail_server_and_works_once(admin, client):
    link = link_in(admin.post("/people/", {"name": "new"}).text)
    assert link.split("/")[2] not in admin.get("/people/").text + str(list(User.objects.values()))
    assert client.get(link).status_code == 200
    assert "too common" in client.post(link, {"password": "password", "repeated": "password"}).text
    assert client.post(link, CHOSEN).url == "/"
    assert is_signed_in(client)
    assert Client().post(link, CHOSEN).status_code == 404
    assert Client().post("/sign-in/", {"username": "new", "password": PASSWORD}).url == "/"
    assert not User.objects.get(username="new").is_staff


def test_of_two_who_open_a_link_together_one_sets_the_password(admin, owner):
    key = link_in(act(admin, owner, "link").text).split("/")[2]
    first, second = holder_of(key), holder_of(key)
    assert (use_link(first, PASSWORD), use_link(second, "another cage 43")) == (True, False)
    assert User.objects.get(pk=owner.user.pk).check_password(PASSWORD)


@pytest.mark.parametrize("end", ["expiry", "link", "save", "deactivate"])
def test_a_link_ends_with_time_a_newer_link_a_new_address_or_the_account(admin, owner, client, end):
    link = link_in(act(admin, owner, "link").text)
    if end == "expiry":
        User.objects.update(link_expires_at=timezone.now())
    else:
        act(admin, owner, end, email="other@example.org")
    assert client.post(link, CHOSEN).status_code == 404


def test_a_reset_ends_other_sessions_and_a_lock_out(admin, owner, client):
    for _ in range(5):
        client.post("/sign-in/", {"username": "owner", "password": "wrong"})
    link = link_in(act(admin, owner, "link").text)
    assert is_signed_in(owner.browser)
    Client().post(link, CHOSEN)
    assert not is_signed_in(owner.browser)
    assert client.post("/sign-in/", {"username": "owner", "password": PASSWORD}).url == "/"


def test_a_forgotten_password_is_mailed_once_and_the_page_names_no_account(owner, client, mail):
    owner.user.set_password("forgotten cage 41")
    owner.user.email = "owner@example.org"
    owner.user.save()
    for name in ("nobody", "OWNER@example.org", "owner"):
        assert "a link is on its way" in client.post("/password/", {"name": name}, follow=True).text
    [message] = mail()
    assert message.to == ["owner@example.org"]
    assert f"https://fmea.example.org{link_in(message.body)}" in message.body
    assert client.post(link_in(message.body), CHOSEN).url == "/"


def test_an_invitation_is_still_shown_when_the_mail_server_is_down(admin, mail, settings):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_PORT = unused.getsockname()[1]
        page = admin.post("/people/", {"name": "new", "email": "new@example.org"}).text
    assert "did not take the message" in page
    assert Client().post(link_in(page), CHOSEN).url == "/"


def test_deactivating_ends_sessions_and_tokens_for_good_and_keeps_the_history(admin, owner, editor, plant):
    editor.patch(f"failure-modes/{plant.row}/", {"cause": "Wear"})
    unused_session = Client()
    unused_session.force_login(editor.user)
    act(admin, editor, "deactivate")
    assert (is_signed_in(editor.browser), editor.request("GET", "projects/").status_code) == (False, 401)
    assert owner.get(f"projects/{plant.project}/history/")["results"][0]["user"] == "editor"
    link = link_in(act(admin, editor, "reactivate").text)
    assert (is_signed_in(unused_session), editor.request("GET", "projects/").status_code) == (False, 401)
    editor.browser.post(link, CHOSEN)
    assert editor.browser.get(f"/worksheets/{plant.worksheet}/").status_code == 200


def test_the_only_owner_leaves_only_with_a_successor(admin, owner, editor, plant):
    deleted = owner.post("projects/", {"name": "Old"})["id"]
    owner.request("DELETE", f"projects/{deleted}/")
    for successor, refusal in (("", "must keep an owner"), ("owner", "another active"), ("nobody", "another active")):
        assert refusal in act(admin, owner, "deactivate", successor=successor).text
    assert is_signed_in(owner.browser)
    act(admin, owner, "deactivate", successor="editor")
    assert [project.role_of(editor.user) for project in Project.objects.all()] == ["owner", "owner"]
    assert ChangeSet.objects.latest("id").user.username == "outsider"
    own = Membership.objects.get(user=editor.user, project=plant.project)
    assert "must keep an owner" in editor.browser.post(f"/members/{own.pk}/remove/", follow=True).text


def test_an_administrator_cannot_shut_themselves_out(admin, outsider):
    for button in ("deactivate", "save"):
        assert "Ask another" in act(admin, outsider, button).text
    assert admin.get("/people/").status_code == 200
