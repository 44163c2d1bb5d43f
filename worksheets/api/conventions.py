"""What holds for every route. The URL table applies it, so that a new route cannot forget it."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from django.urls import URLPattern
from rest_framework.request import Request
from rest_framework.views import APIView

from worksheets.api import idempotency
from worksheets.api.parsing import check_storable

# Posts that only calculate. A key would make them hold SQLite's write lock for nothing.
STORING_NOTHING = ("rankings", "study-evaluate", "scale-preview", "worksheet-scale-preview")


class Conventions(APIView):
    takes_keys = True

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        check_storable(request.query_params.dict())
        if self.takes_keys and request.method == "POST" and idempotency.HEADER in request.headers:
            self.post: Any = partial(idempotency.once, getattr(self, "post", self.http_method_not_allowed))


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
