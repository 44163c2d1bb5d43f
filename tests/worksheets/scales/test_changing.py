import io
import random

import pytest
from pypdf import PdfReader

from analysis.documents import InvalidInput
from worksheets.history.editing import editing
from worksheets.history.undoing import undo_change_set
from worksheets.models import Action, ChangeSet, ExpertRating, FailureMode, Project, Worksheet

FIVE = {"shipped": "five-point"}


def preview(person, route, body):
    reply = person.request("POST", f"{route}preview/", body)
    assert reply.status_code == 200, reply.content
    return reply.json()


def change(person, route, body):
    return person.request("POST", f"{route}change/", body | {"token": preview(person, route, body)["token"]})


def stored():
    return [
        *FailureMode.objects.values_list("severity", "occurrence", "detection").get(),
        *ExpertRating.objects.values_list("rating", flat=True),
    ]


@pytest.fixture
def route(plant):
    return f"worksheets/{plant.worksheet}/scale-"


@pytest.fixture
def shared(owner, plant, route):
    key = owner.post("scales/", {"project": plant.project, "name": "Site"})["id"]
    owner.patch(f"worksheets/{plant.worksheet}/", {"rating_scale": key})
    return f"scales/{key}/"


def test_ratings_convert_as_one_change_set_and_come_back(owner, route):
    change_sets = ChangeSet.objects.count()
    assert change(owner, route, FIVE).status_code == 200
    assert stored() == pytest.approx([11 / 3, 7 / 3, 17 / 9, 41 / 9])
    assert (ChangeSet.objects.count(), FailureMode.objects.get().version) == (change_sets + 1, 2)
    change(owner, route, {"shipped": "ten-point"})
    assert stored() == [7, 4, 3, 9]


@pytest.mark.parametrize("conversion", ["proportional", "nearest", "names", "keep"])
def test_the_change_does_what_its_preview_said(owner, plant, route, conversion):
    draw = random.Random(5)
    rows = [
        {
            "worksheet": plant.worksheet,
            "failure_mode": "",
            "severity": draw.randint(1, 10),
            "occurrence": draw.randint(1, 10),
        }
        for _ in range(40)
    ]
    ratings = [
        {"failure_mode": row["id"], "expert": plant.expert, "factor": "detection", "rating": draw.randint(1, 10)}
        for row in owner.post("failure-modes/", rows)
    ]
    owner.post("ratings/", ratings)
    change(owner, route, {"shipped": "ten-point"})

    def scores():
        return {
            row["id"]: {
                m: row[m] and (round(row[m]["score"], 8), row[m]["strategy"])
                for m in ("traditional", "cloud", "neutrosophic")
            }
            for row in owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"]
        }

    body = FIVE | {"conversion": conversion, "clear_misfits": True}
    expected, [said] = scores(), preview(owner, route, body)["worksheets"]
    assert said["kept"] + said["converted"] + said["misfit"] == 124
    for row in said["rows"]:
        expected[row["id"]] = {m: new and (round(new["score"], 8), new["strategy"]) for m, new in row["after"].items()}
    assert change(owner, route, body).status_code == 200
    assert scores() == expected


def test_ratings_that_do_not_fit_go_only_when_asked(owner, route):
    keep = FIVE | {"conversion": "keep"}
    assert "severity rating 7" in change(owner, route, keep).json()["detail"]
    assert stored() == [7, 4, 3, 9]
    change(owner, route, keep | {"clear_misfits": True})
    assert stored() == [None, 4, 3]


def test_a_change_needs_a_preview_that_still_holds(owner, plant, route):
    assert "preview" in owner.refusal("POST", f"{route}change/", FIVE)
    body = FIVE | {"token": preview(owner, route, FIVE)["token"]}
    assert owner.request("POST", f"{route}change/", body | {"conversion": "nearest"}).status_code == 412
    owner.patch(f"ratings/{plant.rating}/", {"rating": 8})
    assert owner.request("POST", f"{route}change/", body).status_code == 412
    assert stored() == [7, 4, 3, 8]


def test_no_other_route_reinterprets_ratings(owner, plant, shared):
    sheet = f"worksheets/{plant.worksheet}/"
    wide = owner.post("scales/", {"project": plant.project, "name": "Wide", "maximum": 20})["id"]
    assert "scale-preview" in owner.refusal("PATCH", sheet, {"settings": {"scale": {"maximum": 20}}})
    assert "scale-preview" in owner.refusal("PATCH", sheet, {"rating_scale": wide})
    assert "preview" in owner.refusal("PATCH", shared, {"maximum": 20})
    owner.patch(shared, {"name": "Works"})
    assert owner.get(sheet)["settings"]["scale"]["name"] == "Works"


def test_editing_a_shared_scale_reaches_its_worksheets_but_not_deleted_ones(owner, plant, shared):
    values = {"project": plant.project, "name": "Old", "rating_scale": owner.get(shared)["id"]}
    old = owner.post("worksheets/", values)["id"]
    owner.request("DELETE", f"worksheets/{old}/")
    assert change(owner, shared, {"scale": {"maximum": 19}}).json()["maximum"] == 19
    assert stored() == [13, 7, 5, 17]
    deleted = Worksheet.objects.get(pk=old)
    assert (deleted.rating_scale, deleted.settings["scale"]["maximum"]) == (None, 10)
    assert owner.request("DELETE", shared).status_code == 204
    assert owner.get(f"worksheets/{plant.worksheet}/")["settings"]["scale"]["maximum"] == 19


def test_rights(owner, viewer, outsider, other_plant, route, shared):
    assert change(viewer, route, FIVE).status_code == 403
    assert outsider.request("POST", f"{route}preview/", FIVE).status_code == 404
    assert outsider.browser.get(f"/{shared}").status_code == 404
    theirs = {"rating_scale": owner.get(shared)["id"]}
    assert "in this project" in outsider.refusal("PATCH", f"worksheets/{other_plant.worksheet}/", theirs)


def test_a_rating_typed_before_the_change_is_not_read_on_the_new_scale(owner, plant, route):
    seen = Project.objects.get().last_change
    change(owner, route, FIVE)
    entry = f"{plant.expert}-detection"
    page = owner.browser.post(
        f"/failure-modes/{plant.row}/", {"change": seen, f"{entry}-seen": "||||", f"{entry}-rating": "5"}
    )
    assert "The scale has changed" in page.text
    assert ExpertRating.objects.count() == 1


@pytest.mark.parametrize("key", ["ten-point", "five-point", "five-grades", "mil-std-1629a"])
def test_the_editor_copies_a_shipped_scale_exactly(owner, plant, key):
    url = f"/projects/{plant.project}/scales/new/?shipped={key}"
    sent = {field.name: field.value() or "" for field in owner.browser.get(url).context["form"]}
    shipped = owner.get("scales/shipped/")[key]
    sent["minimum"] = shipped["minimum"]
    refused = owner.browser.post(url, sent | {"severity_1_rating": "1"}).context["form"]
    assert "already stands for" in refused.errors["severity_1_rating"][0]
    assert owner.browser.post(url, sent).status_code == 302
    assert owner.get("scales/")["results"][0]["steps"] == shipped["steps"]


def test_ratings_after_action_convert_too(owner, plant, route):
    Action.objects.create(failure_mode_id=plant.row, worksheet_id=plant.worksheet, occurrence=10)
    change(owner, route, FIVE)
    assert Action.objects.get().occurrence == 5


def test_an_undo_never_mixes_two_scales(owner, plant, route):
    def undo(number):
        with editing(owner.user, plant.project) as edit:
            undo_change_set(edit, ChangeSet.objects.get(number=number))

    owner.patch(f"failure-modes/{plant.row}/", {"detection": None})
    emptied = Project.objects.get().last_change
    change(owner, route, FIVE)
    with pytest.raises(InvalidInput, match="given on another scale"):
        undo(emptied)
    owner.patch(f"failure-modes/{plant.row}/", {"detection": 5})
    with pytest.raises(InvalidInput, match="rated since"):
        undo(emptied + 1)
    undo(emptied + 2)
    undo(emptied + 1)
    assert stored() == [7, 4, None, 9]


def test_the_editor_previews_again_when_a_worksheet_has_changed(owner, plant, shared):
    sent = {"name": "Site", "minimum": 1, "maximum": 19, "version": 1}
    first = owner.browser.post(f"/{shared}", sent).context["preview"]["token"]
    owner.patch(f"ratings/{plant.rating}/", {"rating": 10})
    again = owner.browser.post(f"/{shared}", sent | {"token": first})
    assert "This is the new preview" in again.text
    assert stored() == [7, 4, 3, 10]
    owner.browser.post(f"/{shared}", sent | {"token": again.context["preview"]["token"]})
    assert stored() == [13, 7, 5, 19]


def test_the_pdf_names_the_scale(owner, plant, route):
    change(owner, route, FIVE)
    pdf = owner.request("GET", f"worksheets/{plant.worksheet}/export/?type=pdf").getvalue()
    assert "Five-point (1 to 5)" in "".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
