"""The conventions of our own CSV and XLSX export, shared by its writer and its reader."""

import re
from collections.abc import Sequence

from analysis.ranking.scale import FACTORS, Factor, Scale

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
RESULT_PREFIX = "Result: "
PATH_SEPARATOR = " › "
_GUARDED_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def rating_label(factor: Factor, scale: Scale) -> str:
    return f"{factor.capitalize()} ({scale.minimum}-{scale.maximum})"


def fixed_labels(scale: Scale, uses_detection: bool = True) -> list[str]:
    """The start of the header. Custom columns follow, then those whose labels start with `RESULT_PREFIX`."""
    factors = FACTORS if uses_detection else FACTORS[:2]
    return [*TEXT_LABELS.values(), *(rating_label(factor, scale) for factor in factors)]


def fixed_meanings(header: Sequence[object]) -> list[str]:
    """What the leading columns of our export hold. Empty for any other header."""
    if list(header[: len(TEXT_LABELS)]) != list(TEXT_LABELS.values()):
        return []
    factors: list[str] = []
    for factor, label in zip(FACTORS, header[len(TEXT_LABELS) :], strict=False):
        if not re.fullmatch(rf"{factor.capitalize()} \([01]-\d+\)", str(label)):
            break
        factors.append(factor)
    return [*TEXT_LABELS, *factors] if len(factors) >= 2 else []


def guard(text: str) -> str:
    """Text for a CSV cell, marked so that no spreadsheet runs it as a formula."""
    return f"'{text}" if text.startswith(_GUARDED_STARTS) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and text[1:].startswith(_GUARDED_STARTS) else text
