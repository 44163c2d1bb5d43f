"""Bringing a worksheet's failure modes or actions in line with a register, through their own services."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet

from analysis.documents import InvalidInput, invalid, quoted
from worksheets.actions.models import Action
from worksheets.actions.services import create_actions, update_action
from worksheets.assets.models import Component
from worksheets.batches import check_each, renumbered
from worksheets.history.editing import Edit, RecordT
from worksheets.records import Values
from worksheets.rows.models import FailureMode
from worksheets.rows.services import create_rows, patch_rows
from worksheets.sheets.models import Worksheet


def upsert_rows(
    edit: Edit, worksheet_id: int, items: Sequence[Values], stored: Mapping[str, FailureMode]
) -> list[FailureMode]:
    worksheet = edit.get(Worksheet, worksheet_id)
    resolved = _with_ids(items, "component", edit.records(Component), "project")
    return _store(
        resolved,
        stored,
        lambda new: create_rows(edit, [{**values, "worksheet": worksheet_id} for values in new]),
        partial(patch_rows, edit, worksheet),
    )


def upsert_actions(
    edit: Edit, worksheet_id: int, items: Sequence[Values], stored: Mapping[str, Action]
) -> list[Action]:
    worksheet = edit.get(Worksheet, worksheet_id)

    def update(pair: tuple[Action, Values]) -> None:
        action, values = pair
        if action.differing(values):
            action.worksheet = worksheet
            update_action(edit, action, action.patched(values))

    resolved = _with_ids(items, "failure_mode", worksheet.failure_modes.all(), "worksheet")
    return _store(resolved, stored, partial(create_actions, edit), partial(check_each, update))


def _with_ids(items: Sequence[Values], field: str, candidates: QuerySet[Any], where: str) -> list[Values]:
    ids = dict(candidates.exclude(external_id="").values_list("external_id", "id"))
    key = f"{field}_external_id"

    def resolve(item: Values) -> Values:
        values = dict(item)
        if key in values:
            if (external_id := values.pop(key)) is not None and external_id not in ids:
                noun = candidates.model.noun()
                raise invalid(f"No {noun} of this {where} has the external id {quoted(external_id)}.", key)
            values[field] = ids.get(external_id)
        return values

    return check_each(resolve, items)


def _store(
    items: Sequence[Values],
    stored: Mapping[str, RecordT],
    create: Callable[[list[Values]], list[RecordT]],
    update: Callable[[list[tuple[RecordT, Values]]], object],
) -> list[RecordT]:
    new = [index for index, item in enumerate(items) if item["external_id"] not in stored]
    known = [index for index, item in enumerate(items) if item["external_id"] in stored]
    problems, created = [], []
    try:
        update([(stored[items[index]["external_id"]], items[index]) for index in known])
    except InvalidInput as error:
        problems += renumbered(error, known).problems
    try:
        created = create([items[index] for index in new]) if new else []
    except InvalidInput as error:
        problems += renumbered(error, new).problems
    if problems:
        raise InvalidInput(sorted(problems, key=lambda problem: problem.place[:1]))
    return created
