"""Every GET route is searched for a blind ballot, as every other member."""

import io
import re
import zipfile

import pytest
from django.apps import apps
from django.urls import reverse
from pypdf import PdfReader

from tests.worksheets.access.asking import found_routes
from worksheets.models import Membership
from worksheets.records import Record

RATING, CONFIDENCE, TRUTH = 7.319, 0.6173, 0.2719
# Not within a longer number. 7.32 is the pool as reports round it.
SECRETS = re.compile(r"(?<![\d.])(7\.319|7\.32|0\.6173|0\.2719)(?!\d)")
QUERIES = {"export": ["?type=csv", "?type=xlsx"], "grid": ["", "?since=0"]}


def readable(reply):
    content = reply.getvalue()
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b" ".join(map(archive.read, archive.namelist()))
    # Coordinates in a drawing can be any number.
    return re.sub(r"<svg.*?</svg>", "", content.decode(errors="replace"), flags=re.DOTALL)


def urls(ids):
    for route, _ in found_routes():
        if not route.endswith(("schema/", "docs/")):
            for key in ids if "#" in route else [0]:
                path = "/" + route.replace("#", str(key))
                yield from (path + query for query in QUERIES.get(path.rstrip("/").rpartition("/")[2], [""]))


def leaks(person, addresses):
    return {url for url in addresses if SECRETS.search(readable(person.browser.get(url)))}


@pytest.fixture
def secret_row(panel, owner, viewer, plant):
    values = {"worksheet": plant.worksheet, "failure_mode": "Shaft breaks", "occurrence": 1, "detection": 1}
    row = owner.post("failure-modes/", values)["id"]
    panel.rate(viewer, RATING, row, confidence=CONFIDENCE, triple=[TRUTH, 0.5, 0.5])
    return row


def test_no_route_shows_a_blind_ballot_until_the_round_closes(panel, owner, editor, viewer, plant, secret_row):
    ids = {*vars(plant).values(), *panel.seats.values(), panel.id, secret_row, Membership.objects.latest("id").pk}
    addresses = set(urls(ids))
    seat, sheet = panel.seats[viewer], plant.worksheet
    assert leaks(owner, {*addresses, f"/api/v1/worksheets/{sheet}/export/?type=pdf"}) == set()
    assert leaks(editor, {url for url in addresses if re.search("/(rounds|seats)/", url)}) == set()
    own = {f"/seats/{seat}/", f"/api/v1/seats/{seat}/ballot/"}
    assert leaks(viewer, addresses & own) == own
    panel.close()
    # The same search does find it once it is public.
    public = {
        f"/failure-modes/{secret_row}/",
        f"/rounds/{panel.id}/results/",
        f"/api/v1/worksheets/{sheet}/ranking/",
        f"/api/v1/worksheets/{sheet}/export/?type=xlsx",
        "/api/v1/ratings/",
    }
    assert leaks(owner, addresses & public) == public


def test_filling_in_a_ballot_changes_no_record_and_no_history(panel, owner, viewer, plant):
    def everything():
        models = [each for each in apps.get_models() if issubclass(each, Record) or "Change" in each.__name__]
        return [list(model.objects.values()) for model in models]

    before = everything()
    panel.rate(viewer, RATING)
    viewer.patch(panel.ballot(viewer), {"judgements": {"severity_over_detection": "equal"}, "finished": True})
    assert everything() == before
    assert "Equal" not in owner.browser.get(f"/rounds/{panel.id}/").text.title()


def test_a_cancelled_blind_round_stays_secret(panel, owner, secret_row):
    assert owner.request("POST", f"rounds/{panel.id}/cancel/").json()["status"] == "cancelled"
    assert owner.request("GET", f"rounds/{panel.id}/results/").status_code == 403
    assert (
        leaks(owner, [f"/rounds/{panel.id}/results/", *(f"/seats/{seat}/" for seat in panel.seats.values())]) == set()
    )
    assert panel.stored() == {"Operations": 9}


def test_a_blind_ballot_opens_with_none_of_the_others_ratings(panel, editor, viewer):
    panel.rate(editor, 9)
    page = viewer.browser.get(reverse("ballot", args=[panel.seats[viewer]]))
    assert page.status_code == 200
    assert [cell["others"] for line in page.context["lines"] for cell in line["cells"]] == [[], [], []]
