"""The only way to write to a project: it checks rights, bumps versions and records one change set."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from analysis.documents import invalid
from worksheets.access.models import User
from worksheets.history.inserting import insert
from worksheets.history.models import Change, ChangeSet
from worksheets.prepared import prepared
from worksheets.projects.models import Project, Role
from worksheets.records import Record, Recoverable, Values

RecordT = TypeVar("RecordT", bound=Record)
BATCH = 2000


class Edit:
    """A change set in the making. Services take one, so none can run without the checks of `editing`."""

    def __init__(self, user: User, project: Project, role: Role) -> None:
        self.user = user
        self.project = project
        self.role = role
        self.changes: list[Change] = []

    def require(self, role: Role) -> None:
        role.require_of(self.role)

    def require_project(self, project_id: int) -> None:
        if project_id != self.project.pk:
            raise invalid(f"{project_id} is not allowed: give {self.project.pk}, the project being edited.", "project")

    def records(self, model: type[RecordT]) -> QuerySet[RecordT]:
        return _records(model, self.project.pk)

    def get(self, model: type[RecordT], record_id: int, version: int | None = None) -> RecordT:
        """The record as it stands now that nobody else can change it."""
        if not (found := _record_in(model, self.project.pk, record_id)):
            raise model.not_found(record_id)
        record: RecordT = found[0]
        record.require_version(version)
        return record

    def references(self, model: type[RecordT], ids: Collection[int | None]) -> "References[RecordT]":
        found: References[RecordT] = References(model)
        wanted = list({key for key in ids if key is not None})
        for start in range(0, len(wanted), BATCH):
            found.update(self.records(model).in_bulk(wanted[start : start + BATCH]))
        return found

    def create(self, records: Sequence[RecordT]) -> list[RecordT]:
        insert(records)
        self.note_created(records)
        return list(records)

    def note_created(self, records: Sequence[Record]) -> None:
        for record in records:
            self._note(record, Change.Action.CREATED, new=record.values())

    def update(self, record: Record, values: Values) -> None:
        """Values equal to the stored ones write nothing and leave the version alone."""
        if self._change(record, values):
            self._save(record)

    def update_many(self, updates: Sequence[tuple[RecordT, Values]]) -> None:
        """`update` for many records of one kind, which must have been read within this edit."""
        changed = [record for record, values in updates if self._change(record, values)]
        for record in changed:
            record.version += 1
        insert(changed, replacing=True)

    def _change(self, record: Record, values: Values) -> bool:
        before = record.values()
        changed = record.differing(values)
        if record.owner_field in changed:
            raise invalid(f"A {record.noun()} cannot move to another {record.owner_field}.", record.owner_field)
        if not changed:
            return False
        for name in changed:
            setattr(record, record.attributes()[name], values[name])
        after = record.values()
        old, new = ({name: state[name] for name in changed} for state in (before, after))
        self._note(record, Change.Action.UPDATED, old, new)
        return True

    def recreate(self, records: Sequence[RecordT]) -> None:
        """Stores records of one kind that were deleted, under the ids that they carry."""
        insert(records)
        for record in records:
            self._note(record, Change.Action.RESTORED, new=record.values())

    def delete(self, records: Sequence[Record]) -> None:
        for record in records:
            self._note(record, Change.Action.DELETED, old=record.values())
        for start in range(0, len(records), BATCH):
            ids = [record.pk for record in records[start : start + BATCH]]
            type(records[0])._default_manager.filter(pk__in=ids).delete()

    def hide(self, record: Recoverable) -> None:
        self._set_deleted(record, timezone.now())
        self._note(record, Change.Action.DELETED, old=record.values())

    def restore(self, record: Recoverable) -> None:
        self._set_deleted(record, None)
        self._note(record, Change.Action.RESTORED, new=record.values())

    def _set_deleted(self, record: Recoverable, moment: datetime | None) -> None:
        record.deleted_at = moment
        self._save(record)

    def _save(self, record: Record) -> None:
        # Fails if the record was read before the lock and has changed since, where saving would undo that change.
        stored = type(record)._default_manager.filter(pk=record.pk).values_list("version", flat=True).get()
        record.version, read_at = stored, record.version
        record.require_version(read_at)
        record.version += 1
        record.save(force_update=True)

    def _note(
        self, record: Record, action: Change.Action, old: Values | None = None, new: Values | None = None
    ) -> None:
        kind, sheet = record.kind(), record.worksheet_key()
        self.changes.append(Change(action=action, kind=kind, record_id=record.pk, worksheet_id=sheet, old=old, new=new))


class References(dict[int, RecordT]):
    """Records of the edited project by id. Any other id is refused in the same words, whether it exists or not."""

    def __init__(self, model: type[RecordT]) -> None:
        self.noun = model.noun()

    def named(self, record_id: int, field: str) -> RecordT:
        if record_id not in self:
            raise invalid(f"{record_id} is not allowed: give the id of a {self.noun} in this project.", field)
        return self[record_id]


@contextmanager
def editing(user: User, project_id: int, note: str = "", *, deleted: bool = False) -> Iterator[Edit]:
    """All or nothing. Writers to one project take turns, so a check made inside still holds at the commit."""
    with transaction.atomic():
        project = next(iter(_locked(project_id, deleted)), None)
        if not project or not (role := project.role_of(user)):
            raise Project.not_found(project_id)
        user.require_writing()
        edit = Edit(user, project, role)
        edit.require(Role.EDITOR)
        yield edit
        if edit.changes:
            _record(edit, note)


@contextmanager
def administering(administrator: User, project_id: int, note: str) -> Iterator[Edit]:
    """`editing` for an administrator, who is no member. It serves only to give a project a new owner."""
    with transaction.atomic():
        edit = Edit(administrator, Project.objects.select_for_update(no_key=True).get(pk=project_id), Role.OWNER)
        yield edit
        if edit.changes:
            _record(edit, note)


@contextmanager
def editing_record(
    user: User, model: type[RecordT], record_id: int, version: int | None = None, note: str = ""
) -> Iterator[tuple[Edit, RecordT]]:
    """`editing` for the project of one record. Raises `Stale` if `version` is given and is not the record's."""
    project_ids = model.visible_to(user).filter(pk=record_id).values_list(model.project_lookup(), flat=True)
    if not (project_id := project_ids.first()):
        raise model.not_found(record_id)
    with editing(user, project_id, note) as edit:
        yield edit, edit.get(model, record_id, version)


@prepared
def _locked(project_id: int, deleted: bool) -> QuerySet[Project]:
    # SQLite ignores the row lock, but its IMMEDIATE transactions already admit one writer at a time.
    return Project.objects.select_for_update(no_key=True).filter(pk=project_id, deleted_at__isnull=not deleted)


def _records(model: type[RecordT], project_id: int) -> QuerySet[RecordT]:
    return model.live().filter(**{model.project_lookup(): project_id})


@prepared
def _record_in(model: type[Record], project_id: int, record_id: int) -> QuerySet[Any]:
    return _records(model, project_id).filter(pk=record_id)


def _record(edit: Edit, note: str) -> None:
    project = edit.project
    project.last_change += 1
    project.save(update_fields=["last_change"])
    change_set = ChangeSet.objects.create(project=project, number=project.last_change, user=edit.user, note=note)
    for change in edit.changes:
        change.change_set_id = change_set.pk
    insert(edit.changes)
