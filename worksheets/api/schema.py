"""The OpenAPI document, drawn from the same classes that check the input."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, ConfigDict, Field, RootModel, create_model

from worksheets.api import idempotency
from worksheets.api.errors import Error
from worksheets.api.schema_components import placeholder
from worksheets.records import Record

_ETAG = OpenApiParameter("ETag", str, "header", description="For If-Match and If-None-Match.", response=[200])
_IF_MATCH = OpenApiParameter("If-Match", str, "header", description="An ETag. The reply is 412 if it is stale.")
_IF_NONE_MATCH = OpenApiParameter("If-None-Match", str, "header", description="An ETag. 304 if it is current.")
_KEY = OpenApiParameter(
    idempotency.HEADER,
    {"type": "string", "pattern": idempotency.KEY_PATTERN},
    "header",
    description="Sent again with the same key, the post is not done again, and gets the first reply.",
)
_HEADERS = {
    "retrieve": [_ETAG, _IF_NONE_MATCH],
    "update": [_ETAG, _IF_MATCH],
    "partial_update": [_ETAG, _IF_MATCH],
    "destroy": [_IF_MATCH],
}


class Description(NamedTuple):
    request: Any
    replies: dict[int, Any]
    parameters: Sequence[OpenApiParameter]


def named_schema(name: str, annotation: Any) -> type[BaseModel]:
    """Any type that pydantic can describe, as a component of the document."""
    return create_model(name, __base__=RootModel[annotation])


def page_schema(name: str, item: Any) -> type[BaseModel]:
    link: Any = (str | None, ...)
    return create_model(name, count=(int, ...), next=link, previous=link, results=(list[item], ...))


def stored_schema(model: type[Record], computed: type | None = None) -> type[BaseModel]:
    return _stored_schema(model, computed)  # The cache would take a left-out argument for another one.


@cache
def _stored_schema(model: type[Record], computed: type | None) -> type[BaseModel]:
    class Stored(model.form):  # type: ignore[name-defined,misc]
        model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    stamps: dict[str, Any] = {"id": int, "version": int, "created_at": datetime, "updated_at": datetime}
    return create_model(model.__name__, __base__=Stored, **stamps, **(computed.__annotations__ if computed else {}))


@cache
def _schemas(model: type[Record], computed: type | None) -> dict[str, tuple[Any, dict[int, Any]]]:
    """The request and the replies of each standard action."""
    name, form = model.__name__, model.form
    stored: Any = stored_schema(model, computed)
    given = ("id", "created_at", "updated_at", *(computed.__annotations__ if computed else ()))
    echoed: dict[str, Any] = {key: (Any, Field(None, description="May be sent back. Not stored.")) for key in given}
    echoed["version"] = (int | None, Field(None, description="As you read it. The reply is 412 if it is stale."))
    replacement = create_model(f"{name}Replacement", __base__=form, **echoed)
    posted = named_schema(f"{name}OrListValues", form | list[form])  # type: ignore[valid-type]
    return {
        "list": (None, {200: page_schema(f"{name}Page", stored)}),
        "retrieve": (None, {200: stored, 304: None}),
        "create": (posted, {201: named_schema(f"{name}OrList", stored | list[stored])}),
        "update": (replacement, {200: stored}),
        "partial_update": (_as_patch(f"{name}Changes", replacement, model), {200: stored}),
        "destroy": (None, {204: None}),
    }


def _as_patch(name: str, form: type[BaseModel], model: type[Record]) -> type[BaseModel]:
    merged = {"type": "object", "description": "Some of its keys, laid over the stored ones. Null removes a key."}

    def loosen(schema: dict[str, Any]) -> None:
        schema.pop("required", None)
        for key, value in schema["properties"].items():
            default = form.model_fields[key].default
            value.pop("default", None)
            if isinstance(default, dict | BaseModel) and key not in model.whole_values:
                schema["properties"][key] = {"anyOf": [value, merged]}

    return type(name, (form,), {"model_config": ConfigDict(json_schema_extra=loosen), "__module__": __name__})


def standard_action(model: type[Record], computed: type | None, action: str) -> Description:
    request, replies = _schemas(model, computed).get(action, (None, {}))
    return Description(request, replies, _HEADERS.get(action, ()))


class Schema(AutoSchema):
    def _described(self) -> Description:
        view: Any = self.view
        return view.describe(view.action) if hasattr(view, "describe") else Description(None, {}, ())

    def get_request_serializer(self) -> Any:
        return self._described().request

    def get_response_serializers(self) -> Any:
        return self._described().replies | {"4XX": Error}

    def get_override_parameters(self) -> list[Any]:
        takes_key = self.method == "POST" and getattr(self.view, "takes_keys", False)
        return [*self._described().parameters, *([_KEY] if takes_key else [])]

    def resolve_serializer(self, serializer: Any, direction: Any, bypass_extensions: bool = False) -> ResolvedComponent:
        if isinstance(serializer, type) and issubclass(serializer, BaseModel):
            name = placeholder(serializer, "validation" if direction == "request" else "serialization")
            return ResolvedComponent(name, ResolvedComponent.SCHEMA, {}, serializer)  # type: ignore[no-untyped-call]
        return super().resolve_serializer(serializer, direction, bypass_extensions)

    def _is_list_view(self, serializer: Any = None) -> bool:
        # The page classes above are the whole reply, and must not be wrapped in a list again.
        return serializer is None and getattr(self.view, "action", None) == "list"


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "worksheets.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
