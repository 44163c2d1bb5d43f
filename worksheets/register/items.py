"""What a register holds: records named by the caller's own ids."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, Field, create_model

from analysis.documents import Document
from worksheets import records
from worksheets.actions.models import ActionValues
from worksheets.assets.models import ComponentValues
from worksheets.rows.models import FailureModeValues

MAX_ITEMS = 250_000


def _given(text: str) -> str:
    if not text:
        raise ValueError("This may not be blank.")
    return text


ExternalId = Annotated[records.ExternalId, Field(json_schema_extra={"minLength": 1}), AfterValidator(_given)]


def _without_defaults(schema: dict[str, Any]) -> None:
    for value in schema["properties"].values():
        value.pop("default", None)


class Item(Document, json_schema_extra=_without_defaults):
    """A value that is left out stays as it is stored."""

    external_id: ExternalId

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self if name in self.model_fields_set}


def _item_form(name: str, form: type[Document], leave_out: set[str], **references: Any) -> type[Item]:
    fields: dict[str, Any] = {
        key: (Annotated[field.rebuild_annotation(), Field(description=field.description)], None)
        for key, field in form.model_fields.items()
        if key not in {"external_id", *leave_out}
    }
    fields |= {key: (annotation, None) for key, annotation in references.items()}
    return create_model(name, __base__=Item, __doc__=Item.__doc__, **fields)


ComponentItem = _item_form(
    "ComponentItem", ComponentValues, {"project", "parent"}, parent_external_id=ExternalId | None
)
FailureModeItem = _item_form(
    "FailureModeItem",
    FailureModeValues,
    {"worksheet", "component", "position"},
    component_external_id=ExternalId | None,
)
ActionItem = _item_form("ActionItem", ActionValues, {"failure_mode"}, failure_mode_external_id=ExternalId)


class ItemOutcome(BaseModel):
    external_id: str
    id: int | None = Field(description="Null for what a dry run would create.")
    outcome: Literal["created", "updated", "unchanged"]
    fields: list[str] = Field(description="The values that an update changes.")


class UpsertReport(BaseModel):
    dry_run: bool
    created: int
    updated: int
    unchanged: int
    not_sent: int = Field(description="Stored records with an external id that the register lacks. They are kept.")
    warnings: list[str]
    items: list[ItemOutcome] = Field(description="In the order of the register.")
