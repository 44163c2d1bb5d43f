import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from pypdf import PdfReader

from tests.support import shared_file
from tests.support.reference import REFERENCE, assert_contains, reference
from worksheets.models import ApiToken, ChangeSet, Component


def upload(person, project, content, **fields):
    return person.api.post(
        "/api/v1/imports/", {"project": project, "file": SimpleUploadedFile("a.csv", content), **fields}
    )


def test_a_posted_document_is_ranked_and_not_stored(owner):
    reply = owner.request("POST", "rankings/", reference("transformer-published"))
    assert_contains(reply.json(), reference("transformer-published.expected"))
    assert not ChangeSet.objects.exists()


def test_changing_one_setting_keeps_the_others(owner, plant):
    path = f"worksheets/{owner.post('worksheets/', {'project': plant.project, 'name': 'Unrated'})['id']}/"
    owner.patch(path, {"settings": {"scale": {"maximum": 20}, "thresholds": {"cloud": [1, 2, 3, 4]}}})
    settings = owner.patch(path, {"settings": {"cloud": {"emphasis": 0.5}, "thresholds": {"cloud": None}}})["settings"]
    assert (settings["scale"]["maximum"], settings["cloud"]["emphasis"], settings["thresholds"]["cloud"]) == (
        20,
        0.5,
        None,
    )


def test_an_import_is_one_change_set_and_ranks_as_the_reference(owner, plant):
    change_sets = ChangeSet.objects.count()
    imported = upload(owner, plant.project, (REFERENCE / "transformer.csv").read_bytes()).json()
    assert (imported["rows"], ChangeSet.objects.count()) == (8, change_sets + 1)
    assert_contains(owner.get(f"worksheets/{imported['worksheet']['id']}/ranking/"), reference("transformer.expected"))


@pytest.mark.parametrize(
    ("name", "rows", "total"), [("ecvt.csv", 51, 5416), ("battery-cells.csv", 15, 594), ("flight-delay.xlsx", 5, 1269)]
)
def test_real_files_are_stored_with_their_ratings(owner, plant, name, rows, total):
    imported = upload(owner, plant.project, shared_file(f"worksheets/{name}").read_bytes()).json()
    ranked = owner.get(f"worksheets/{imported['worksheet']['id']}/ranking/")["rows"]
    assert (len(ranked), sum(row["traditional"]["score"] for row in ranked)) == (rows, total)


def test_an_import_joins_the_component_tree(owner, plant):
    content = (
        b"System,Component,Failure mode,S,O,D\nPump,Seal,Leaks,7,2,3\nPump,Seal,Burns,8,2,3\nFan,Blade,Cracks,9,2,3"
    )
    upload(owner, plant.project, content)
    pairs = set(Component.objects.values_list("parent__name", "name"))
    assert (pairs, Component.objects.count()) == (
        {(None, "Pump"), ("Pump", "Seal"), (None, "Fan"), ("Fan", "Blade")},
        4,
    )


def test_a_refused_import_stores_nothing(owner, plant):
    reply = upload(owner, plant.project, b"Component,Failure mode,S,O,D\nFan,Stops,7,2,3\nFan,Burns,8,11,3")
    assert (reply.status_code, "D3" in reply.json()["detail"]) == (400, True)
    assert (owner.get("worksheets/")["count"], owner.get("components/")["count"]) == (1, 1)


def test_an_import_takes_choices(owner, plant):
    reply = upload(owner, plant.project, b"Failure mode,S,O,D\nStops,4,2,3", choices='{"scale_maximum": 5}')
    assert reply.json()["worksheet"]["settings"]["scale"]["maximum"] == 5


def test_the_exports_hold_the_rows_and_their_scores(viewer, plant):
    path = f"worksheets/{plant.worksheet}/export/?type="
    reply = viewer.request("GET", f"{path}csv", headers={"Accept": "text/csv"})
    assert reply["Content-Disposition"] == 'attachment; filename="cooling.csv"'
    _, row = csv.reader(io.StringIO(reply.content.decode("utf-8-sig")))
    assert {"Pump", "Seal leaks", "84"} <= set(row)
    assert "Seal leaks" in PdfReader(io.BytesIO(viewer.request("GET", f"{path}pdf").content)).pages[0].extract_text()
    assert "csv, xlsx, pdf" in viewer.refusal("GET", f"{path}doc")


def test_only_members_rank_export_and_import(client, outsider, viewer, plant):
    for action in ("ranking", "export"):
        assert outsider.request("GET", f"worksheets/{plant.worksheet}/{action}/").status_code == 404
        assert client.get(f"/api/v1/worksheets/{plant.worksheet}/{action}/").status_code == 401
    content = (REFERENCE / "transformer.csv").read_bytes()
    assert [upload(person, plant.project, content).status_code for person in (outsider, viewer)] == [404, 403]
    assert [client.post(f"/api/v1/{path}/").status_code for path in ("rankings", "imports")] == [401, 401]


def test_a_token_is_stored_only_as_a_digest(owner):
    secret = owner.api.defaults["HTTP_AUTHORIZATION"].removeprefix("Bearer fmea_")
    assert secret not in str(list(ApiToken.objects.values()))


def test_an_unknown_route_gets_a_json_404_and_health_is_open(client, db):
    reply = client.post("/api/v1/projects")
    assert (reply.status_code, "end in a slash" in reply.json()["detail"]) == (404, True)
    assert client.get("/healthz").json() == {"status": "ok"}


def test_the_openapi_document_is_valid(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/worksheets/{id}/ranking/" in (tmp_path / "schema.yml").read_text()


def test_two_strategies_cannot_share_a_name(owner, plant):
    change = {"settings": {"strategy_names": {"immediate": "corrective"}}}
    refusal = owner.refusal("PATCH", f"worksheets/{plant.worksheet}/", change)
    assert refusal.startswith('settings.strategy_names.immediate: Two strategies are named "corrective"')
