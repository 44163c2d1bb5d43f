"""The routes that every stored resource has. A subclass names its model, filters and services."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from analysis.documents import InvalidInput, invalid
from worksheets.access.requests import person
from worksheets.api import preconditions
from worksheets.api.paging import PagesById
from worksheets.api.schema import Description, standard_action
from worksheets.batches import create_one, parse_each, renumbered
from worksheets.history.editing import BATCH, Edit, editing, editing_record
from worksheets.records import Record, Values

MAX_ITEMS = 100_000
READ_ONLY = ("id", "version", "created_at", "updated_at")


def representation(record: Record) -> dict[str, Any]:
    return {name: getattr(record, name) for name in READ_ONLY} | record.values()


class ResourceViewSet(GenericViewSet[Any]):
    model: ClassVar[type[Record]]
    create_service: ClassVar[Callable[[Edit, Sequence[object]], Sequence[Record]]]
    update_service: ClassVar[Callable[[Edit, Any, Values], None]]
    delete_service: ClassVar[Callable[[Edit, Any], None]]
    # A TypedDict of what `represent` adds to a reply. A caller may send these back, and they are passed over.
    computed: ClassVar[type | None] = None
    pagination_class = PagesById
    lookup_value_regex = "[0-9]{1,18}"

    @classmethod
    def describe(cls, action: str) -> Description:
        """For the OpenAPI document."""
        return standard_action(cls.model, cls.computed, action)

    def represent(self, records: Sequence[Any]) -> Sequence[dict[str, Any]]:
        return [representation(record) for record in records]

    def get_queryset(self) -> QuerySet[Record]:
        if getattr(self, "swagger_fake_view", False):
            return self.model.live().none()
        return self.model.visible_to(person(self.request)).order_by("id")

    def get_object(self) -> Any:
        return self.model.find(person(self.request), int(self.kwargs["pk"]))

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        return self.get_paginated_response(self.represent(page))

    def retrieve(self, request: Request, pk: str) -> Response:
        preconditions.check_if_match(request, record := self.get_object())
        reply = self.reply(record)
        if preconditions.is_unmodified(request, reply["ETag"]):
            return Response(status=304, headers={"ETag": reply["ETag"]})
        return reply

    def create(self, request: Request) -> Response:
        """Takes one item, or a list that is stored whole or not at all."""
        data: object = request.data
        if not isinstance(data, list):
            return self.reply(create_one(self.create_all, self._writable(data)), status=201)
        if len(data) > MAX_ITEMS:
            raise invalid(f"A list may have {MAX_ITEMS:,} items, and this one has {len(data):,}. Send it in parts.")
        return Response(self.represent(self.create_all([*map(self._writable, data)])), 201)

    def update(self, request: Request, pk: str) -> Response:
        """Replaces every value; one that is left out takes its default."""
        return self.revise(lambda _, values: values)

    def partial_update(self, request: Request, pk: str) -> Response:
        """Changes the given values. Inside an object, keys merge and null removes one."""
        return self.revise(Record.patched)

    def destroy(self, request: Request, pk: str) -> Response:
        self.get_object()
        _ = request.data  # Read before the lock is taken.
        with editing_record(person(request), self.model, int(pk)) as (edit, record):
            preconditions.check_write(request, record)
            type(self).delete_service(edit, record)
        return Response(status=204)

    def reply(self, record: Record, status: int = 200) -> Response:
        [body] = self.represent([record])
        computed = {name: body[name] for name in (self.computed.__annotations__ if self.computed else ())}
        place = reverse(f"api:{self.basename}-detail", args=[record.pk])
        headers = {"ETag": preconditions.etag(record, computed), "Content-Location": place}
        return Response(body, status, headers=headers | ({"Location": place} if status == 201 else {}))

    @transaction.atomic
    def create_all(self, items: Sequence[object]) -> Sequence[Record]:
        created: dict[int, Record] = {}
        # Projects are locked in the order of their ids, so two such posts cannot wait for each other.
        for project_id, indices in sorted(self._by_project(items).items()):
            try:
                with editing(person(self.request), project_id) as edit:
                    records = type(self).create_service(edit, [items[index] for index in indices])
            except InvalidInput as error:
                raise renumbered(error, indices) from None
            created.update(zip(indices, records, strict=True))
        return [created[index] for index in range(len(items))]

    def _by_project(self, items: Sequence[object]) -> dict[int, Sequence[int]]:
        field, owner_model = self.model.owner_field or "", self.model.owner_model()
        owners = [getattr(values, field) for values in parse_each(self.model.form, items)]
        visible = owner_model.visible_to(person(self.request)).values_list("id", owner_model.project_lookup())
        distinct = [*set(owners)]
        projects: dict[int, int] = {}
        for start in range(0, len(distinct), BATCH):
            projects.update(visible.filter(pk__in=distinct[start : start + BATCH]))
        groups = defaultdict(list)
        for index, owner in enumerate(owners):
            if owner not in projects:
                raise owner_model.not_found(owner, *([index] if isinstance(self.request.data, list) else []), field)
            groups[projects[owner]].append(index)
        return dict(groups)

    def revise(self, revise: Callable[[Record, Any], Values]) -> Response:
        self.get_object()  # An outsider gets 404 whatever the body holds.
        sent = self._writable(self.request.data)  # Read before the lock is taken.
        with editing_record(person(self.request), self.model, int(self.kwargs["pk"])) as (edit, record):
            preconditions.check_write(self.request, record)
            type(self).update_service(edit, record, revise(record, sent))
        return self.reply(record)

    def _writable(self, item: object) -> object:
        """Lets a caller send back what it was given."""
        given = (*READ_ONLY, *(self.computed.__annotations__ if self.computed else ()))
        return {key: value for key, value in item.items() if key not in given} if isinstance(item, dict) else item
