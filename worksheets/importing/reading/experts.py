"""One set of rating columns for each expert."""

import re
from collections import defaultdict

from analysis.documents import MAX_NAME_LENGTH
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.vocabulary import RANGE, wording


def name_experts(candidates: list[Column]) -> list[str]:
    """Mark the rating columns that belong to experts, and give the experts' names."""
    sets: dict[str, list[Column]] = defaultdict(list)
    for column in candidates:
        if not column.says("before", "agreed") and (name := _name(column)):
            sets[name].append(column)
    panel = {name: columns for name, columns in sets.items() if _is_one_set(columns)}
    is_said = any(column.says("expert") for columns in panel.values() for column in columns)
    # Two sets that are only numbered are more often before and after an action.
    if len(panel) < (1 if is_said else 3 if all(map(str.isdigit, panel)) else 2):
        return []
    for name, columns in panel.items():
        for column in columns:
            column.meaning, column.expert = column.factor, f"Expert {name}" if name.isdigit() else name
    return [columns[0].expert for columns in panel.values()]


def _is_one_set(columns: list[Column]) -> bool:
    factors = [column.factor for column in columns]
    return len(set(factors)) == len(factors) > 1


def _name(column: Column) -> str:
    """What is left of a heading without the factor."""
    group, label = column.heading.group, column.heading.label
    for part, other in ((group, label), (label, group)):
        if wording(other).is_label and _is_name(part) and not _is_name(other):
            return part[:MAX_NAME_LENGTH].strip()
    words = wording(label)
    if words.expert:
        return words.expert if words.expert.isdigit() else f"Expert {words.expert.upper()}"
    pieces = re.findall(r"\d+|[^\W\d_]+", RANGE.sub(" ", label))
    name = " ".join(piece for piece in pieces if _is_name(piece))
    return re.sub(r"(?<=^\w) (?=\d+$)", "", name)[:MAX_NAME_LENGTH].strip()


def _is_name(text: str) -> bool:
    words = wording(text)
    # A name may be a word of the vocabulary too, as Max is.
    return words.concepts.isdisjoint((*FACTORS, "rpn")) and bool(words.unknown or words.concepts - {"filler", "scale"})
