"""A whole project as one JSON file. The same project always gives the same file."""

import gzip
import json
import zlib
from base64 import b64decode, b64encode
from io import BytesIO
from typing import Annotated, Any, Literal

from django.db import transaction
from django.http import HttpResponse
from pydantic import Field

from analysis.documents import Document, InvalidInput, decode_json, invalid, parse, quoted
from worksheets.access.models import User
from worksheets.history.editing import editing
from worksheets.projects.models import Project, ProjectValues
from worksheets.projects.services import create_projects
from worksheets.records import Record
from worksheets.reports.downloads import download
from worksheets.reports.logos import logo_of, set_logo
from worksheets.scales.models import RatingScale
from worksheets.sheets.models import Worksheet, WorksheetValues
from worksheets.snapshots import one_moment
from worksheets.transfer.bundles import Bundle, Ids, Item, generations, items_of, references, store
from worksheets.transfer.carried import CARRIED

FORMAT = "fmea-workbench-project"
VERSION = 1
MAX_FILE_BYTES = 60 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_RECORDS = 500_000
# Counted before decoding, since tiny objects and lists take thirty times their size in memory.
_MAX_CONTAINERS = 8 * MAX_RECORDS
_LIMITS = (
    f"A project's file may have {MAX_RECORDS:,} records and {MAX_FILE_BYTES >> 20} MB, "
    f"or {MAX_UNPACKED_BYTES >> 20} MB if gzip packs it into that."
)


class ProjectFile(Document):
    format: Literal["fmea-workbench-project"]
    version: Literal[1]
    project: ProjectValues
    logo: Annotated[str, Field(strict=True)] | None = Field(None, description="A PNG, in Base64.")
    records: dict[str, list[dict[str, Any]]] = Field({}, description="By kind. Ids count only within the file.")


def project_download(project: Project) -> HttpResponse:
    """Refuses a project whose file could not come back."""
    content, extension = write_project(project.pk), "json"
    if MAX_FILE_BYTES < len(content) <= MAX_UNPACKED_BYTES:
        content, extension = gzip.compress(content, 6, mtime=0), "json.gz"
    if len(content) > MAX_FILE_BYTES:
        raise _too_large_to_leave()
    return download(content, "application/json" if extension == "json" else "application/gzip", project.name, extension)


def write_project(project_id: int) -> bytes:
    with one_moment():
        project, logo = Project.objects.get(pk=project_id), logo_of(project_id)
        found = {model: model.live().filter(**{model.project_lookup(): project_id}) for model in CARRIED}
        if sum(records.count() for records in found.values()) > MAX_RECORDS:
            raise _too_large_to_leave()
        bundle = {model: items_of(records) for model, records in found.items()}
    head = {
        "format": FORMAT,
        "version": VERSION,
        "project": project.values(),
        "logo": logo and b64encode(logo).decode(),
    }
    # One record a line, so that two files can be compared with ordinary tools.
    kinds = (
        f'"{model.kind()}":[\n' + ",\n".join(map(_json, items)) + "\n]" for model, items in _renumbered(bundle).items()
    )
    return (_json(head)[:-1] + ',"records":{\n' + ",\n".join(kinds) + "\n}}\n").encode(errors="backslashreplace")


def read_project(user: User, content: bytes, name: str = "") -> Project:
    """Makes a new project whose only member is `user`, whole or not at all."""
    file = _parsed(content)
    models = {model.kind(): model for model in CARRIED}
    if unknown := sorted(file.records.keys() - models.keys()):
        raise invalid(f"This kind of record is not known: give {', '.join(models)}.", "records", unknown[0])
    if sum(map(len, file.records.values())) > MAX_RECORDS:
        raise invalid(_LIMITS, "records")
    bundle = {models[kind]: items for kind, items in file.records.items()}
    values = parse(ProjectValues, file.project.model_dump() | ({"name": name} if name.strip() else {}))
    with transaction.atomic():
        (project,) = create_projects(user, [values.model_dump()])
        with editing(user, project.pk, "Imported from a project file") as edit:
            try:
                _check_scales(bundle, store(edit, bundle))
            except InvalidInput as error:
                raise error.within("records") from None
            if file.logo is not None:
                set_logo(edit, _picture(file.logo))
    return project


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def _renumbered(bundle: Bundle) -> Bundle:
    """Ids count from 1 in the order of storing. What names a deleted worksheet's row stays behind with it."""
    ids: Ids = {}
    result: Bundle = {}
    for model, items in bundle.items():
        targets, empty = references(model), _empty_defaults(model)
        ids[model], result[model] = {}, []
        for item in (items[index] for group in generations(model, items) for index in group):
            named = {name: ids[target].get(item[name]) for name, target in targets.items() if item[name] is not None}
            if None not in named.values():
                ids[model][item["id"]] = named["id"] = len(result[model]) + 1
                kept = {name: value for name, value in item.items() if name not in empty or value != empty[name]}
                result[model].append(kept | named)
    return result


def _empty_defaults(model: type[Record]) -> Item:
    """Only these are left out of the file: any other default might change between versions."""
    return {
        name: field.default for name, field in model.form.model_fields.items() if field.default in (None, "", [], {})
    }


def _parsed(content: bytes) -> ProjectFile:
    if not content.strip():
        raise invalid("The file is empty.")
    content = _unpacked(content)
    if content.count(b"{") + content.count(b"[") > _MAX_CONTAINERS:
        raise invalid(_LIMITS)
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise invalid("This is a spreadsheet or an archive. Import a spreadsheet from within a project.")
    data = decode_json(content)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise invalid(f"This is not a project's file, which has the format {quoted(FORMAT)}.", "format")
    if type(version := data.get("version")) is int and version > VERSION:
        message = f"The file is of version {quoted(version)}, and this server reads up to {VERSION}. Update the server."
        raise invalid(message, "version")
    return parse(ProjectFile, data)


def _unpacked(content: bytes) -> bytes:
    if len(content) > MAX_FILE_BYTES:
        raise invalid(_LIMITS)
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=BytesIO(content)).read(MAX_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise invalid("The gzip file is damaged or cut short.") from None
    if len(content) > MAX_UNPACKED_BYTES:
        raise invalid(_LIMITS)
    return content


def _check_scales(bundle: Bundle, ids: Ids) -> None:
    """A new worksheet takes the scale that it names, which must not change what the file's ratings mean."""
    for index, item in enumerate(bundle.get(Worksheet, [])):
        if item.get("rating_scale") is None or "scale" not in item.get("settings", {}):
            continue
        own = parse(WorksheetValues, {"project": 1, "name": item["name"], "settings": item["settings"]}).settings.scale
        if own != RatingScale.objects.get(pk=ids[RatingScale][item["rating_scale"]]).scale():
            message = "This is not the scale in the worksheet's settings. Make them the same, or give null."
            raise invalid(message, Worksheet.kind(), index, "rating_scale")


def _picture(text: str) -> bytes:
    try:
        return b64decode(text, validate=True)
    except ValueError:
        raise invalid("This is not Base64.", "logo") from None


def _too_large_to_leave() -> InvalidInput:
    return invalid(f"This project is too large for one file. {_LIMITS} Export its worksheets one by one.")
