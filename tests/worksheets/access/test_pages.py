"""Every page that names a record, found from the URL configuration."""

import pytest
from django.urls import URLResolver, get_resolver

from worksheets.history.editing import editing
from worksheets.models import ChangeSet, Membership
from worksheets.rounds.services import RoundValues, open_round

RECORDS = {"projects": "project", "components": "component", "worksheets": "worksheet", "failure-modes": "row"}
RECORDS |= {"experts": "expert", "members": "member", "studies": "study", "study-links": "link", "jobs": "job"}
RECORDS |= {"rounds": "round", "seats": "seat"}
RECORDS |= {"actions": "action", "comments": "comment"}


def routes(patterns, prefix=""):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, prefix + str(entry.pattern))
        else:
            yield prefix + str(entry.pattern)


PAGES = [route for route in routes(get_resolver().url_patterns) if "<int:pk>" in route and "tokens/" not in route]


@pytest.fixture(params=PAGES)
def url(request, owner, plant, studied_plant, work):
    work()
    plant.action = owner.post("actions/", {"failure_mode": plant.row})["id"]
    plant.comment = owner.post("comments/", {"failure_mode": plant.row, "text": "Seen"})["id"]
    ids = vars(plant) | {"member": Membership.objects.filter(project=plant.project).earliest("id").pk}
    if request.param.startswith(("rounds/", "seats/")):
        values = {"worksheet": plant.worksheet, "name": "First", "blind": False, "experts": [{"name": "Operations"}]}
        with editing(owner.user, plant.project) as edit:
            seat = open_round(edit, RoundValues(**values)).seats.get()
        seat.ratings.create(row_id=plant.row, factor="severity", rating=5)
        ids |= {"round": seat.round_id, "seat": seat.pk}
    return "/" + request.param.replace("<int:pk>", str(ids[RECORDS[request.param.split("/")[0]]]))


def test_an_outsider_gets_404_and_a_stranger_must_sign_in(client, outsider, url):
    statuses = {outsider.browser.generic(method, url).status_code for method in ("GET", "POST")}
    assert statuses - {405} == {404}
    for reply in (client.get(url), client.post(url)):
        assert reply.status_code == 401 or reply.url.startswith("/sign-in/")


def test_a_viewer_changes_nothing(viewer, url):
    change_sets = ChangeSet.objects.count()
    form = {"name": "viewer", "role": "owner", "weight": 3, "add": "", "save": "", "edit-name": "Changed"}
    assert viewer.browser.post(url, form).status_code < 500
    assert ChangeSet.objects.count() == change_sets


def test_markup_in_names_stays_text(owner, plant, url):
    markup = "<img src=x onerror=alert(1)>"
    for route, record in (("projects", "project"), ("components", "component"), ("worksheets", "worksheet")):
        owner.patch(f"{route}/{getattr(plant, record)}/", {"name": markup, "description": markup})
    owner.patch(f"experts/{plant.expert}/", {"name": markup})
    owner.patch(f"failure-modes/{plant.row}/", {"failure_mode": markup, "cause": markup})
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"strategy_names": {"time_based": markup}}})
    reply = owner.browser.get(url)
    assert reply.status_code in (200, 302, 405)
    assert "json" in reply["Content-Type"] or "<img src=x" not in reply.text
