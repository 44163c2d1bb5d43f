import io

import pytest
from django.utils import timezone
from PIL import Image

from tests.worksheets.conftest import add_study
from worksheets.history.editing import editing
from worksheets.models import Comment
from worksheets.reports.logos import set_logo


@pytest.fixture
def full_plant(owner, plant):
    """Has every kind of record that a file carries, with awkward values, and a parent younger than its part."""
    add_study(owner, plant)
    scale = owner.post("scales/", {"project": plant.project, "name": "Site", "maximum": 5})["id"]
    plant.station = owner.post("components/", {"project": plant.project, "name": "Station", "external_id": "S1"})["id"]
    plant.seal = owner.post("components/", {"project": plant.project, "name": "Seal", "parent": plant.component})["id"]
    owner.patch(f"components/{plant.component}/", {"parent": plant.station, "external_id": "P1"})
    values = {"rating_scale": scale, "custom_columns": ["Note"], "header_fields": [{"name": "Team", "value": "A"}]}
    plant.second = owner.post("worksheets/", {"project": plant.project, "name": "泵", **values})["id"]
    rows = [
        {"failure_mode": '=1+1\n"two"\u2028😀', "component": plant.seal, "severity": 4.5, "position": 2},
        {"failure_mode": "", "custom": {"Note": " x "}, "failure_rate": 1.1e-9, "mode_ratio": 0, "position": 0},
        {"failure_mode": "Floods", "component": plant.station, "external_id": "F", "position": 2},
    ]
    owner.post("failure-modes/", [{"worksheet": plant.second, **row} for row in rows])
    rating = {"factor": "detection", "rating": 2, "confidence": 0, "triple": [0.5, 0.25, 0]}
    owner.post("ratings/", {"failure_mode": plant.row, "expert": plant.expert, **rating})
    action = {"description": "Fit a guard", "due": "2027-03-31", "status": "done", "occurrence": 2, "external_id": "A"}
    owner.post("actions/", {"failure_mode": plant.row, **action})
    Comment.objects.create(failure_mode_id=plant.row, text="Why 7?", author="editor", written_at=timezone.now())
    Image.new("RGB", (4, 2), "red").save(picture := io.BytesIO(), "PNG")
    with editing(owner.user, plant.project) as edit:
        set_logo(edit, picture.getvalue())
    return plant
