"""The 500 kV power transformer of Bian, Sun and Yang (2015), with the ratings of their Table 6."""

from functools import partial

from analysis.ranking.scale import FACTORS
from worksheets.assets.services import components_at
from worksheets.batches import create_one
from worksheets.history.editing import Edit
from worksheets.rows.services import create_rows
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import create_worksheets

ASSET = "Power transformer"
RATINGS = {
    "Active part": (4, 4, 1),
    "Winding": (6, 4, 8),
    "Core": (8, 6, 8),
    "OLTC": (6, 8, 6),
    "Non-electrical protection": (4, 4, 4),
    "Cooler system": (2, 6, 2),
    "Bushing": (4, 6, 6),
    "Tank": (2, 4, 2),
}
DESCRIPTION = (
    "Ratings from Table 6 of Bian, Sun and Yang (2015), who rate each part's failure as a whole and give no causes "
    "or controls. OLTC is the on-load tap changer. "
    "To come near their Table 7, choose the published preset under Methods."
)


def add_transformer(edit: Edit) -> Worksheet:
    values = {"project": edit.project.pk, "name": "500 kV power transformer", "description": DESCRIPTION}
    worksheet = create_one(partial(create_worksheets, edit), values)
    components = components_at(edit, [(ASSET, part) for part in RATINGS])
    rows = [
        {"worksheet": worksheet.pk, "component": components[ASSET, part], "failure_mode": f"{part} fails"}
        | dict(zip(FACTORS, ratings, strict=True))
        for part, ratings in RATINGS.items()
    ]
    create_rows(edit, rows)
    return worksheet
