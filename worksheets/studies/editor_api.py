"""What a study's editor asks of the server. These routes belong to the pages and are no public interface."""

from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import Document, Integer, Problem, invalid, parse
from worksheets.access.requests import person
from worksheets.history.editing import editing_record
from worksheets.studies.models import Study
from worksheets.studies.services import problems_of, update_study


class Draft(Document):
    document: dict[str, Any]
    version: Integer


class Question(Document):
    document: dict[str, Any]
    question: Any = None


def editor_state(study: Study) -> dict[str, Any]:
    problems = problems_of(study.document) if study.draft else []
    return {"version": study.version, "problems": [_placed(problem) for problem in problems]}


class DraftView(APIView):
    schema = None

    def get(self, request: Request, pk: int) -> Response:
        study = Study.find(person(request), pk)
        return Response(editor_state(study) | {"document": study.document})

    def post(self, request: Request, pk: int) -> Response:
        """Stores the document, finished or not. 412 if someone else has saved since `version`."""
        Study.find(person(request), pk)
        draft = parse(Draft, request.data)
        with editing_record(person(request), Study, pk) as (edit, study):
            # A save whose reply was lost comes again with the old version, and is no conflict.
            if draft.document != study.document:
                study.require_version(draft.version)
            update_study(edit, study, study.patched({"document": draft.document, "draft": True}))
        return Response(editor_state(study))


class PreviewView(APIView):
    schema = None

    def post(self, request: Request, pk: int) -> Response:
        if not (preview := Study.find(person(request), pk).study_kind.preview):
            raise invalid("This kind of study has no preview.")
        asked = parse(Question, request.data)
        return Response(preview(asked.document, asked.question))


def _placed(problem: Problem) -> dict[str, Any]:
    return {"place": problem.place, "path": problem.path, "message": problem.message}
