"""Storing what the reader found as a new worksheet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from analysis.documents import InvalidInput, Problem
from analysis.ranking.scale import FACTORS
from worksheets.actions.services import create_actions
from worksheets.assets.services import components_at
from worksheets.batches import create_one
from worksheets.experts.services import create_experts, create_ratings
from worksheets.history.editing import Edit
from worksheets.importing.reading import RowReading, SheetReading
from worksheets.rows.models import TEXT_FIELDS
from worksheets.rows.services import create_rows
from worksheets.sheets.models import Worksheet
from worksheets.sheets.services import create_worksheets

BASIC_FIELDS = ("reference", *TEXT_FIELDS, *FACTORS)


def import_worksheet(edit: Edit, *, name: str, reading: SheetReading) -> Worksheet:
    values = {
        "project": edit.project.pk,
        "name": name,
        "description": reading.data.description if reading.data else "",
        "header_fields": [{"name": label, "value": value} for label, value in reading.header_fields.items()],
        "custom_columns": reading.custom_columns,
        "settings": reading.settings,
    }
    worksheet = create_one(partial(create_worksheets, edit), values)
    add_rows(edit, worksheet, reading.rows, add_experts(edit, worksheet, reading.experts))
    return worksheet


def add_experts(edit: Edit, worksheet: Worksheet, weights: Mapping[str, float]) -> dict[str, int]:
    items = [{"worksheet": worksheet.pk, "name": name, "weight": weight} for name, weight in weights.items()]
    return {name: expert.pk for name, expert in zip(weights, create_experts(edit, items), strict=True)}


def add_rows(edit: Edit, worksheet: Worksheet, rows: Sequence[RowReading], experts: Mapping[str, int]) -> None:
    components = components_at(edit, (row.component for row in rows))
    items = [
        {"worksheet": worksheet.pk, "component": components[row.component], "custom": row.custom}
        | {field: getattr(row, field) for field in BASIC_FIELDS}
        | row.further
        for row in rows
    ]
    with naming_lines([row.line for row in rows]):
        stored = list(zip(rows, create_rows(edit, items), strict=True))
    ratings = [
        (
            row.line,
            {"failure_mode": record.pk, "expert": experts[name], "factor": factor, "rating": rating}
            | row.expert_details.get((name, factor), {}),
        )
        for row, record in stored
        for name, factor, rating in row.expert_ratings
    ]
    actions = [
        (row.line, {name: value for name, value in action.items() if name != "id"} | {"failure_mode": record.pk})
        for row, record in stored
        for action in row.action_values
    ]
    create_from_lines(edit, create_ratings, ratings)
    create_from_lines(edit, create_actions, actions)


def create_from_lines(
    edit: Edit, create: Callable[[Edit, Sequence[object]], object], items: Sequence[tuple[int, dict[str, Any]]]
) -> None:
    if items:
        with naming_lines([line for line, _ in items]):
            create(edit, [item for _, item in items])


@contextmanager
def naming_lines(lines: Sequence[int]) -> Iterator[None]:
    """Turns the index of a refused item into its row of the file."""
    try:
        yield
    except InvalidInput as error:
        raise InvalidInput(
            Problem((), f"Row {lines[int(each.place[0])]}, {Problem(each.place[1:], each.message)}")
            for each in error.problems
        ) from None
