"""A worksheet's rows as cells of text, and typed text as the value that it stands for."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from analysis.documents import InvalidInput, invalid, parse, quoted
from analysis.ranking.scale import FACTORS
from worksheets.assets.models import ComponentValues
from worksheets.assets.tree import MAX_DEPTH, Path, Tree
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.rows.models import TEXT_FIELDS, FailureModeValues
from worksheets.sheets.models import Worksheet
from worksheets.typed_numbers import number_text, typed_number

CUSTOM = "custom:"


@dataclass(frozen=True)
class Column:
    key: str
    name: str
    kind: Literal["component", "text", "custom", "rating"]


class Cells:
    def __init__(self, worksheet: Worksheet) -> None:
        self.worksheet = worksheet
        self.settings = worksheet.ranking_settings()
        columns = [
            Column("component", "Component", "component"),
            *(Column(field, field.replace("_", " ").capitalize(), "text") for field in ("reference", *TEXT_FIELDS)),
            *(Column(CUSTOM + name, name, "custom") for name in worksheet.custom_columns),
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
        if column.kind == "component":
            return self.labels.get(values["component"], "")
        if column.kind == "custom":
            return str(values["custom"].get(column.name, ""))
        return number_text(values[column.key]) if column.kind == "rating" else values[column.key]

    def read(self, column: Column, text: str) -> Any:
        """A rating, a component's path or the text itself. Raises `InvalidInput`."""
        if column.kind == "component":
            return self._path(text)
        if factor := next((factor for factor in FACTORS if factor == column.key), None):
            return self.settings.scale.rating(factor, typed_number(text)) if text.strip() else None
        value = {"custom": {column.name: text}} if column.kind == "custom" else {column.key: text}
        parse(FailureModeValues, {"worksheet": self.worksheet.pk, "failure_mode": ""} | value)
        return text

    def says_the_same(self, column: Column, typed: str, stored: str) -> bool:
        """Whether the two differ in spelling at most, as "7,50" and "7.5" do."""
        try:
            return typed == stored or self.read(column, typed) == self.read(column, stored)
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
