from datetime import UTC
from functools import cache
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL
from django_filters import CharFilter, Filter, IsoDateTimeFilter
from django_filters.fields import IsoDateTimeField
from django_filters.rest_framework import DjangoFilterBackend, FilterSet
from drf_spectacular.utils import extend_schema_field
from rest_framework.request import Request

from analysis.documents import MAX_NAME_LENGTH, invalid, quoted
from worksheets.api.queries import LARGEST_ID, check_query
from worksheets.assets.models import Component
from worksheets.lookups import in_any_case
from worksheets.records import Record


@extend_schema_field(int)
class IdFilter(Filter):  # type: ignore[misc]
    """A plain number. A choice among stored records would tell an outsider which ids exist."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_ID, **kwargs)


class BranchFilter(IdFilter):
    """Keeps what lies at a component or anywhere below it."""

    def __init__(self, field_name: str) -> None:
        super().__init__(field_name, label="A component's id: it and all below it.")

    def filter(self, records: QuerySet[Any], value: int | None) -> QuerySet[Any]:
        if value is None:
            return records
        table = Component._meta.db_table
        branch = (
            f"WITH RECURSIVE branch(id) AS (SELECT id FROM {table} WHERE id = %s UNION "
            f"SELECT part.id FROM {table} part JOIN branch ON part.parent_id = branch.id) SELECT id FROM branch"
        )
        return records.filter(**{f"{self.field_name}__in": RawSQL(branch, [value])})


class AnyCaseFilter(CharFilter):  # type: ignore[misc]
    def __init__(self, *args: Any, whole: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, max_length=MAX_NAME_LENGTH, **kwargs)
        self.whole = whole

    def filter(self, records: QuerySet[Any], value: str) -> QuerySet[Any]:
        return records.filter(in_any_case(self.field_name, value, whole=self.whole)) if value else records


class _MomentField(IsoDateTimeField):  # type: ignore[misc]
    default_error_messages = {"invalid": "Give a time from 1900 to 9000, such as 2027-03-31T18:00:00Z."}

    def validate(self, value: Any) -> None:
        if value and not 1900 <= value.year <= 9000:
            raise forms.ValidationError(self.error_messages["invalid"])

    def clean(self, value: Any) -> Any:
        """In UTC, since PostgreSQL refuses an offset of 16 hours or more."""
        moment = super().clean(value)
        return moment and moment.astimezone(UTC)


class MomentFilter(IsoDateTimeFilter):  # type: ignore[misc]
    field_class = _MomentField


@cache
def _with_change_times(filters: type[FilterSet]) -> type[FilterSet]:
    class Timed(filters):  # type: ignore[misc]
        changed_since = MomentFilter("updated_at", "gte", label="Last changed at this time or later.")
        changed_before = MomentFilter("updated_at", "lt", label="Last changed before this time.")

    return Timed


class StrictFilters(DjangoFilterBackend):  # type: ignore[misc]
    """Refuses what django-filter would pass over: a caller takes the whole list for the part that it asked for."""

    def get_filterset_class(self, view: Any, queryset: QuerySet[Any] | None = None) -> Any:
        filters = super().get_filterset_class(view, queryset)
        if filters is None or queryset is None or not issubclass(queryset.model, Record):
            return filters
        # A class that django-filter makes anew for each request would fill the cache.
        return (_with_change_times if hasattr(view, "filterset_class") else _with_change_times.__wrapped__)(filters)

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        filterset = self.get_filterset(request, queryset, view)
        check_query(request, [*(filterset.filters if filterset else ()), *view.paginator.parameters])
        if filterset and filterset.form.is_valid():
            for name, value in request.query_params.items():
                if filterset.form.cleaned_data.get(name, value) is None:
                    raise invalid(f"{quoted(value)} is not allowed: give true or false.", name)
        return super().filter_queryset(request, queryset, view)  # type: ignore[no-any-return]
