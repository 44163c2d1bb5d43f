"""Every refusal of the API in one shape."""

from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from pydantic import BaseModel, Field
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from analysis.documents import InvalidInput, Problem
from worksheets.errors import NotFound, Stale


class ErrorEntry(BaseModel):
    item: int | None = Field(description="The index of the item in a posted list.")
    field: str | None = Field(description="The place in the item, such as `settings.scale.maximum`.")
    message: str


class Error(BaseModel):
    detail: str
    errors: list[ErrorEntry]


def error_body(problems: list[Problem]) -> dict[str, Any]:
    entries = []
    for problem in problems:
        item = problem.place[0] if problem.place and isinstance(problem.place[0], int) else None
        field = Problem(problem.place[item is not None :], "").path
        entries.append({"item": item, "field": field or None, "message": problem.message})
    return {"detail": "\n".join(map(str, problems)), "errors": entries}


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    match error:
        case InvalidInput():
            return Response(error_body(error.problems), 400)
        case NotFound():
            return Response(error_body([error.problem]), 404)
        case Stale():
            return Response(error_body([Problem((), str(error))]), 412)
        case RequestDataTooBig():
            limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
            return Response(error_body([Problem((), f"A request may have {limit} MB. Send it in parts.")]), 413)
        case SuspiciousOperation():
            return Response(error_body([Problem((), "The request is malformed, or has too many fields.")]), 400)
        case ValidationError(detail=dict() as by_filter):
            problems = [Problem((name,), str(message)) for name, found in by_filter.items() for message in found]
            return Response(error_body(problems), 400)
    if (response := exception_handler(error, context)) is not None:
        response.data = error_body([Problem((), str(response.data["detail"]))])
    return response
