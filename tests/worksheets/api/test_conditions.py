"""Stale writes, conditional requests and filters."""

from datetime import UTC, datetime, timedelta
from urllib.parse import quote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F

from worksheets.models import ChangeSet, Component, FailureMode


@pytest.mark.parametrize("method", ["PUT", "PATCH"])
def test_sending_back_a_stale_copy_loses_no_edit(owner, plant, method):
    path = f"failure-modes/{plant.row}/"
    copy = owner.get(path)
    owner.patch(path, {"severity": 9})
    assert owner.request(method, path, copy | {"cause": "Wear"}).status_code == 412
    assert owner.refusal(method, path, copy | {"version": "2"}).startswith("version")
    assert owner.get(path)["severity"] == 9
    assert owner.request(method, path, copy | {"version": 2}).status_code == 200


@pytest.mark.parametrize(
    ("header", "value", "read", "write"),
    [
        ("If-Match", '"7", "TAG"', 200, 200),
        ("If-Match", "*", 200, 200),
        ("If-Match", 'W/"TAG"', 412, 412),
        ("If-Match", '"TAG1"', 412, 412),
        ("If-Match", "TAG", 412, 412),
        ("If-Match", "", 412, 412),
        ("If-None-Match", '"7", W/"TAG"', 304, 412),
        ("If-None-Match", "*", 304, 412),
        ("If-None-Match", '"7"', 200, 200),
    ],
)
def test_conditions_are_judged_as_rfc_9110_says(owner, plant, header, value, read, write):
    path = f"components/{plant.component}/"
    value = value.replace("TAG", owner.request("GET", path)["ETag"].strip('"'))
    assert owner.request("GET", path, None, {header: value}).status_code == read
    assert owner.request("PATCH", path, {"name": "New"}, {header: value}).status_code == write
    assert owner.request("DELETE", "components/999999/", None, {header: value}).status_code == 404


def test_an_actions_tag_changes_with_its_scores_and_still_admits_a_write(owner, plant):
    created = owner.request("POST", "actions/", {"failure_mode": plant.row, "occurrence": 1})
    path, tag = created["Location"].removeprefix("/api/v1/"), created["ETag"]
    assert owner.request("GET", path, None, {"If-None-Match": tag}).status_code == 304
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 9})
    assert owner.request("GET", path, None, {"If-None-Match": tag}).status_code == 200
    assert owner.request("PATCH", path, {"owner": "Stores"}, {"If-Match": tag}).status_code == 200


@pytest.mark.parametrize("cause", ["made anew", "restored from a backup"])
def test_a_version_that_comes_again_is_not_taken_for_the_one_read(owner, plant, cause):
    values = {"project": plant.project, "name": "Old", "external_id": "P"}
    owner.post("components/", values)
    path = f"components/by-external-id/?project={plant.project}&external_id=P"
    read = owner.request("GET", path)
    if cause == "made anew":
        owner.request("DELETE", path)
        owner.post("components/", values | {"name": "New"})
    else:
        Component.objects.filter(external_id="P").update(name="New", updated_at=F("updated_at") + timedelta(hours=1))
    assert owner.request("GET", path, None, {"If-None-Match": read["ETag"]}).status_code == 200
    assert owner.request("PATCH", path, {"name": "Late"}, {"If-Match": read["ETag"]}).status_code == 412
    assert owner.request("PUT", path, read.json()).status_code == 412
    fresh = owner.get(path)
    assert owner.patch(path, fresh | {"updated_at": fresh["updated_at"][:19] + "+00:00"})["name"] == "New"


def test_a_stale_version_stops_a_deletion(owner, plant):
    path = f"failure-modes/{plant.row}/"
    owner.patch(path, {"severity": 9})
    assert [owner.request("DELETE", path, {"version": version}).status_code for version in (1, 2)] == [412, 204]


def test_following_next_skips_nothing_when_records_leave_the_list(owner, plant):
    made = [action["id"] for action in owner.post("actions/", [{"failure_mode": plant.row}] * 7)]
    seen, path = [], "actions/?status=open&page_size=2"
    while path:
        page = owner.get(path)
        assert (page["count"], bool(page["previous"])) == (len(made) - len(seen), bool(seen))
        seen += [owner.patch(f"actions/{action['id']}/", {"status": "done"})["id"] for action in page["results"]]
        path = page["next"] and page["next"].partition("/api/v1/")[2]
    assert seen == made
    assert listed(owner, "actions/?page=2&page_size=3") == made[3:6]


def test_a_dry_run_that_a_route_does_not_know_is_no_real_run(owner, plant):
    def upload(query="", **fields):
        sheet = SimpleUploadedFile("a.csv", b"Failure mode,Severity,Occurrence,Detection\nCracks,5,4,3\n")
        return owner.api.post(f"/api/v1/imports/{query}", {"project": plant.project, "file": sheet, **fields})

    before = ChangeSet.objects.count()
    replies = [
        owner.request("POST", "components/?dry_run=true", {"project": plant.project, "name": "New"}),
        owner.request("PATCH", f"failure-modes/{plant.row}/?dry_run=true", {"severity": 1}),
        owner.request("DELETE", f"failure-modes/{plant.row}/?dry_run=true"),
        upload("?dry_run=true"),
        upload(dryrun="true"),
    ]
    assert [reply.json()["errors"][0]["field"] for reply in replies] == [*["dry_run"] * 4, "dryrun"]
    assert ChangeSet.objects.count() == before


def test_a_post_is_redirected_to_https_as_a_post(settings, client):
    settings.SECURE_SSL_REDIRECT = True
    assert [client.generic(method, "/api/v1/components/").status_code for method in ("GET", "POST")] == [301, 308]


def test_text_filters_ignore_case_in_any_alphabet(owner, plant):
    text = "Утечка (Öl) ΑΓΩΓΟΣ [5%]"
    row = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": text})["id"]
    for search, found in ((text.lower(), [row]), ("УТЕЧКА (ö", [row]), ("ö.", []), ("ö\\", [])):
        assert listed(owner, f"failure-modes/?search={quote(search)}") == found
    actions = owner.post("actions/", [{"failure_mode": row, "owner": name} for name in ("Öllager", "Öllager 2")])
    assert listed(owner, f"actions/?owner={quote('öllager')}") == [actions[0]["id"]]


def listed(person, query):
    return [item["id"] for item in person.get(query)["results"]]


def test_a_branch_holds_all_below_it(owner, outsider, plant):
    seal = owner.post("components/", {"project": plant.project, "name": "Seal", "parent": plant.component})["id"]
    ring = owner.post("components/", {"project": plant.project, "name": "Ring", "parent": seal})["id"]
    row = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Cracks", "component": ring})[
        "id"
    ]
    actions = owner.post("actions/", [{"failure_mode": key} for key in (plant.row, row)])
    assert listed(owner, f"components/?branch={seal}") == [seal, ring]
    assert listed(owner, f"failure-modes/?branch={plant.component}") == [plant.row, row]
    assert listed(owner, f"failure-modes/?branch={seal}") == [row]
    assert listed(owner, f"actions/?branch={seal}") == [actions[1]["id"]]
    assert listed(outsider, f"components/?branch={seal}") == []


@pytest.mark.parametrize("method", ["traditional", "cloud", "neutrosophic"])
def test_strategy_and_score_filters_agree_with_the_ranking(owner, plant, method):
    ratings = [dict.fromkeys(("severity", "occurrence", "detection"), n) for n in (None, 1, 3, 5, 7, 10)]
    owner.post("failure-modes/", [{"worksheet": plant.worksheet, "failure_mode": "x", **each} for each in ratings])
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"leading_method": method}})
    ranked = {row["id"]: row[method] for row in owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"]}
    rated = {key: found for key, found in ranked.items() if found}
    for strategy in {found["strategy"] for found in rated.values()}:
        assert listed(owner, f"failure-modes/?strategy={strategy}") == [
            key for key, found in rated.items() if found["strategy"] == strategy
        ]
    low, high = sorted(found["score"] for found in rated.values())[1:5:3]
    assert listed(owner, f"failure-modes/?method={method}&min_score={low}&max_score={high}") == [
        key for key, found in rated.items() if low <= found["score"] <= high
    ]
    assert owner.refusal("GET", "failure-modes/?min_score=5").startswith("method")


def test_change_time_filters_heed_the_zone(owner, plant):
    FailureMode.objects.update(updated_at=datetime(2020, 1, 1, 12, tzinfo=UTC))
    assert listed(owner, "failure-modes/?changed_since=2020-01-01T14:00:00%2B02:00") == [plant.row]
    assert listed(owner, "failure-modes/?changed_before=2020-01-01T14:00:00%2B02:00") == []
    assert listed(owner, "failure-modes/?changed_since=2020-01-01T12:00:01Z") == []
    assert listed(owner, "failure-modes/?changed_since=2020-01-02T10:00:00%2B22:00") == [plant.row]
    assert listed(owner, "projects/?changed_since=2020-01-01T12:00:01Z") == [plant.project]
    assert owner.refusal("GET", "projects/?changed_since=0001-01-01T00:00:00%2B10:00").startswith("changed_since")
