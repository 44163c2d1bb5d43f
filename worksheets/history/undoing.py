"""Undoing any change set, as a new one.

Values are compared, not versions: a later change stands in the way only while it would really be lost.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Count, ForeignKey, prefetch_related_objects

from analysis.documents import MAX_PROBLEMS, InvalidInput, Problem, invalid, parse, quoted
from worksheets.comments.models import Comment
from worksheets.history import fitting
from worksheets.history.editing import BATCH, Edit
from worksheets.history.merging import merge_values, place_in_words
from worksheets.history.models import Change, ChangeSet
from worksheets.jobs.services import cancel_jobs
from worksheets.models import Action, Component, ExpertRating, FailureMode, Membership, Project, Study, Worksheet
from worksheets.projects.models import Role
from worksheets.records import Owned, Record, Recoverable
from worksheets.revisions.models import Revision
from worksheets.scales.undoing import check_undo


@dataclass(slots=True)
class _Effect:
    """What a change set did to one record, all its steps taken together."""

    first: str
    last: str
    before: dict[str, Any] = field(default_factory=dict)
    after: dict[str, Any] = field(default_factory=dict)


@dataclass
class _Plan:
    """What the undo does to the records of one kind."""

    model: type[Record]
    remove: list[Any] = field(default_factory=list)
    update: list[tuple[Any, dict[str, Any]]] = field(default_factory=list)
    hide: list[Any] = field(default_factory=list)
    show: list[Any] = field(default_factory=list)
    recreate: list[Any] = field(default_factory=list)


def undo_change_set(edit: Edit, change_set: ChangeSet) -> None:
    """Puts back what the change set replaced, whole or not at all. Raises `InvalidInput` naming what is in the way."""
    if change_set.project_id != edit.project.pk:
        raise Project.not_found(change_set.project_id)
    effects = _effects(change_set)
    models = [model for model in _owners_first() if model.kind() in effects]
    if Revision in models:
        raise invalid("Freezing or approving a revision cannot be undone. Freeze a new one instead.")
    if models == [Comment] and change_set.user_id != edit.user.pk:
        edit.require(Role.OWNER)
    if Project in models or Membership in models:
        edit.require(Role.OWNER)
    if any(effect.first == Change.Action.CREATED for effect in effects.get(Project.kind(), {}).values()):
        raise invalid("Creating a project cannot be undone. Delete the project instead.")
    problems: list[Problem] = []
    plans = [_plan(model, effects[model.kind()], problems) for model in models]
    if problems:
        raise InvalidInput(problems)
    start = len(edit.changes)
    try:
        with transaction.atomic():
            _carry_out(edit, plans)
            _check(edit, plans, edit.changes[start:])
            check_undo(change_set, edit.changes[start:])
    except InvalidInput:
        del edit.changes[start:]
        raise


def references(model: type[Record]) -> list[Any]:
    return [key for key in model._meta.concrete_fields if isinstance(key, ForeignKey)]


def _owners_first() -> list[type[Record]]:
    models = [model for model in apps.get_models() if issubclass(model, Record)]
    graph = {model: {key.related_model for key in references(model)} - {model} for model in models}
    return [model for model in TopologicalSorter(graph).static_order() if model in models]


def _effects(change_set: ChangeSet) -> dict[str, dict[int, _Effect]]:
    effects: dict[str, dict[int, _Effect]] = defaultdict(dict)
    steps = change_set.changes.order_by("id").values_list("kind", "record_id", "action", "old", "new")
    for kind, key, action, old, new in steps.iterator(BATCH):
        effect = effects[kind].setdefault(key, _Effect(action, action))
        effect.last = action
        effect.before = (old or {}) | effect.before
        effect.after |= new or {}
    return effects


def batches(items: Collection[Any]) -> Iterator[list[Any]]:
    listed = list(items)
    return (listed[start : start + BATCH] for start in range(0, len(listed), BATCH))


def _named(record: Any) -> str:
    return f"{record.noun()} {quoted(str(record))}"


def _plan(model: type[Record], effects: dict[int, _Effect], problems: list[Problem]) -> _Plan:
    stored = {key: record for ids in batches(effects) for key, record in model._default_manager.in_bulk(ids).items()}
    plan, known = _Plan(model), model.attributes()
    for key, effect in reversed(effects.items()):
        if len(problems) >= MAX_PROBLEMS:
            break
        record = stored.get(key)
        is_hidden = bool(getattr(record, "deleted_at", None))
        was_absent = effect.first in (Change.Action.CREATED, Change.Action.RESTORED)
        clashes: list[tuple[str, ...]] = []
        if was_absent and (record is None or effect.last == Change.Action.DELETED):
            continue
        if record is None and issubclass(model, Recoverable):
            problems.append(Problem((), f"The {model.noun()} {key} was deleted too long ago, and is gone for good."))
        elif record is None and effect.last == Change.Action.DELETED:
            plan.recreate.append(model.of({name: value for name, value in effect.before.items() if name in known}))
            plan.recreate[-1].pk = key
        elif record is None:
            problems.append(Problem((), f"The {model.noun()} {key}, which it changed, has been deleted since."))
        elif was_absent:
            now = record.values()
            # Where a row stands no longer matters once it is gone.
            clashes = [(name,) for name in effect.after if name != "position" and now.get(name) != effect.after[name]]
            plan.remove.append(record)
        else:
            wanted = {name: effect.before[name] for name in effect.after if name in known and name in effect.before}
            base = {name: effect.after[name] for name in wanted}
            merged, clashes = merge_values(base, wanted, record.values(), model.whole_values)
            plan.update.append((record, {name: merged[name] for name in wanted}))
            plan.show += [record] * (is_hidden and effect.last == Change.Action.DELETED)
        if clashes:
            names = ", ".join(map(place_in_words, clashes))
            problems.append(Problem((), f"The {_named(record)} has a later change that would be lost: {names}."))
    return plan


def _carry_out(edit: Edit, plans: list[_Plan]) -> None:
    # Worksheets that were made together with their rows go with them, and leave no empty shell to restore.
    emptied = {row.worksheet_id for plan in plans if plan.model is FailureMode for row in plan.remove}
    for plan in reversed(plans):
        if issubclass(plan.model, Recoverable):
            plan.hide = [each for each in plan.remove if plan.model is not Worksheet or each.pk not in emptied]
            plan.remove = [each for each in plan.remove if each not in plan.hide]
        if plan.model is ExpertRating:
            prefetch_related_objects([*plan.remove, *(record for record, _ in plan.update)], "expert")
        # A component must first be unhooked from a parent that goes. Elsewhere, what goes frees its unique values.
        for step in (_update, _remove) if plan.model is Component else (_remove, _update):
            step(edit, plan)
    for plan in plans:
        recreate(edit, plan.model, plan.recreate)
        for record in plan.show:
            edit.restore(record)
        for record in plan.hide:
            if isinstance(record, Study | Project):
                cancel_jobs(edit, record.jobs.all())
            if not record.deleted_at:
                edit.hide(record)


def _remove(edit: Edit, plan: _Plan) -> None:
    going = {record.pk: record for record in plan.remove}
    for relation in plan.model._meta.related_objects:
        model: Any = relation.related_model
        if not issubclass(model, Owned):
            continue
        for ids in batches(going):
            for other in model._default_manager.filter(**{f"{relation.field.name}__in": ids}).iterator():
                if not (model is plan.model and other.pk in going):
                    owner = going[getattr(other, relation.field.attname)]
                    raise invalid(f"The {_named(owner)} would be deleted, but has since got the {_named(other)}.")
    if plan.model is Component:
        # Components may be stored in any order, and a parent cannot go before its parts.
        for ids in batches(going):
            Component.objects.filter(pk__in=ids).update(parent=None)
    edit.delete(plan.remove)


def _update(edit: Edit, plan: _Plan) -> None:
    for record, values in plan.update:
        # Only an object, merged key by key, can come out as something that was never valid.
        if any(isinstance(value, dict) for value in values.values()):
            parse(plan.model.form, record.values() | values)
    try:
        with transaction.atomic():
            edit.update_many(plan.update)
    except IntegrityError:
        raise _taken([record for record, _ in plan.update]) from None


def recreate(edit: Edit, model: type[Record], records: list[Any]) -> None:
    """Stores deleted records again, under the ids that they carry."""
    _check_references(model, records, {record.pk for record in records})
    versions: dict[int, int] = {}
    for ids in batches([record.pk for record in records]):
        steps = Change.objects.filter(kind=model.kind(), record_id__in=ids)
        versions.update(steps.values_list("record_id").annotate(Count("id")))
    if model.owner_field == "failure_mode":
        for some in batches(records):
            prefetch_related_objects(some, "expert" if model is ExpertRating else "failure_mode")
    for record in records:
        # Above any version that it had, so that nobody's old copy passes for the current one.
        record.version = versions[record.pk] + 1
        if isinstance(record, Action):
            record.worksheet_id = record.failure_mode.worksheet_id
    try:
        with transaction.atomic():
            edit.recreate(records)
    except IntegrityError:
        raise _taken(records) from None


def _check_references(model: type[Record], records: Sequence[Record], coming: Collection[int] = ()) -> None:
    for key in references(model):
        wanted = {getattr(record, key.attname): record for record in records}
        for ids in batches(wanted.keys() - {None, *(coming if key.related_model is model else ())}):
            found = key.related_model._default_manager.filter(pk__in=ids).values_list("pk", flat=True)
            if missing := set(ids).difference(found):
                raise invalid(f"The {_named(wanted[min(missing)])} needs its {key.verbose_name}, since deleted.")


def _taken(records: Sequence[Record]) -> InvalidInput:
    for record in records:
        try:
            record.validate_constraints()
        except ValidationError:
            return invalid(f"The {_named(record)} cannot come back as it was: another has its name, id or place now.")
    return invalid(f"One {records[0].noun()} would take the name or id of another.")


def _check(edit: Edit, plans: list[_Plan], changes: list[Change]) -> None:
    if not changes:
        raise invalid("There is nothing to undo: all that it changed has been changed back already.")
    for plan in plans:
        _check_references(plan.model, [record for record, _ in plan.update])
        if plan.model is Component:
            fitting.check_tree(edit.project)
        elif plan.model is Membership:
            fitting.check_owners(edit.project)
        for record in plan.hide:
            _check_unused(record)
    fitting.check_worksheets({change.worksheet_id for change in changes if change.worksheet_id})


def _check_unused(record: Record) -> None:
    """Hiding a new worksheet or study would also hide what has been put into it since."""
    # Undoing a restore hides it again with all that it holds.
    if Change.objects.filter(kind=record.kind(), record_id=record.pk, action=Change.Action.DELETED).exists():
        return
    for relation in record._meta.related_objects:
        model: Any = relation.related_model
        if issubclass(model, Record) and (
            other := model._default_manager.filter(**{relation.field.name: record}).first()
        ):
            raise invalid(f"The {_named(record)} would be deleted, but has since got the {_named(other)}.")
