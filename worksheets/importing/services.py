"""Storing what the reader found, as one change set."""

from functools import partial

from analysis.ranking.scale import FACTORS
from worksheets.assets.services import components_at
from worksheets.batches import create_one
from worksheets.experts.services import create_experts, create_ratings
from worksheets.history.editing import Edit
from worksheets.importing.reading import SheetReading
from worksheets.rows.models import TEXT_FIELDS, FailureMode
from worksheets.rows.services import create_rows
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import create_worksheets


def import_worksheet(edit: Edit, *, name: str, reading: SheetReading) -> Worksheet:
    values = {
        "project": edit.project.pk,
        "name": name,
        "header_fields": [{"name": label, "value": value} for label, value in reading.header_fields.items()],
        "custom_columns": reading.custom_columns,
        "settings": {"scale": reading.scale, "uses_detection": reading.uses_detection},
    }
    worksheet = create_one(partial(create_worksheets, edit), values)
    components = components_at(edit, (row.component for row in reading.rows))
    copied = ("reference", *TEXT_FIELDS, *FACTORS, "custom")
    items = [
        {"worksheet": worksheet.pk, "component": components[row.component]}
        | {field: getattr(row, field) for field in copied}
        for row in reading.rows
    ]
    _import_panel(edit, worksheet, reading, create_rows(edit, items))
    return worksheet


def _import_panel(edit: Edit, worksheet: Worksheet, reading: SheetReading, rows: list[FailureMode]) -> None:
    names = dict.fromkeys(name for row in reading.rows for name, _, _ in row.expert_ratings)
    experts = create_experts(edit, [{"worksheet": worksheet.pk, "name": name} for name in names])
    expert_ids = {name: expert.pk for name, expert in zip(names, experts, strict=True)}
    items = [
        {"failure_mode": stored.pk, "expert": expert_ids[name], "factor": factor, "rating": rating}
        for stored, row in zip(rows, reading.rows, strict=True)
        for name, factor, rating in row.expert_ratings
    ]
    create_ratings(edit, items)
