"""What holds for every resource."""

import pytest
from jsonschema import Draft202012Validator

from worksheets.models import ChangeSet

# The route, the plant's record, a new item, and a change.
RESOURCES = {
    "projects": ("project", lambda plant: {"name": "New"}, {"name": "Renamed"}),
    "components": ("component", lambda plant: {"project": plant.project, "name": "New"}, {"name": "Renamed"}),
    "worksheets": ("worksheet", lambda plant: {"project": plant.project, "name": "New"}, {"name": "Renamed"}),
    "failure-modes": ("row", lambda plant: {"worksheet": plant.worksheet, "failure_mode": "New"}, {"severity": 2}),
    "experts": ("expert", lambda plant: {"worksheet": plant.worksheet, "name": "New"}, {"weight": 2}),
    "actions": ("action", lambda plant: {"failure_mode": plant.row}, {"due": "2999-03-31"}),
    "studies": (
        "study",
        lambda plant: {"project": plant.project, "name": "New", "document": {"kind": "ranking", "rows": []}},
        {"name": "Renamed"},
    ),
    "ratings": (
        "rating",
        lambda plant: {"failure_mode": plant.row, "expert": plant.expert, "factor": "detection", "rating": 2},
        {"triple": [0.5, 0.25, 0]},
    ),
}


@pytest.fixture(params=RESOURCES)
def resource(request, plant):
    if request.param == "studies":
        request.getfixturevalue("studied_plant")
    if request.param == "actions":
        plant.action = request.getfixturevalue("owner").post("actions/", {"failure_mode": plant.row})["id"]
    record, new, change = RESOURCES[request.param]

    class Resource:
        path = f"{request.param}/"
        detail = f"{path}{getattr(plant, record)}/"

    Resource.new, Resource.change = new(plant), change
    return Resource


def test_an_anonymous_caller_and_an_unknown_token_get_401(client, resource):
    for path in (resource.path, resource.detail):
        assert client.get(f"/api/v1/{path}").status_code == 401
        assert client.post(f"/api/v1/{path}", headers={"Authorization": "Bearer fmea_guess"}).status_code == 401


def test_an_outsider_sees_nothing(outsider, resource):
    assert outsider.get(resource.path) == {"count": 0, "next": None, "previous": None, "results": []}
    for method in ("GET", "PATCH", "PUT", "DELETE"):
        assert outsider.request(method, resource.detail, resource.change).status_code == 404
    assert outsider.request("POST", resource.path, resource.new).status_code == (
        201 if "projects" in resource.path else 404
    )


def test_a_viewer_reads_and_cannot_write(viewer, resource):
    assert viewer.get(resource.path)["results"] == [viewer.get(resource.detail)]
    for method in ("PATCH", "PUT", "DELETE"):
        assert viewer.request(method, resource.detail, resource.change).status_code == 403
    assert viewer.request("POST", resource.path, resource.new).status_code == (
        201 if "projects" in resource.path else 403
    )


def test_an_editor_writes_everything_but_the_project(editor, resource):
    status = editor.request("PATCH", resource.detail, resource.change).status_code
    assert status == (403 if "projects" in resource.path else 200)


def test_a_change_is_stored_bumps_the_version_and_records_one_change_set(owner, resource):
    before, change_sets = owner.get(resource.detail), ChangeSet.objects.count()
    changed = owner.patch(resource.detail, resource.change)
    assert changed == owner.get(resource.detail)
    assert changed == before | resource.change | {"version": 2, "updated_at": changed["updated_at"]}
    assert ChangeSet.objects.count() == change_sets + 1
    change = ChangeSet.objects.latest("id").changes.get()
    assert (change.old, change.new) == ({name: before[name] for name in resource.change}, resource.change)


def test_sending_back_what_was_read_changes_nothing(owner, resource):
    stored, change_sets = owner.get(resource.detail), ChangeSet.objects.count()
    assert owner.request("PUT", resource.detail, stored).json() == stored
    assert ChangeSet.objects.count() == change_sets


def test_a_stale_etag_gets_412(owner, resource):
    held = {"If-Match": owner.request("GET", resource.detail)["ETag"]}
    first = owner.request("PATCH", resource.detail, resource.change, held)
    assert first.status_code == 200
    assert first["ETag"] != held["If-Match"]
    for method in ("PATCH", "PUT", "DELETE"):
        assert owner.request(method, resource.detail, resource.change, held).status_code == 412


def test_a_list_with_one_bad_item_stores_nothing_and_names_it(owner, resource):
    reply = owner.request("POST", resource.path, [resource.new, resource.new | {"colour": "red"}])
    assert reply.status_code == 400
    assert [(error["item"], error["field"]) for error in reply.json()["errors"]] == [(1, "colour")]
    assert owner.get(resource.path)["count"] == 1


def test_what_is_created_can_be_read_and_deleted(owner, resource):
    [created] = owner.post(resource.path, [resource.new])
    detail = f"{resource.path}{created['id']}/"
    assert owner.get(detail) == created
    assert owner.request("DELETE", detail).status_code == 204
    assert owner.request("GET", detail).status_code == 404


def test_a_deleted_project_hides_all_that_is_in_it(owner, plant, resource):
    owner.request("DELETE", f"projects/{plant.project}/")
    assert owner.request("GET", resource.detail).status_code == 404
    assert owner.get(resource.path)["count"] == 0


@pytest.mark.parametrize("body", ["text", 7, [[]], {"name": "\ud800", "\ud800": 10**400}])
def test_a_body_of_the_wrong_shape_gets_400(owner, resource, body):
    assert owner.refusal("POST", resource.path, body)
    assert owner.refusal("PATCH", resource.detail, body)


def test_replies_follow_the_openapi_document(owner, resource):
    document = owner.get("schema/")
    reply = document["paths"][f"/api/v1/{resource.path}"]["get"]["responses"]["200"]["content"]["application/json"]
    validator = Draft202012Validator(reply["schema"] | {"components": document["components"]})
    page = owner.get(resource.path)
    assert list(validator.iter_errors(page)) == []
    assert not validator.is_valid(page | {"results": [{"id": 1}]})


@pytest.mark.parametrize(
    ("query", "refusal"),
    [
        (
            "failure-modes/?worksheet_id=1",
            '"worksheet_id" is not a filter of this list: give one of strategy, min_score',
        ),
        ("failure-modes/?worksheet=", "worksheet: Give this filter one value"),
        ("failure-modes/?worksheet=1&worksheet=2", "worksheet: Give this filter one value"),
        (f"failure-modes/?worksheet={10**23}", "worksheet: Ensure this value is less than"),
        ("components/?root=yes", 'root: "yes" is not allowed: give true or false.'),
        ("projects/?page_size=all", 'page_size: "all" is not allowed'),
    ],
)
def test_a_filter_that_cannot_be_applied_is_refused_rather_than_ignored(owner, query, refusal):
    assert owner.refusal("GET", query).startswith(refusal)


def test_filters_go_together_with_paging(owner, plant):
    assert owner.get(f"components/?project={plant.project}&root=true&page=1&page_size=5&format=json")["count"] == 1
