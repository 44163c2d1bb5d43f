import json
from collections.abc import Sequence
from typing import Any

from analysis.documents import InvalidInput, Problem, invalid, parse, quoted
from analysis.study import MAX_DOCUMENT_BYTES
from worksheets.batches import check_each
from worksheets.history.editing import Edit
from worksheets.jobs.models import Job
from worksheets.jobs.services import cancel_jobs, submit_job
from worksheets.records import Values
from worksheets.studies.kinds import kind_of, parse_study
from worksheets.studies.models import Study, StudyValues
from worksheets.studies.renaming import follow_renames


def create_studies(edit: Edit, items: Sequence[object]) -> list[Study]:
    def check(item: object) -> Study:
        values = _checked(item)
        edit.require_project(values["project"])
        study = Study.of(values)
        study.kind_name = values["document"]["kind"]
        return study

    return edit.create(check_each(check, items))


def update_study(edit: Edit, study: Study, values: Values) -> None:
    checked = _checked(values)
    if (kind := checked["document"]["kind"]) != study.kind_name:
        message = f"{quoted(kind)} is not allowed: this study stays of kind {quoted(study.kind_name)}. Make a new one."
        raise invalid(message, "document", "kind")
    follow_renames(edit, study, checked["document"])
    edit.update(study, checked)


def delete_study(edit: Edit, study: Study) -> None:
    cancel_jobs(edit, study.jobs.all())
    edit.hide(study)


def restore_study(edit: Edit, study_id: int) -> None:
    if not (study := edit.project.studies.exclude(deleted_at=None).filter(pk=study_id).first()):
        raise Study.not_found(study_id)
    edit.restore(study)


def run_study(edit: Edit, study: Study) -> Job:
    """A document that cannot run is refused here, before anything is queued."""
    try:
        document = parse_study(study.document)
    except InvalidInput as error:
        raise error.within("document") from None
    return submit_job(edit, "study", study.document, study=study, seed=getattr(document, "seed", None))


def problems_of(document: object) -> list[Problem]:
    try:
        parse_study(document)
    except InvalidInput as error:
        return error.problems
    return []


def _checked(item: object) -> dict[str, Any]:
    values = parse(StudyValues, item)
    try:
        kind_of(values.document)
        problems = problems_of(values.document)
        if problems and not values.draft:
            raise InvalidInput(problems)
        _check_storable(values.document)
    except InvalidInput as error:
        raise error.within("document") from None
    return dict(values) | {"draft": bool(problems)}


def _check_storable(document: object) -> None:
    try:
        size = len(json.dumps(document, allow_nan=False, separators=(",", ":")))
    except (ValueError, RecursionError):
        raise invalid("Even a draft may not hold NaN or Infinity, or be nested without end.") from None
    if size > MAX_DOCUMENT_BYTES:
        raise invalid(f"A study document may have {MAX_DOCUMENT_BYTES >> 20} MB.")
