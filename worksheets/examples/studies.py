"""The examples that are one study, whose document lies beside this file."""

import json
from functools import partial
from pathlib import Path

from worksheets.batches import create_one
from worksheets.history.editing import Edit
from worksheets.studies.models import Study
from worksheets.studies.services import create_studies


def add_study(file_name: str, edit: Edit) -> Study:
    document = json.loads(Path(__file__).with_name(file_name).read_bytes())
    values = {"project": edit.project.pk, "name": document["name"], "document": document}
    return create_one(partial(create_studies, edit), values)
