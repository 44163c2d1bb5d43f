from django import forms
from django_filters import Filter


class IdFilter(Filter):  # type: ignore[misc]
    """A plain number. A choice among stored records would tell an outsider which ids exist."""

    field_class = forms.IntegerField
