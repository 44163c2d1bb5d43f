"""What a kind of study supplies. The pages, jobs, reports, API and command line are shared."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from analysis.study import Result, StudyDocument
from worksheets.reports.pdf.blocks import Block

DocumentT = TypeVar("DocumentT", bound=StudyDocument)
Sheet = tuple[Sequence[str], Iterable[Sequence[str | float | None]]]


@dataclass(frozen=True, kw_only=True)
class Links(Generic[DocumentT]):
    """Which parts of a study can be linked to the project's records, and what a result says of each."""

    target: Literal["failure_mode", "component"]
    # What a part is called, such as "event". Empty if only the whole study is linked, as the part "".
    part_noun: str
    parts: Callable[[DocumentT], Sequence[str]]
    findings: Callable[[DocumentT, Result], Mapping[str, str]]
    # All that a draft says of each part but its name, as JSON data, by which a renamed part is known again.
    traits: Callable[[dict[str, Any]], Mapping[str, Any]] | None = None


@dataclass(frozen=True, kw_only=True)
class FileFormat(Generic[DocumentT]):
    """A format besides JSON. `read` takes the content, any choice among its models and any mission time."""

    title: str
    read: Callable[[bytes, str | None, float | None], dict[str, Any]]
    write: Callable[[DocumentT], bytes]


@dataclass(frozen=True, kw_only=True)
class StudyKind(Generic[DocumentT]):
    title: str
    summary: str
    manual: str = "studies.md"  # Its page under docs/.
    document: type[DocumentT]
    result: Any  # A TypedDict, for the OpenAPI document.
    # The result for a reader: on its page, in the PDF and in the terminal.
    blocks: Callable[[DocumentT, Result], Sequence[Block]]
    # The result as a header and rows of unrounded numbers, for the CSV file.
    sheet: Callable[[DocumentT, Result], Sheet]
    # What a new study starts from, and the static path of its editor. A kind with neither is uploaded only.
    starter: Callable[[], dict[str, Any]] | None = None
    editor: str | None = None
    stylesheet: str | None = None  # A static path, for its editor and results.
    # Answers the editor's questions about a draft, which may be invalid: (document, question) to JSON data.
    preview: Callable[[Any, Any], Any] | None = None
    # Two labelled runs laid over each other.
    comparison: Callable[[Sequence[tuple[str, DocumentT, Result]]], Sequence[Block]] | None = None
    links: Links[DocumentT] | None = None
    # By extension. `KIND_OF_FILE_TYPE` leads a file to its kind.
    file_formats: Mapping[str, FileFormat[DocumentT]] = field(default_factory=dict)
