from typing import Any

from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import remove_query_param, replace_query_param

from worksheets.api.queries import whole_number


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 5000
    parameters = ["page", "page_size"]


class PagesById(Pages):
    """`next` goes on after the last id. Counting from the start would skip a record for each that has left the list."""

    parameters = [*Pages.parameters, "after"]

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        if "after" in request.query_params:
            size = self.get_page_size(request) or Pages.page_size
            found = list(queryset.filter(pk__gt=whole_number(request, "after"))[: size + 1])
            page, more, self.count = found[:size], len(found) > size, queryset.count()
        else:
            page = super().paginate_queryset(queryset, request, view) or []
            assert self.page is not None
            more, self.count = self.page.has_next(), self.page.paginator.count
        number, here = whole_number(request, "page", 1), remove_query_param(request.build_absolute_uri(), "after")
        self.next = self.previous = None
        if more and page:
            self.next = replace_query_param(replace_query_param(here, "page", number + 1), "after", page[-1].pk)
        if number > 1:
            self.previous = replace_query_param(here, "page", number - 1)
        return page

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"count": self.count, "next": self.next, "previous": self.previous, "results": data})

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        after = {"name": "after", "in": "query", "schema": {"type": "integer", "minimum": 1}}
        return [*super().get_schema_operation_parameters(view), after | {"description": "Only records of higher ids."}]
