import io

import pytest
from PIL import Image


@pytest.fixture
def picture():
    def encoded(kind="PNG", size=(300, 100), mode="RGB"):
        output = io.BytesIO()
        Image.new(mode, size, 1).save(output, kind)
        return output.getvalue()

    return encoded


@pytest.fixture
def gearbox(owner, plant):
    """The criticality example of MIL-STD-1629A, with ratings and three actions, as a worksheet's id."""
    header = [{"name": "Company Name:", "value": "Works"}, {"name": "Indenture level", "value": "Third"}]
    values = {"project": plant.project, "name": "Drive", "header_fields": header, "custom_columns": ["Cost, net"]}
    sheet = owner.post("worksheets/", values)["id"]
    item = owner.post("components/", {"project": plant.project, "name": "Gearbox", "parent": plant.component})["id"]
    shared = {"worksheet": sheet, "component": item, "failure_rate": 7.2e-6, "effect_probability": 0.5}
    rows = [
        shared
        | {"operating_time": 1, "failure_mode": mode, "mode_ratio": ratio, "severity_category": category}
        | {"severity": s, "occurrence": o, "detection": d, "cause": f"Cause of {mode}", "effects": f"=End of {mode}"}
        | {"local_effect": "Noise", "function": "Turns", "custom": {"Cost, net": "Dear"}}
        for mode, ratio, category, s, o, d in [
            ("Wear", 0.3, "II", 7, 8, 5),
            ("Seizure", 0.2, "II", 9, 6, 7),
            ("Whine", 0.5, "IV", 2, 3, 4),
        ]
    ]
    wear, seizure, _ = (row["id"] for row in owner.post("failure-modes/", rows))
    late = {"description": "Harden", "owner": "Design", "due": "2020-02-03", "occurrence": 6, "detection": 4}
    done = {"description": "Oil", "status": "done", "occurrence": 2}
    dropped = {"description": "Replace", "status": "dropped", "occurrence": 1}
    owner.post(
        "actions/", [late | {"failure_mode": wear}, *(each | {"failure_mode": seizure} for each in (done, dropped))]
    )
    return sheet
