"""A project's changes in the order of commit.

A change set takes its number under the project's lock, so whoever sees one has seen all before it. Times and ids
cannot promise that: a transaction may draw either early and commit late.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.db.models.functions import Coalesce, Length
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import BaseModel, Field
from rest_framework.exceptions import APIException
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import invalid, quoted
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.paging import Pages
from worksheets.api.queries import check_query, whole_number
from worksheets.lookups import among
from worksheets.models import Action, Change, Component, FailureMode, Project
from worksheets.snapshots import one_moment

DEFAULT_PAGE_SIZE = 1000
PAGE_CHARACTERS = 8 * 2**20  # A study's document can be larger than thousands of rows.
START, LATEST = "start", "latest"
_CURSOR = re.compile(r"([0-9]{1,18})-[0-9]{1,12}")
_NAMED: dict[str, Any] = {model.kind(): model for model in (Component, FailureMode, Action)}


class CursorLost(APIException):
    status_code = 410
    default_detail = (
        "This cursor is not of this project's history, which may have been restored from a backup. "
        "Take `cursor=latest` and read everything again."
    )


class FeedEntry(BaseModel):
    number: int = Field(description="Of the change set. Entries with the same number were committed together.")
    made_at: datetime
    user: str
    action: Literal["created", "updated", "deleted", "restored"]
    kind: str = Field(description="Such as `project`, `component`, `worksheet`, `failure_mode` or `action`.")
    id: int
    external_id: str | None = Field(description="The record's latest, if it has one.")
    worksheet: int | None
    old: dict[str, Any] | None = Field(description="All values of a deleted record; for an update, those that differ.")
    new: dict[str, Any] | None = Field(description="All values of a new or restored record; likewise.")


class Feed(BaseModel):
    cursor: str = Field(description="Keep it, and send it with the next request.")
    more: bool = Field(description="Further changes are waiting.")
    results: list[FeedEntry]


class FeedView(APIView):
    @extend_schema(
        operation_id="projects_changes",
        parameters=[
            OpenApiParameter("cursor", description="From the last reply, or `start` (the default) or `latest`."),
            OpenApiParameter("page_size", {"type": "integer", "minimum": 1, "maximum": Pages.max_page_size}),
        ],
        responses={200: Feed, "4XX": Error},
    )
    def get(self, request: Request, pk: int) -> Response:
        """What has changed since the cursor, oldest first. It also tells of the project's own deletion."""
        with one_moment():
            if not (project := Project.visible_to(person(request), with_deleted=True).filter(pk=pk).first()):
                raise Project.not_found(pk)
            check_query(request, ["cursor", "page_size"])
            size = whole_number(request, "page_size", DEFAULT_PAGE_SIZE, Pages.max_page_size)
            return Response(read_feed(project, request.query_params.get("cursor", START), size))


def read_feed(project: Project, cursor: str, size: int) -> dict[str, Any]:
    changes = Change.objects.filter(change_set__project=project).select_related("change_set__user")
    last = _last_read(project, changes.defer("old", "new"), cursor)
    number, key = (last.change_set.number, last.pk) if last else (0, 0)
    # No change set is empty, so this many of them hold a page and the entry after it.
    following = changes.filter(change_set__number__range=(number, number + size + 1))
    following = following.exclude(change_set__number=number, id__lte=key).order_by("change_set__number", "id")
    lengths = list(following.values_list("id", Coalesce(Length("old"), 0) + Coalesce(Length("new"), 0))[: size + 1])
    ids, characters = [], 0
    for key, length in lengths[:size]:
        if characters < PAGE_CHARACTERS:
            ids.append(key)
            characters += length
    page = list(changes.filter(id__in=among(ids)).order_by("change_set__number", "id"))
    external_ids = _external_ids(page)
    return {
        "cursor": _cursor(page[-1] if page else last),
        "more": len(lengths) > len(page),
        "results": [_entry(change, external_ids.get((change.kind, change.record_id)) or None) for change in page],
    }


def _cursor(change: Change | None) -> str:
    """With the time, because after a restore another change can come to have the same id."""
    return f"{change.pk}-{int(change.change_set.made_at.timestamp())}" if change else START


def _last_read(project: Project, changes: QuerySet[Change], cursor: str) -> Change | None:
    if cursor == START:
        return None
    if cursor == LATEST:
        return changes.filter(change_set__number=project.last_change).order_by("id").last()
    if not (parts := _CURSOR.fullmatch(cursor)):
        raise invalid(f"{quoted(cursor)} is not allowed: give the cursor of a reply, {START} or {LATEST}.", "cursor")
    if _cursor(last := changes.filter(id=parts[1]).first()) != cursor:
        raise CursorLost
    return last


def _external_ids(page: Sequence[Change]) -> dict[tuple[str, int], str]:
    wanted = defaultdict(set)
    for change in page:
        if change.kind in _NAMED:
            wanted[change.kind].add(change.record_id)
    found: dict[tuple[str, int], str] = {}
    for kind, keys in wanted.items():
        ids = among([*keys])
        deletions = Change.objects.filter(kind=kind, record_id__in=ids, action=Change.Action.DELETED).order_by("id")
        found |= {(kind, key): old.get("external_id") for key, old in deletions.values_list("record_id", "old")}
        stored = _NAMED[kind].objects.filter(id__in=ids).values_list("id", "external_id")
        found |= {(kind, key): external_id for key, external_id in stored}
    return found


def _entry(change: Change, external_id: str | None) -> dict[str, Any]:
    made = change.change_set
    return {
        "number": made.number,
        "made_at": made.made_at,
        "user": made.user.username,
        "action": change.action,
        "kind": change.kind,
        "id": change.record_id,
        "external_id": external_id,
        "worksheet": change.worksheet_id,
        "old": change.old,
        "new": change.new,
    }
