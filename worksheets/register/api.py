"""The routes of resources that a caller can name by its own ids."""

import codecs
from functools import cache
from typing import Any, ClassVar

from django.utils.http import parse_header_parameters
from drf_spectacular.utils import OpenApiParameter
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.documents import invalid, parse, quoted
from worksheets.access.requests import person
from worksheets.api.parsing import FileParser, JsonParser, check_form
from worksheets.api.queries import check_query, flag, whole_number
from worksheets.api.resources import ResourceViewSet
from worksheets.api.schema import Description, named_schema
from worksheets.errors import NotFound
from worksheets.importing.reading import MAX_FILE_BYTES, Choices
from worksheets.projects.models import Role
from worksheets.register.files import upsert_file
from worksheets.register.items import UpsertReport
from worksheets.register.upserting import Register, upsert

_FILE_OPTIONS = ("sheet", "encoding")
_FORM = {"type": "object", "properties": {"file": {"type": "string", "format": "binary"}}, "required": ["file"]}
_OPTIONS = [
    OpenApiParameter("dry_run", bool, description="Only say what would happen."),
    OpenApiParameter("sheet", description="The sheet to read, where several hold a register."),
    OpenApiParameter("encoding", description="Of a CSV file, in place of the guess."),
]


@cache
def _items(register: Register) -> Any:
    return named_schema(f"{register.model.__name__}Register", list[register.item])  # type: ignore[name-defined]


def _is_unicode(content: bytes) -> bool:
    """The bytes outweigh a stated charset, which some clients add by default."""
    try:
        content.decode()
    except UnicodeDecodeError:
        return content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return True


class RegisterRoutes(ResourceViewSet):
    register: ClassVar[Register]

    @action(detail=False, methods=["post"], parser_classes=[JsonParser, MultiPartParser, FileParser])
    def upsert(self, request: Request) -> Response:
        """Creates or updates each item by its external id, all or nothing. The body is a list or a spreadsheet."""
        scope_name, user = self.register.scope.kind(), person(request)
        check_query(request, [scope_name, "dry_run", *_FILE_OPTIONS])
        scope: Any = self.register.scope.find(user, whole_number(request, scope_name))
        Role.EDITOR.require_of(getattr(scope, "project", scope).role_of(user))  # Before a file is read.
        dry_run = flag(request, "dry_run")
        body: Any = request.data
        media_type, stated = parse_header_parameters(request.content_type)
        if media_type == JsonParser.media_type or not isinstance(body, dict):
            return Response(upsert(user, self.register, scope.pk, body, dry_run=dry_run))
        if request.FILES:
            check_form(body, ["file"])
        content = body["file"].read(MAX_FILE_BYTES + 1) if request.FILES else body.get("content")
        if not isinstance(content, bytes):
            raise invalid("Send a JSON list, or a spreadsheet as the body or as the form's `file`.")
        encoding = request.query_params.get("encoding") or (None if _is_unicode(content) else stated.get("charset"))
        choices = parse(Choices, {"sheet": request.query_params.get("sheet"), "encoding": encoding or None})
        return Response(upsert_file(user, self.register, scope.pk, content, choices, dry_run=dry_run))

    @action(detail=False, url_path="by-external-id", url_name="by-external-id")
    def external_retrieve(self, request: Request) -> Response:
        """The same as by id."""
        return self.retrieve(request, self._named())

    @external_retrieve.mapping.put
    def external_update(self, request: Request) -> Response:
        """The same as by id. The record keeps its external id unless the body gives another."""
        self._named()
        kept = {"external_id": request.query_params["external_id"]}
        return self.revise(lambda _, values: kept | values if isinstance(values, dict) else values)

    @external_retrieve.mapping.patch
    def external_partial_update(self, request: Request) -> Response:
        """The same as by id."""
        return self.partial_update(request, self._named())

    @external_retrieve.mapping.delete
    def external_destroy(self, request: Request) -> Response:
        """The same as by id."""
        return self.destroy(request, self._named())

    @classmethod
    def describe(cls, action: str) -> Description:
        scope = OpenApiParameter(cls.register.scope.kind(), int, required=True)
        if action.startswith("external_"):
            same = super().describe(action.removeprefix("external_"))
            named = OpenApiParameter("external_id", required=True)
            return same._replace(parameters=[scope, named, *same.parameters])
        if action != "upsert":
            return super().describe(action)
        request = {"application/json": _items(cls.register), "application/octet-stream": bytes}
        return Description(request | {"multipart/form-data": _FORM}, {200: UpsertReport}, [scope, *_OPTIONS])

    def _named(self) -> str:
        """The id goes in the query because a path cannot carry every text: servers rewrite `/` and `..`."""
        scope_name = self.register.scope.kind()
        check_query(self.request, [scope_name, "external_id"])
        if not (external_id := self.request.query_params.get("external_id")):
            raise invalid("This is required.", "external_id")
        wanted = {scope_name: whole_number(self.request, scope_name), "external_id": external_id}
        if (key := self.get_queryset().filter(**wanted).values_list("pk", flat=True).first()) is None:
            message = f"There is no {self.model.noun()} with the external id {quoted(external_id)} that you can see."
            raise NotFound(message, "external_id")
        self.kwargs["pk"] = str(key)
        return str(key)
