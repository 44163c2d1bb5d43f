"""The medium-voltage circuit breaker of Balestrero (2010), its fuzzy sets rebuilt from the values in its text."""

import json
from functools import partial
from pathlib import Path

from worksheets.batches import create_one
from worksheets.history.editing import Edit
from worksheets.studies.models import Study
from worksheets.studies.services import create_studies


def add_breaker(edit: Edit) -> Study:
    document = json.loads(Path(__file__).with_suffix(".json").read_bytes())
    values = {"project": edit.project.pk, "name": document["name"], "document": document}
    return create_one(partial(create_studies, edit), values)
