from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile

from analysis.documents import MAX_NAME_LENGTH
from worksheets.access.models import User
from worksheets.history.editing import editing
from worksheets.importing.reading import MAX_FILE_BYTES, Choices, SheetReading, read_worksheet
from worksheets.importing.services import import_worksheet
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet


def import_upload(
    user: User, project: Project, upload: "UploadedFile[bytes]", name: str, choices: Choices
) -> tuple[Worksheet, SheetReading]:
    """The file is read before the project is locked, so that nobody waits for the reader."""
    reading = read_worksheet(upload.read(MAX_FILE_BYTES + 1), choices)
    name = name.strip() or PurePath(upload.name or "").stem[:MAX_NAME_LENGTH].strip() or "Imported worksheet"
    with editing(user, project.pk, f"Imported from {upload.name}") as edit:
        return import_worksheet(edit, name=name, reading=reading), reading
