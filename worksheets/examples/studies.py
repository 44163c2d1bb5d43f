"""The examples that are one study, whose document lies beside this file."""

import json
from functools import partial
from pathlib import Path
from typing import Any

from worksheets.batches import create_one
from worksheets.history.editing import Edit
from worksheets.studies.models import Study
from worksheets.studies.services import create_studies


def document_in(file_name: str) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(Path(__file__).with_name(file_name).read_bytes())
    return document


def add_document(edit: Edit, document: dict[str, Any]) -> Study:
    values = {"project": edit.project.pk, "name": document["name"], "document": document}
    return create_one(partial(create_studies, edit), values)


def add_study(file_name: str, edit: Edit) -> Study:
    return add_document(edit, document_in(file_name))
