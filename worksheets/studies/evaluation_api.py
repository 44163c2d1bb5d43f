"""Putting measurements through a stored inference study, with no job."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import Document, invalid, parse
from analysis.inference.document import Evaluation, InferenceDocument
from analysis.inference.measurements import Measurement, work
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.parsing import FileParser, JsonParser
from worksheets.api.schema import named_schema
from worksheets.studies.kinds.inference.table import with_table
from worksheets.studies.models import Study

MAX_WORK = 10_000_000_000


class Measurements(Document):
    measurements: list[Measurement]


class EvaluationView(APIView):
    parser_classes = [JsonParser, FileParser]

    @extend_schema(
        request={"application/json": Measurements, "text/csv": bytes, "application/octet-stream": bytes},
        responses={200: named_schema("Evaluation", Evaluation), "4XX": Error},
    )
    def post(self, request: Request, id: int) -> Response:
        """Evaluates measurements, given as JSON or as a CSV or XLSX file, by an inference study. Nothing is stored."""
        study = Study.find(person(request), id)
        if study.kind_name != "inference" or study.draft:
            raise invalid("Only a finished study of kind inference evaluates measurements.")
        body: Any = request.data
        notes: list[str] = []
        if isinstance(body, dict) and isinstance(body.get("content"), bytes):
            document, notes = with_table(study.document, body["content"])
        else:
            document = parse(InferenceDocument, study.document | dict(parse(Measurements, body)))
        if work(document, document.measurements) > MAX_WORK:
            raise invalid("This would take too long for one request. Send fewer rows, or store them and run the study.")
        evaluation = document.evaluate()
        return Response(evaluation | {"warnings": notes + evaluation["warnings"]})
