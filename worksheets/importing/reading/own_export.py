"""The conventions of our own CSV and XLSX export, shared by its writer and its reader.

One table holds everything, so that a row keeps its experts' ratings and its actions when it is sorted or copied.
"""

import json
import re
from collections.abc import Iterable, Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from analysis.documents import Document, Integer, Name, ShortText, Text, decode_json, parse
from analysis.ranking.document import Weight
from analysis.ranking.scale import FACTORS, Factor, Scale
from analysis.ranking.settings import MAX_EXPERTS, RankingSettings

TEXT_LABELS = {
    "reference": "Reference",
    "component": "Component",
    "function": "Function",
    "failure_mode": "Failure mode",
    "effects": "Effects",
    "cause": "Cause",
    "prevention_controls": "Prevention controls",
    "detection_controls": "Detection controls",
    "recommended_action": "Recommended action",
}
# These stand in an export only where some row has a value.
EXTRA_LABELS = {
    "external_id": "External id",
    "mission_phase": "Mission phase",
    "local_effect": "Local effect",
    "next_higher_effect": "Next higher effect",
    "compensating_provisions": "Compensating provisions",
    "severity_category": "Severity category",
    "failure_rate": "Failure rate (per hour)",
    "rate_source": "Failure rate source",
    "mode_ratio": "Failure mode ratio",
    "effect_probability": "Failure effect probability",
    "operating_time": "Operating time (hours)",
    "remarks": "Remarks",
}
ACTION_LABELS: dict[str, str] = {
    "description": "Description",
    "owner": "Owner",
    "due": "Due",
    "status": "Status",
    "taken": "Action taken",
    "completed": "Completed",
    "severity": "Severity after",
    "occurrence": "Occurrence after",
    "detection": "Detection after",
    "external_id": "External id",
    "id": "Id",
}
RESULT_PREFIX = "Result: "
ROW_ID_LABEL = f"{RESULT_PREFIX}Row id"
POOLED_LABEL = f"{RESULT_PREFIX}Pooled from experts"
UNUSED_DETECTION_LABEL = "Detection (not in use)"
PATH_SEPARATOR = " › "
_DATA_PREFIX = f"{RESULT_PREFIX}Worksheet data "
_CUSTOM_PREFIX = "Custom: "
_PIECE = 30_000
_GUARDED_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_RATING = re.compile(r"(Severity|Occurrence|Detection) \([01]-\d+\)")
_EXPERT = re.compile(r"Expert: (.+): (severity|occurrence|detection)(?: (confidence|triple))?", re.DOTALL)
_ACTION = re.compile(r"Action ([1-9]\d{0,2}): (.+)")
_PLAIN_MEANINGS = {label: name for name, label in (TEXT_LABELS | EXTRA_LABELS).items()} | {
    ROW_ID_LABEL: "row_id",
    POOLED_LABEL: "pooled",
    UNUSED_DETECTION_LABEL: "unused_detection",
}
_ACTION_MEANINGS = {label: f"action_{name}" for name, label in ACTION_LABELS.items()}


class Origin(Document):
    """Which worksheet was exported, and after which change set. `created` tells apart the ids of two servers."""

    worksheet: Annotated[Integer, Field(ge=1, le=2**53)]
    created: ShortText
    change: Annotated[Integer, Field(ge=0, le=2**53)]


class WorksheetData(Document):
    """What belongs to no row."""

    origin: Origin | None = None
    name: ShortText = ""
    description: Text = ""
    header_fields: dict[Name, Text] = {}
    experts: Annotated[dict[Name, Weight], Field(max_length=MAX_EXPERTS)] = {}
    settings: RankingSettings


class OwnColumn(NamedTuple):
    meaning: str
    expert: str = ""
    factor: str = ""
    action: int = 0


def rating_label(factor: Factor, scale: Scale) -> str:
    return f"{factor.capitalize()} ({scale.minimum}-{scale.maximum})"


def expert_label(name: str, factor: Factor, detail: str = "") -> str:
    return f"Expert: {name}: {factor} {detail}".rstrip()


def action_label(number: int, name: str) -> str:
    return f"Action {number}: {ACTION_LABELS[name]}"


def custom_label(name: str) -> str:
    """Marked where it could be taken for one of our own."""
    return name if own_column(name).meaning == "custom" and custom_name(name) == name else _CUSTOM_PREFIX + name


def custom_name(label: str) -> str:
    return label.removeprefix(_CUSTOM_PREFIX)


def own_column(label: str) -> OwnColumn:
    if label in _PLAIN_MEANINGS:
        return OwnColumn(_PLAIN_MEANINGS[label])
    if label.startswith(RESULT_PREFIX):
        return OwnColumn("worksheet_data" if label.startswith(_DATA_PREFIX) else "ignored")
    if match := _RATING.fullmatch(label):
        return OwnColumn(match[1].lower())
    if match := _EXPERT.fullmatch(label):
        return OwnColumn(match[3] or match[2], match[1], match[2])
    if (match := _ACTION.fullmatch(label)) and match[2] in _ACTION_MEANINGS:
        return OwnColumn(_ACTION_MEANINGS[match[2]], action=int(match[1]))
    return OwnColumn("custom")


def data_labels(data: WorksheetData) -> list[str]:
    """It stands in the header, the one row that is never sorted, filtered out or deleted."""
    text = json.dumps(data.model_dump(mode="json"), separators=(",", ":")).replace(" ", r"\u0020")
    return [_DATA_PREFIX + text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]


def read_data(header: Sequence[str]) -> WorksheetData | None:
    text = "".join(label.removeprefix(_DATA_PREFIX) for label in header if label.startswith(_DATA_PREFIX))
    return parse(WorksheetData, decode_json(text.encode())) if text else None


def fixed_labels(scale: Scale, uses_detection: bool = True) -> list[str]:
    """The start of the header."""
    factors = FACTORS if uses_detection else FACTORS[:2]
    return [*TEXT_LABELS.values(), *(rating_label(factor, scale) for factor in factors)]


def is_own_header(header: Sequence[str]) -> bool:
    """With its worksheet data it is ours however its columns were rearranged. Otherwise it must start as ours do."""
    if any(label.startswith(_DATA_PREFIX) for label in header):
        return True
    start = [*TEXT_LABELS, *FACTORS[:2]]
    return [own_column(label) for label in header[: len(start)]] == [OwnColumn(meaning) for meaning in start]


def guard(text: str) -> str:
    """Text for a CSV cell, marked so that no spreadsheet runs it as a formula."""
    return f"'{text}" if text.startswith(_GUARDED_STARTS) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(_GUARDED_STARTS) else text


def path_text(names: Iterable[str]) -> str:
    """A name's own › is doubled, so that it cannot be taken for the separator."""
    return PATH_SEPARATOR.join(name.replace("›", "››") for name in names)


def path_names(text: str) -> list[str]:
    return [name.replace("››", "›") for name in text.split(PATH_SEPARATOR)]
