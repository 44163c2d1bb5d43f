"""What holds for every route. The URL table applies it, so that a new route cannot forget it."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from django.urls import URLPattern
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.views import APIView

from analysis.documents import invalid
from worksheets.api import idempotency
from worksheets.api.parsing import check_storable

# Posts that only calculate. A key would make them hold SQLite's write lock for nothing.
STORING_NOTHING = ("rankings", "study-evaluate", "scale-preview", "worksheet-scale-preview")
# The only writes that read parameters from the address, besides a register's, which check their own.
PARAMETERS = {"project-import": ["name"], "study-import-file": ["project", "name", "top"]}
_REGISTER_ROUTES = ("-upsert", "-by-external-id")


class Conventions(APIView):
    takes_keys = True

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        check_storable(request.query_params.dict())
        if request.method not in SAFE_METHODS:
            _refuse_unread_parameters(request)
        if self.takes_keys and request.method == "POST" and idempotency.HEADER in request.headers:
            self.post: Any = partial(idempotency.once, getattr(self, "post", self.http_method_not_allowed))


def _refuse_unread_parameters(request: Request) -> None:
    """Otherwise `?dry_run=true`, where there is no such thing, would be a real run."""
    route = request.resolver_match.url_name or "" if request.resolver_match else ""
    if route.endswith(_REGISTER_ROUTES):
        return
    for name, values in request.query_params.lists():
        if name not in PARAMETERS.get(route, ()) and (name, values) != ("format", ["json"]):
            raise invalid("This route takes no such parameter in its address. Nothing was done.", name)


def with_conventions(patterns: Iterable[Any]) -> list[URLPattern]:
    return [_route(pattern) if hasattr(pattern.callback, "cls") else pattern for pattern in patterns]


def _route(pattern: Any) -> URLPattern:
    view = pattern.callback
    own = {"__doc__": view.cls.__doc__, "__module__": view.cls.__module__}
    extended: Any = type(view.cls.__name__, (view.cls, Conventions), own)
    extended.takes_keys = pattern.name not in STORING_NOTHING
    actions = [view.actions] if hasattr(view, "actions") else []
    return URLPattern(
        pattern.pattern, extended.as_view(*actions, **view.initkwargs), pattern.default_args, pattern.name
    )
