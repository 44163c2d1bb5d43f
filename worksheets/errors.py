"""Refusals other than `InvalidInput`. Pages and the API each turn them into a response in one place."""

from django.core.exceptions import PermissionDenied
from django.http import Http404

from analysis.documents import Problem


class NotFound(Http404):
    """Also raised for what exists but may not be seen, so that the two cannot be told apart."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.problem = Problem(place, message)


class Forbidden(PermissionDenied):
    """The caller sees the project, but their role does not allow this."""


class Stale(Exception):
    """The record changed after the caller read it."""
