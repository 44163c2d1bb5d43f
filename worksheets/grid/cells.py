"""A worksheet's rows as cells of text, and typed text as the value that it stands for."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from analysis.documents import InvalidInput, invalid, parse, quoted
from analysis.ranking.criticality import CATEGORIES
from analysis.ranking.scale import FACTORS
from worksheets.assets.models import ComponentValues
from worksheets.assets.tree import MAX_DEPTH, Path, Tree
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.rows.models import MIL_FIELDS, MIL_NUMBER_FIELDS, TEXT_FIELDS, FailureModeValues
from worksheets.sheets.models import Worksheet
from worksheets.typed_numbers import number_text, typed_figure, typed_number

CUSTOM = "custom:"
Kind = Literal["component", "text", "custom", "rating", "figure", "category"]
_NAMES = {
    "failure_rate": "Failure rate λp (/h)",
    "mode_ratio": "Mode ratio α",
    "effect_probability": "Effect probability β",
    "operating_time": "Operating time t (h)",
}
_CATEGORY_SPELLINGS = {"": ""} | {
    spelling.casefold(): category
    for number, (category, name) in enumerate(CATEGORIES.items(), 1)
    for spelling in (category, name, str(number))
}


@dataclass(frozen=True)
class Column:
    key: str
    name: str
    kind: Kind
    military: bool = False

    @property
    def field(self) -> str:
        return "custom" if self.kind == "custom" else self.key


def _column(field: str) -> Column:
    kind: Kind = "figure" if field in MIL_NUMBER_FIELDS else "category" if field == "severity_category" else "text"
    return Column(field, _NAMES.get(field, field.replace("_", " ").capitalize()), kind, field in MIL_FIELDS)


class Cells:
    def __init__(self, worksheet: Worksheet) -> None:
        self.worksheet = worksheet
        self.settings = worksheet.ranking_settings()
        columns = [
            Column("component", "Component", "component"),
            *map(_column, ("reference", *TEXT_FIELDS)),
            *(Column(CUSTOM + name, name, "custom") for name in worksheet.custom_columns),
            *map(_column, MIL_FIELDS),
            *(Column(factor, factor.capitalize(), "rating") for factor in self.settings.factors),
        ]
        self.columns = {column.key: column for column in columns}

    @cached_property
    def tree(self) -> Tree:
        return Tree(self.worksheet.project_id)

    @cached_property
    def labels(self) -> dict[int, str]:
        return {key: self.tree.label(key) for key in self.tree.names}

    @cached_property
    def _labelled(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for key, label in self.labels.items():
            found[label].append(key)
        return dict(found)

    def text(self, values: Mapping[str, Any], column: Column) -> str:
        return self.texts([values[column.field]], column)[0]

    def texts(self, stored: Sequence[Any], column: Column) -> Sequence[str]:
        """`stored` has the value of the column's field in each of some rows."""
        if column.kind == "custom":
            return [custom.get(column.name, "") for custom in stored]
        if column.kind in ("text", "category"):
            return stored
        spelt = {value: self._spelt(value, column) for value in set(stored)}
        return [spelt[value] for value in stored]

    def _spelt(self, value: Any, column: Column) -> str:
        return self.tree.label(value) if column.kind == "component" and value else number_text(value)

    def read(self, column: Column, text: str) -> Any:
        """A number, a category, a component's path or the text itself. Raises `InvalidInput`."""
        if column.kind == "component":
            return self._path(text)
        if factor := next((factor for factor in FACTORS if factor == column.key), None):
            return self.settings.scale.rating(factor, typed_number(text)) if text.strip() else None
        value: Any = text
        if column.kind == "figure":
            value = typed_figure(text) if text.strip() else None
        elif column.kind == "category" and (value := _CATEGORY_SPELLINGS.get(text.strip().casefold())) is None:
            raise invalid(f"{quoted(text)} is not a severity category: give I, II, III or IV.")
        given = {column.field: {column.name: value} if column.kind == "custom" else value}
        parse(FailureModeValues, {"worksheet": self.worksheet.pk, "failure_mode": ""} | given)
        return value

    def says_the_same(self, column: Column, typed: str, stored: str) -> bool:
        """Whether the two differ in spelling at most, as "7,50" and "7.5" do."""
        if typed == stored or column.kind in ("text", "custom"):
            return typed == stored
        try:
            return bool(self.read(column, typed) == self.read(column, stored))
        except InvalidInput:
            return False

    def _path(self, text: str) -> Path:
        # An existing component comes first, because its name may hold a ">" of its own.
        if known := self._labelled.get(text.strip()):
            path = self.tree.path(known[0])
        else:
            path = tuple(filter(None, map(str.strip, re.split("[›>]", text))))
        if len(path) > MAX_DEPTH:
            raise invalid(f"{quoted(text)} is too deep: a component's path may have {MAX_DEPTH} levels.")
        for depth, name in enumerate(path, 1):
            parse(ComponentValues, {"project": self.worksheet.project_id, "name": name})
            if len(self._labelled.get(label := PATH_SEPARATOR.join(path[:depth]), ())) > 1:
                raise invalid(f"Two components are at {quoted(label)}. Rename one.")
        return path
