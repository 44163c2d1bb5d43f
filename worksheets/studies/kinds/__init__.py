"""The table of study kinds. Nothing in this package imports Django."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from analysis.documents import invalid, parse, quoted
from analysis.study import StudyDocument

if TYPE_CHECKING:
    from worksheets.studies.kinds.kind import StudyKind

# Each is a module here with a `KIND`, imported on demand so that a command loads only the kind it runs.
KIND_NAMES = ("cbm", "fault_tree", "inference", "network", "ranking")
KIND_OF_FILE_TYPE = {"xml": "fault_tree"}


def kind_named(name: object) -> "StudyKind[Any]":
    if not isinstance(name, str) or name not in KIND_NAMES:
        raise invalid(f"{quoted(name)} is not allowed: give one of {', '.join(KIND_NAMES)}.", "kind")
    kind: StudyKind[Any] = import_module(f"{__name__}.{name}").KIND
    return kind


def kind_of(document: object) -> "StudyKind[Any]":
    if not isinstance(document, Mapping):
        raise invalid(f"A study document is an object with a kind, not {quoted(document)}.")
    if "kind" not in document:
        raise invalid(f"This is required: give one of {', '.join(KIND_NAMES)}.", "kind")
    return kind_named(document["kind"])


def parse_study(document: object) -> StudyDocument:
    parsed: StudyDocument = parse(kind_of(document).document, document)
    return parsed
