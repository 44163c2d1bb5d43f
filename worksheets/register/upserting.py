"""A register, stored whole or not at all as one change set."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from analysis.documents import InvalidInput, Problem, invalid, parse, quoted
from worksheets.access.models import User
from worksheets.actions.models import Action
from worksheets.assets.models import Component
from worksheets.batches import check_each
from worksheets.history.editing import Edit, editing_record
from worksheets.history.models import Change
from worksheets.projects.models import Project
from worksheets.records import Record, Values
from worksheets.register.components import upsert_components
from worksheets.register.items import MAX_ITEMS, ActionItem, ComponentItem, FailureModeItem, Item
from worksheets.register.rows import upsert_actions, upsert_rows
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet


@dataclass(frozen=True)
class Register:
    model: type[Component | FailureMode | Action]
    item: type[Item]
    # External ids are unique within one of these.
    scope: type[Record]
    store: Callable[[Edit, int, Sequence[Values], Mapping[str, Any]], Sequence[Any]]

    def field_name(self, name: str | int) -> str | int:
        """What the register calls a value of the record."""
        return f"{name}_external_id" if f"{name}_external_id" in self.item.model_fields else name


COMPONENTS = Register(Component, ComponentItem, Project, upsert_components)
FAILURE_MODES = Register(FailureMode, FailureModeItem, Worksheet, upsert_rows)
ACTIONS = Register(Action, ActionItem, Worksheet, upsert_actions)


def upsert(user: User, register: Register, scope_id: int, sent: object, *, dry_run: bool) -> dict[str, Any]:
    """An `UpsertReport`. A dry run does all the work and takes it back, so it refuses just what a real one would."""
    items = _checked(register, sent)
    with transaction.atomic():
        with editing_record(user, register.scope, scope_id, note="Register received") as (edit, _):
            named = register.model._default_manager.filter(**{register.scope.kind(): scope_id}).exclude(external_id="")
            stored: dict[str, Any] = {record.external_id: record for record in named}
            try:
                created = register.store(edit, scope_id, items, stored)
            except InvalidInput as error:
                raise InvalidInput(_in_own_words(register, problem) for problem in error.problems) from None
            updates = (change for change in edit.changes if change.action == Change.Action.UPDATED)
            changed = {change.record_id: [*change.new] for change in updates if change.kind == register.model.kind()}
            if dry_run:
                edit.changes.clear()
        if dry_run:
            transaction.set_rollback(True)
    new_ids = {} if dry_run else {record.external_id: record.pk for record in created}

    def outcome(external_id: str) -> dict[str, Any]:
        if external_id not in stored:
            return {"external_id": external_id, "id": new_ids.get(external_id), "outcome": "created", "fields": []}
        key = stored[external_id].pk
        fields = [register.field_name(name) for name in changed.get(key, ())]
        return {
            "external_id": external_id,
            "id": key,
            "outcome": "updated" if fields else "unchanged",
            "fields": fields,
        }

    matched = len(items) - len(created)
    return {
        "dry_run": dry_run,
        "created": len(created),
        "updated": len(changed),
        "unchanged": matched - len(changed),
        "not_sent": len(stored) - matched,
        "warnings": [],
        "items": [outcome(item["external_id"]) for item in items],
    }


def _checked(register: Register, sent: object) -> list[Values]:
    if not isinstance(sent, list):
        raise invalid(f"{quoted(sent)} is not a register: give a list of items, each with an external_id.")
    if len(sent) > MAX_ITEMS:
        raise invalid(f"A register may have {MAX_ITEMS:,} items, and this one has {len(sent):,}. Send it in parts.")
    seen = set()

    def check(given: object) -> Values:
        item = parse(register.item, given)
        if item.external_id in seen:
            raise invalid(f"{quoted(item.external_id)} stands twice in this register. Keep one.", "external_id")
        seen.add(item.external_id)
        return item.given()

    return check_each(check, sent)


def _in_own_words(register: Register, problem: Problem) -> Problem:
    place = problem.place
    return Problem((place[0], register.field_name(place[1]), *place[2:]), problem.message) if place[1:] else problem
