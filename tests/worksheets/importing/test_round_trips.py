import shutil
import subprocess

import pytest

from tests.worksheets.importing.support import edited, export, upload
from worksheets.importing.states import stored_states
from worksheets.models import Worksheet

AWKWARD_COLUMNS = ["Result: Row id", "Custom: x", "Cause", "cost", "Cost", "Action 1: Due", "Expert: A: severity", "=1"]


@pytest.fixture(params=[True], name="rich")
def rich_worksheet(request, owner, plant):
    settings = {
        "scale": {"maximum": 12, "steps": [{"factor": "severity", "rating": 12, "name": "Fatal", "criteria": "a  b"}]},
        "pooling": "median",
        "uses_detection": request.param,
        "cloud": {"emphasis": 0.5},
    }
    details = {"description": "Of 2027", "header_fields": [{"name": "Team", "value": "Pumps; 泵"}]}
    details |= {"project": plant.project, "name": "Rich", "settings": settings, "custom_columns": AWKWARD_COLUMNS}
    sheet = owner.post("worksheets/", details)["id"]
    part = owner.post("components/", {"project": plant.project, "parent": plant.component, "name": "In › out ›"})["id"]
    owner.post("failure-modes/", {"worksheet": sheet, "failure_mode": "Leaks", "component": part})
    first = owner.post("experts/", {"worksheet": sheet, "name": "Operations"})["id"]
    figures = {"failure_rate": 2.5e-7, "mode_ratio": 0.35, "severity_category": "II", "remarks": "-a\n b "}
    values = {"failure_mode": "=Burns", "external_id": "007", "occurrence": 2.5, "detection": 4, **figures}
    custom = {name: f"'{name}" for name in AWKWARD_COLUMNS}
    row = owner.post("failure-modes/", {"worksheet": sheet, "custom": custom, **values})["id"]
    second = owner.post("experts/", {"worksheet": sheet, "name": "Shift 1-5: night", "weight": 3})["id"]
    owner.post("experts/", {"worksheet": sheet, "name": "Silent", "weight": 0.5})
    rating = {"failure_mode": row, "factor": "severity"}
    owner.post("ratings/", rating | {"expert": first, "rating": 12, "confidence": 0.4})
    owner.post("ratings/", rating | {"expert": second, "rating": 3, "triple": [0.5, 0.25, 0]})
    action = {"failure_mode": row, "description": "+Guard", "owner": "@shop", "due": "2027-03-04", "occurrence": 1}
    owner.post("actions/", [action, {"failure_mode": row, "status": "in_progress", "external_id": "WO-1"}])
    return sheet


def contents(person, worksheet_id):
    worksheet = Worksheet.objects.get(pk=worksheet_id)
    rows = [row | {"actions": list(row["actions"].values())} for row in stored_states(worksheet, 10**6).now.values()]
    scores = [row | {"id": None} for row in person.get(f"worksheets/{worksheet_id}/ranking/")["rows"]]
    scores.append(list(worksheet.failure_modes.values_list("component", flat=True)))
    return worksheet.values(), list(worksheet.experts.values_list("name", "weight")), rows, scores


def assert_comes_back(owner, plant, worksheet, content):
    reply = upload(owner, plant.project, content).json()
    assert reply.get("warnings") == [], reply
    assert contents(owner, reply["worksheet_id"]) == contents(owner, worksheet)
    assert upload(owner, plant.project, content, worksheet=worksheet).json()["change_set"] is None


@pytest.mark.parametrize(("rich", "kind"), [(True, "csv"), (False, "csv"), (True, "xlsx")], indirect=["rich"])
def test_an_export_comes_back_whole(owner, plant, rich, kind):
    assert_comes_back(owner, plant, rich, export(owner, rich, kind))


def test_the_copy_that_libreoffice_saves_comes_back_whole(owner, plant, rich, tmp_path):
    if not (office := shutil.which("soffice")):
        pytest.skip("Install LibreOffice.")
    (source := tmp_path / "export.xlsx").write_bytes(export(owner, rich, "xlsx"))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", source]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    assert_comes_back(owner, plant, rich, (tmp_path / "saved" / "export.xlsx").read_bytes())


def test_a_pooled_rating_becomes_agreed_only_when_typed_over(owner, plant, rich):
    def severity_after(column):
        content = edited(export(owner, rich), lambda rows: rows[1].update({column: "6"}))
        worksheet = upload(owner, plant.project, content).json()["worksheet_id"]
        return Worksheet.objects.get(pk=worksheet).failure_modes.last().severity

    assert [severity_after("Expert: Shift 1-5: night: severity"), severity_after("Severity (1-12)")] == [None, 6]


def test_an_export_without_its_results_says_what_is_lost(owner, plant, rich):
    def strip(rows):
        rows[0] = {label: text for label, text in rows[0].items() if not label.startswith("Result: ")}

    warnings = " ".join(upload(owner, plant.project, edited(export(owner, rich), strip)).json()["warnings"])
    assert "no worksheet data" in warnings and "read as agreed" in warnings
