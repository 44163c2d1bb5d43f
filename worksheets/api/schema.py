"""The OpenAPI document, drawn from the same classes that check the input."""

from datetime import datetime
from functools import cache
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel, ConfigDict, RootModel, create_model

from worksheets.api.errors import Error
from worksheets.records import Record

_ETAG = OpenApiParameter("ETag", str, "header", description="The version, for If-Match.", response=[200])
_IF_MATCH = OpenApiParameter("If-Match", str, "header", description="An ETag. The reply is 412 if it is stale.")
_CHANGING = ("update", "partial_update", "destroy")


def named_schema(name: str, annotation: Any) -> type[BaseModel]:
    """Any type that pydantic can describe, as a component of the document."""
    return create_model(name, __base__=RootModel[annotation])


def page_schema(name: str, item: Any) -> type[BaseModel]:
    link: Any = (str | None, ...)
    return create_model(name, count=(int, ...), next=link, previous=link, results=(list[item], ...))


@cache
def stored_schema(model: type[Record], computed: type | None = None) -> type[BaseModel]:
    class Stored(model.form):  # type: ignore[name-defined,misc]
        model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    stamps: dict[str, Any] = {"id": int, "version": int, "created_at": datetime, "updated_at": datetime}
    return create_model(model.__name__, __base__=Stored, **stamps, **(computed.__annotations__ if computed else {}))


@cache
def _schemas(model: type[Record], computed: type | None) -> dict[str, tuple[Any, dict[int, Any]]]:
    """The request and the replies of each standard action."""
    name, form = model.__name__, model.form
    stored: Any = stored_schema(model, computed) if computed else stored_schema(model)
    posted = named_schema(f"{name}OrListValues", form | list[form])  # type: ignore[valid-type]
    return {
        "list": (None, {200: page_schema(f"{name}Page", stored)}),
        "retrieve": (None, {200: stored}),
        "create": (posted, {201: named_schema(f"{name}OrList", stored | list[stored])}),
        "update": (form, {200: stored}),
        "partial_update": (create_model(f"{name}Changes", __base__=_all_optional(form)), {200: stored}),
        "destroy": (None, {204: None}),
    }


def _all_optional(form: type[BaseModel]) -> type[BaseModel]:
    def loosen(schema: dict[str, Any]) -> None:
        schema.pop("required", None)
        for value in schema["properties"].values():
            value.pop("default", None)

    return type(form.__name__, (form,), {"model_config": ConfigDict(json_schema_extra=loosen), "__module__": __name__})


class Schema(AutoSchema):
    def _standard(self) -> tuple[Any, dict[int, Any]]:
        model = getattr(self.view, "model", None)
        standard = _schemas(model, getattr(self.view, "computed", None)) if model else {}
        return standard.get(getattr(self.view, "action", ""), (None, {}))

    def get_request_serializer(self) -> Any:
        return self._standard()[0]

    def get_response_serializers(self) -> Any:
        return self._standard()[1] | {"4XX": Error}

    def get_override_parameters(self) -> list[Any]:
        action = getattr(self.view, "action", None)
        tagged = [_ETAG] if action in ("retrieve", "update", "partial_update") else []
        return [*tagged, _IF_MATCH] if action in _CHANGING else tagged

    def _is_list_view(self, serializer: Any = None) -> bool:
        # The page classes above are the whole reply, and must not be wrapped in a list again.
        return serializer is None and getattr(self.view, "action", None) == "list"


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "worksheets.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
