"""One step of work in the grid, as the page sends it, and what became of it."""

from typing import Annotated, NotRequired, TypedDict

from pydantic import Field

from analysis.documents import Document, Integer

MAX_STEP_ROWS = 10_000
MAX_STEP_CELLS = 200_000

ChangeNumber = Annotated[Integer, Field(ge=0, le=2**53)]
NewKey = Annotated[str, Field(pattern="^n[0-9a-f]{32}$")]
Key = Annotated[str, Field(pattern="^([1-9][0-9]{0,15}|n[0-9a-f]{32})$")]  # A row's id, or its `RowKey`.
Keys = Annotated[list[Key], Field(max_length=MAX_STEP_ROWS)]


class CellEdit(Document):
    row: Key
    column: str
    old: str
    new: str


class Step(Document):
    """`seen` is the project's latest change set that the writer had before their eyes.

    New and moved rows go `above` a row, or else last. `restored_rows` are those that one earlier step deleted.
    """

    seen: ChangeNumber = 0
    new_rows: Annotated[list[NewKey], Field(max_length=MAX_STEP_ROWS)] = []
    moved_rows: Keys = []
    above: Key | None = None
    cells: Annotated[list[CellEdit], Field(max_length=MAX_STEP_CELLS)] = []
    deleted_rows: Keys = []
    restored_rows: Keys = []


class Unsaved(TypedDict):
    """Why the edit at index `cell` was left out. `theirs` is what someone else wrote there first."""

    cell: int
    message: str
    theirs: NotRequired[str]


class Outcome(TypedDict):
    unsaved: list[Unsaved]
    kept_rows: list[str]
