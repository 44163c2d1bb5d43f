"""Bringing back deleted rows, under their own ids, with all that was deleted together with them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Annotated, Any

from django.db.models import Exists, Max, OuterRef, QuerySet
from pydantic import Field

from analysis.documents import Document, invalid, quoted
from analysis.ranking.document import MAX_ROWS
from analysis.ranking.scale import FACTORS
from worksheets.charts.text import counted
from worksheets.history import fitting
from worksheets.history.cells import rescaled_since
from worksheets.history.editing import BATCH, Edit
from worksheets.history.finding import belongings
from worksheets.history.models import Change
from worksheets.history.undoing import batches, recreate, references
from worksheets.models import Action, Component, ExpertRating, FailureMode, Worksheet
from worksheets.records import Id, Record
from worksheets.sheets.services import update_worksheet

NOTE = "Brought back deleted rows"


class RowRestoring(Document):
    rows: Annotated[list[Id], Field(min_length=1, max_length=MAX_ROWS)]


@dataclass(frozen=True)
class _Deleted:
    """`number` is that of the change set which deleted it."""

    record: Any
    number: int


def deletions(worksheet_id: int) -> QuerySet[Change]:
    """For each row that is gone, the change that last deleted it. The latest come first."""
    later = Change.objects.filter(kind=FailureMode.kind(), record_id=OuterRef("record_id"), pk__gt=OuterRef("pk"))
    own = Change.objects.filter(worksheet_id=worksheet_id, kind=FailureMode.kind(), action=Change.Action.DELETED)
    return own.exclude(Exists(later)).order_by("-change_set", "id")


def deletions_with(worksheet_id: int, text: str) -> QuerySet[Change] | list[Change]:
    found = deletions(worksheet_id).prefetch_related("change_set__user")
    if not (text := text.strip().casefold()):
        return found

    def holds(values: dict[str, Any]) -> bool:
        cells = (*values.values(), *values.get("custom", {}).values())
        return any(text in cell.casefold() for cell in cells if isinstance(cell, str))

    return [change for change in found.iterator(BATCH) if holds(change.old)]


def restore_rows(edit: Edit, worksheet: Worksheet, ids: Collection[int]) -> list[str]:
    """Returns a sentence for each thing that could not come back as it was."""
    wanted, rows = set(ids), {}
    for some in batches(wanted):
        # By record, since a search by worksheet would pass over all its changes again for each batch.
        stored = Change.objects.filter(kind=FailureMode.kind(), record_id__in=some).values("record_id")
        latest = Change.objects.filter(pk__in=stored.annotate(last=Max("id")).values("last"))
        for key, action, sheet, old, number in latest.values_list(
            "record_id", "action", "worksheet_id", "old", "change_set__number"
        ):
            if (action, sheet) == (Change.Action.DELETED, worksheet.pk):
                rows[key] = _deleted(FailureMode, key, old, number)
    if missing := wanted - rows.keys():
        raise invalid(f"{min(missing)} is no deleted row of this worksheet. It may be back already.", "rows")
    found: dict[type[Record], list[_Deleted]] = {FailureMode: list(rows.values())}
    found |= {model: _deleted_with(edit, model, name, rows) for model, name in belongings().items()}
    notes = [*_drop_rescaled(worksheet, found), *_free_external_ids(worksheet, found)]
    notes += _make_room(edit, worksheet, [each.record for each in rows.values()])
    for model, deleted in found.items():
        records = _still_possible(model, [each.record for each in deleted], notes)
        recreate(edit, model, sorted(records, key=lambda record: record.pk))
    fitting.check_worksheets([worksheet.pk])
    return notes


def _deleted(model: type[Record], key: int, values: dict[str, Any], number: int) -> _Deleted:
    record = model.of({name: value for name, value in values.items() if name in model.attributes()})
    record.pk = key
    return _Deleted(record, number)


def _deleted_with(edit: Edit, model: type[Record], name: str, rows: dict[int, _Deleted]) -> list[_Deleted]:
    found = []
    for numbers in batches({row.number for row in rows.values()}):
        change_sets = edit.project.change_sets.filter(number__in=numbers)
        changes = Change.objects.filter(change_set__in=change_sets, kind=model.kind(), action=Change.Action.DELETED)
        for key, old, number in changes.values_list("record_id", "old", "change_set__number").iterator():
            if old[name] in rows and rows[old[name]].number == number:
                found.append(_deleted(model, key, old, number))
    return found


def _drop_rescaled(worksheet: Worksheet, found: dict[type[Record], list[_Deleted]]) -> list[str]:
    rescaled, count = cache(partial(rescaled_since, worksheet)), len(found[ExpertRating])
    found[ExpertRating] = [each for each in found[ExpertRating] if not rescaled(each.number - 1)]
    count -= len(found[ExpertRating])
    for each in (*found[FailureMode], *found[Action]):
        for factor in FACTORS if rescaled(each.number - 1) else ():
            count += getattr(each.record, factor) is not None
            setattr(each.record, factor, None)
    return [f"Left out, because the scale has changed since: {counted(count, 'rating')}."] if count else []


def _free_external_ids(worksheet: Worksheet, found: dict[type[Record], list[_Deleted]]) -> list[str]:
    count = 0
    for model in (FailureMode, Action):
        taken = set(model.objects.filter(worksheet=worksheet).values_list("external_id", flat=True))
        for record in (each.record for each in found[model] if each.record.external_id):
            if record.external_id in taken:
                record.external_id, count = "", count + 1
            taken.add(record.external_id)
    return [f"Left empty, because they are in use again: {counted(count, 'external id')}."] if count else []


def _make_room(edit: Edit, worksheet: Worksheet, rows: Sequence[FailureMode]) -> list[str]:
    notes = []
    components = edit.references(Component, [row.component_id for row in rows])
    if orphans := [row for row in rows if row.component_id and row.component_id not in components]:
        notes.append(f"Without a component, because it has been deleted since: {counted(len(orphans), 'row')}.")
    for row in orphans:
        row.component_id = None
    if columns := sorted({name for row in rows for name in row.custom}.difference(worksheet.custom_columns)):
        update_worksheet(edit, worksheet, worksheet.patched({"custom_columns": worksheet.custom_columns + columns}))
        notes.append(f"Custom columns added again: {', '.join(map(quoted, columns))}.")
    return notes


def _still_possible(model: type[Record], records: list[Record], notes: list[str]) -> list[Record]:
    for key in references(model):
        named = {getattr(record, key.attname) for record in records} - {None}
        there = {None, *(record.pk for record in records if key.related_model is model)}
        for ids in batches(named):
            there.update(key.related_model._default_manager.filter(pk__in=ids).values_list("pk", flat=True))
        kept = [record for record in records if getattr(record, key.attname) in there]
        if lost := len(records) - len(kept):
            notes.append(f"Left out, because the {key.verbose_name} is gone: {counted(lost, model.noun())}.")
        records = kept
    return records
