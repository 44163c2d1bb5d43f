"""What a person can choose about a report. The page, the API and a job's input all use this one class."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, get_args

from pydantic import Field

from analysis.documents import Document, Flag, Integer, ShortText, Text, invalid, parse, quoted
from analysis.ranking.settings import METHODS, Method, Strategy
from worksheets.reports.paper import PaperName

FileType = Literal["csv", "xlsx", "pdf"]
FormName = Literal["classic", "aiag-vda", "mil-std-1629a"]
Shown = Literal["all", "severe", "disputed", "unrated", "open-actions", "overdue"]
SHOWN: dict[Shown, str] = {
    "all": "All rows",
    "severe": "Rows of high severity",
    "disputed": "Rows on which the methods disagree",
    "unrated": "Unrated rows",
    "open-actions": "Rows with an unfinished action",
    "overdue": "Rows with an overdue action",
}
CUSTOM = "custom"
CUSTOM_PREFIX = f"{CUSTOM}:"
LISTS = ("columns", "methods", "strategy", "priority")
MAX_TOP = 1_000_000


class ReportOptions(Document):
    type: FileType = "csv"
    form: FormName | None = Field(None, description="Classic, unless `type` is all that is given for an XLSX.")
    columns: Annotated[list[Annotated[str, Field(max_length=300)]], Field(max_length=300)] | None = Field(
        None, description="Those of the form's optional columns to show. All by default."
    )
    methods: Annotated[list[Method], Field(max_length=9)] = Field(list(METHODS), description="Whose scores to show.")
    revision: Annotated[Integer, Field(ge=1, le=MAX_TOP)] | None = Field(
        None, description="The number of a frozen revision, in place of the worksheet as it is now."
    )
    paper: PaperName = "a4"
    logo: Flag = Field(True, description="Whether to show the project's logo, if it has one.")
    component: Text = Field("", description="Only this component and its parts: its names from the top, joined by ›.")
    strategy: Annotated[list[Strategy], Field(max_length=15)] = Field([], description="Only rows with one of these.")
    priority: Annotated[list[Literal["H", "M", "L"]], Field(max_length=9)] = Field(
        [], description="Only rows with one of these Action Priorities."
    )
    show: Shown = "all"
    text: ShortText = Field("", description="Only rows that contain this text, in any case.")
    top: Annotated[Integer, Field(ge=1, le=MAX_TOP)] | None = Field(
        None, description="Only rows of this rank or above."
    )

    @property
    def filters(self) -> bool:
        return any([self.component, self.strategy, self.priority, self.show != "all", self.text.strip(), self.top])

    @property
    def is_plain(self) -> bool:
        """Whether this asks for the re-importable table, which has no form and no choices."""
        plain = ReportOptions(type=self.type, revision=self.revision)
        return self.type != "pdf" and self.model_dump() == plain.model_dump()


def read_options(data: Mapping[str, Any]) -> ReportOptions:
    if (file_type := data.get("type", "csv")) not in get_args(FileType):
        raise invalid(f"{quoted(file_type)} is not allowed: give one of {', '.join(get_args(FileType))}.", "type")
    options = parse(ReportOptions, data)
    if options.type == "csv" and not options.is_plain:
        raise invalid("A CSV always holds the whole worksheet. For a form or a filter, give xlsx or pdf.", "type")
    return options


def query_options(query: Mapping[str, Sequence[str]]) -> ReportOptions:
    """From an address. A list is repeated or separated by commas, but a custom column's name stands alone."""
    data: dict[str, Any] = {}
    for name, texts in query.items():
        if name in LISTS:
            split = ([text] if text.startswith(CUSTOM_PREFIX) else text.split(",") for text in texts)
            data[name] = [each.strip() for items in split for each in items if each.strip()]
        elif len(texts) > 1:
            raise invalid("This is given more than once. Keep one.", name)
        elif name == "logo":
            data[name] = {"true": True, "false": False}.get(texts[0], texts[0])
        else:
            is_number = name in ("top", "revision") and texts[0].isdecimal() and len(texts[0]) < 19
            data[name] = int(texts[0]) if is_number else texts[0]
    return read_options(data)
