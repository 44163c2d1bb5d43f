"""What an import is asked to do, and what it answers. Pages, the API and jobs all use these two."""

from typing import Literal

from pydantic import BaseModel, Field

from analysis.documents import Document, Flag, ShortText
from worksheets.importing.comparing import Difference, OnConflict
from worksheets.importing.reading import Choices, Layout
from worksheets.records import Id


class Order(Document):
    """`worksheet` is the one to update. With `origin` it is the one that the file came from, if there is one."""

    name: ShortText = ""
    choices: Choices = Choices()
    dry_run: Flag = False
    worksheet: Id | Literal["origin"] | None = None
    conflicts: OnConflict = "refuse"
    delete_missing: Flag = False
    expected: ShortText = ""


class Update(BaseModel):
    added: int
    changed: int
    deleted: int
    missing: int = Field(description="Exported rows that are not in the file.")
    conflicts: int
    difference_count: int
    differences: list[Difference] = Field(description="The first of them, conflicts first.")
    token: str = Field(description="Send it as `expected`, and the update is refused if it would now do otherwise.")


class Source(BaseModel):
    id: int
    name: str


class SampleRow(BaseModel):
    line: int
    component: str
    failure_mode: str
    cause: str
    ratings: list[float | None]
    expert_ratings: int


class Findings(BaseModel):
    problems: list[str] = Field(description="Why the file cannot be imported as it is. Only a dry run has any.")
    layout: Layout
    name: str = ""
    rows: int = 0
    rated_rows: int = 0
    actions: int = 0
    experts: list[str] = []
    scale: tuple[int, int] | None = None
    uses_detection: bool = True
    header_fields: dict[str, str] = {}
    warnings: list[str] = []
    sample: list[SampleRow] = []
    export_of: Source | None = Field(None, description="The worksheet that the file can update.")
    update: Update | None = None
    worksheet_id: int | None = None
    change_set: int | None = Field(None, description="The id by which the import is undone. Null if nothing changed.")
