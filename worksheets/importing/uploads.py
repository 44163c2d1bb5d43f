"""From an uploaded file and an order to its findings, and unless it is a dry run to one change set."""

import io
from contextlib import suppress
from pathlib import PurePath
from zipfile import BadZipFile, ZipFile

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, invalid
from worksheets.access.models import User
from worksheets.errors import NotFound, Stale
from worksheets.history.editing import editing
from worksheets.history.models import ChangeSet
from worksheets.history.undoing import undo_change_set
from worksheets.importing.comparing import Comparison, compare, exported_worksheet
from worksheets.importing.orders import Findings, Order, SampleRow, Source, Update
from worksheets.importing.reading import MAX_FILE_BYTES, SheetReading
from worksheets.importing.reading.capped import Attempt
from worksheets.importing.reading.collector import collector_paused
from worksheets.importing.reading.own_export import path_text
from worksheets.importing.reading.sources import check_size
from worksheets.importing.services import import_worksheet
from worksheets.importing.updating import apply_comparison, refuse_conflicts
from worksheets.jobs.files import StoredFile
from worksheets.jobs.models import Job
from worksheets.jobs.services import queue_job
from worksheets.projects.models import Project, Role
from worksheets.snapshots import one_moment

# Each is some 5,000 rows.
LARGE_BYTES, LARGE_UNPACKED_BYTES = 2**20, 5 * 2**20
SAMPLE_ROWS, SHOWN_DIFFERENCES = 8, 1000
_NOTE = "Imported from "


def received(user: User, project: Project, upload: "UploadedFile[bytes]") -> StoredFile:
    """Not yet saved."""
    Role.EDITOR.require_of(project.role_of(user))
    content = upload.read(MAX_FILE_BYTES + 1)
    check_size(content)
    name = (upload.name or "").replace("\0", "")[: 2 * MAX_NAME_LENGTH]
    return StoredFile(project=project, user=user, name=name, content=content)


def is_large(file: StoredFile) -> bool:
    if len(file.content) > LARGE_BYTES:
        return True
    with suppress(BadZipFile, ValueError, NotImplementedError), ZipFile(io.BytesIO(file.content)) as archive:
        return sum(part.file_size for part in archive.infolist()) > LARGE_UNPACKED_BYTES
    return False


@transaction.atomic
def queue_import(file: StoredFile, order: Order) -> Job:
    if not file.pk:
        file.save()
    job = queue_job(file.user, file.project, "import", {"file": file.pk, "order": order.model_dump(mode="json")})
    StoredFile.objects.filter(pk=file.pk).update(job=job)
    return job


@collector_paused()
def carry_out(file: StoredFile, order: Order, attempt: Attempt) -> Findings:
    """The file has been read before the project is locked, so that nobody waits for the reader."""
    findings = _findings(file, order, attempt)
    if order.dry_run:
        try:
            with one_moment():
                _comparison(Project.find(file.user, file.project_id), order, attempt.required(), findings)
        except InvalidInput as error:
            findings.problems = list(map(str, error.problems))
        return findings
    reading = attempt.required()
    with transaction.atomic():
        with editing(file.user, file.project_id, _NOTE + file.name) as edit:
            # An upload serves once, so that a second click or a second worker imports nothing.
            if file.pk and not StoredFile.objects.filter(pk=file.pk).delete()[0]:
                raise invalid("This upload has been imported already.")
            if found := _comparison(edit.project, order, reading, findings):
                _check_agreed(found, order)
                apply_comparison(edit, found, reading)
            worksheet = found.worksheet if found else import_worksheet(edit, name=findings.name, reading=reading)
        findings.worksheet_id, findings.name = worksheet.pk, worksheet.name
        if edit.changes:
            findings.change_set = edit.project.change_sets.get(number=edit.project.last_change).pk
    return findings


def find_import(user: User, change_set_id: int) -> ChangeSet:
    imports = ChangeSet.objects.filter(project__in=Project.visible_to(user), note__startswith=_NOTE)
    if not (change_set := imports.filter(pk=change_set_id).first()):
        raise NotFound(f"There is no import {change_set_id} that you can see.")
    return change_set


@collector_paused()
def undo_import(user: User, change_set: ChangeSet) -> None:
    with editing(user, change_set.project_id, f"Undid the import of {change_set.note.removeprefix(_NOTE)}") as edit:
        undo_change_set(edit, change_set)


def _check_agreed(found: Comparison, order: Order) -> None:
    if order.expected and order.expected != found.token:
        raise Stale("Nothing was imported: the worksheet has been edited since the preview. Look at the changes again.")
    if order.conflicts == "refuse":
        refuse_conflicts(found)
    if order.conflicts == "replace" and found.conflicts and not order.expected:
        raise invalid("To replace others' edits, give the `token` of a dry run that shows them.", "expected")


def _comparison(project: Project, order: Order, reading: SheetReading, findings: Findings) -> Comparison | None:
    source = exported_worksheet(project, reading)
    findings.export_of = Source(id=source.pk, name=source.name) if source else None
    if order.worksheet is None or (order.worksheet == "origin" and not source):
        return None
    if not source or order.worksheet not in ("origin", source.pk):
        message = "The file is not an export of this worksheet, or has lost its row ids or its worksheet data."
        raise invalid(message, "worksheet")
    found = compare(source, reading, order.conflicts, order.delete_missing)
    findings.update = Update(
        added=len(found.added),
        changed=len(found.changed),
        deleted=len(found.deleted),
        missing=found.missing,
        conflicts=len(found.conflicts),
        difference_count=len(found.differences),
        differences=sorted(found.differences, key=lambda each: not each.conflict)[:SHOWN_DIFFERENCES],
        token=found.token,
    )
    return found


def _findings(file: StoredFile, order: Order, attempt: Attempt) -> Findings:
    reading = attempt.reading
    own_name = reading.data.name if reading and reading.data else ""
    name = order.name.strip() or own_name or PurePath(file.name).stem[:MAX_NAME_LENGTH].strip() or "Imported worksheet"
    if not reading:
        return Findings(problems=[], layout=attempt.layout, name=name)
    factors = reading.settings.factors
    return Findings(
        problems=[],
        layout=attempt.layout,
        name=name,
        rows=len(reading.rows),
        rated_rows=sum(
            all(
                getattr(row, each) is not None or any(each in given for given in row.expert_ratings) for each in factors
            )
            for row in reading.rows
        ),
        actions=sum(len(row.action_values) for row in reading.rows),
        experts=list(reading.experts),
        scale=(reading.scale.minimum, reading.scale.maximum),
        uses_detection=reading.uses_detection,
        header_fields=reading.header_fields,
        warnings=reading.warnings,
        sample=[
            SampleRow(
                line=row.line,
                component=path_text(row.component),
                failure_mode=row.failure_mode,
                cause=row.cause,
                ratings=[getattr(row, factor) for factor in factors],
                expert_ratings=len(row.expert_ratings),
            )
            for row in reading.rows[:SAMPLE_ROWS]
        ],
    )
