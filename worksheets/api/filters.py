from typing import Any

from django import forms
from django.db.models import QuerySet
from django_filters import Filter
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.request import Request

from analysis.documents import invalid, quoted

LARGEST_ID = 2**63 - 1  # What a database can compare.
PAGING = ("page", "page_size")


class IdFilter(Filter):  # type: ignore[misc]
    """A plain number. A choice among stored records would tell an outsider which ids exist."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_ID, **kwargs)


class StrictFilters(DjangoFilterBackend):  # type: ignore[misc]
    """Refuses what django-filter would pass over: a caller takes the whole list for the part that it asked for."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        filterset = self.get_filterset(request, queryset, view)
        known = [*(filterset.filters if filterset else ()), *PAGING]
        for name, values in request.query_params.lists():
            # Clients of the REST framework send `format=json` by habit, and JSON is what they get.
            if (name, values) == ("format", ["json"]):
                continue
            if name not in known:
                raise invalid(f"{quoted(name)} is not a filter of this list: give one of {', '.join(known)}.")
            if len(values) > 1 or not values[0].strip():
                raise invalid("Give this filter one value, or leave it out.", name)
            if name == "page_size" and not (values[0].isdecimal() and values[0].strip("0")):
                raise invalid(f"{quoted(values[0])} is not allowed: give a whole number from 1.", name)
            if name not in PAGING and filterset.form.is_valid() and filterset.form.cleaned_data[name] is None:
                raise invalid(f"{quoted(values[0])} is not allowed: give true or false.", name)
        return super().filter_queryset(request, queryset, view)  # type: ignore[no-any-return]
