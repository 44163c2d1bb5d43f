"""From a record's cells to the fields of a failure mode."""

from collections import defaultdict
from typing import Any

from analysis.documents import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from worksheets.importing.reading import own_export
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.field_columns import FieldColumn, as_typed
from worksheets.importing.reading.grid import Grid, cell_at, one_line
from worksheets.importing.reading.limits import MAX_COMPONENT_DEPTH
from worksheets.importing.reading.ratings import Ratings
from worksheets.importing.reading.records import Record
from worksheets.importing.reading.results import RowReading

NAMES = ("reference", "component")
_ROUNDED_BY_A_SPREADSHEET = 1e-6


def action_field(meaning: str) -> str:
    return meaning if meaning == "action_taken" else meaning.removeprefix("action_")


def overlong_names(records: list[Record], column: Column) -> list[Record]:
    """The records whose reference or component must be shortened."""
    return [
        record
        for record in records
        if len(text := record.cells.get(column.index, "")) > MAX_NAME_LENGTH
        and max(map(len, own_export.path_names(text) if column.meaning == "component" else [text])) > MAX_NAME_LENGTH
    ]


class RowBuilder:
    def __init__(
        self,
        grid: Grid,
        columns: list[Column],
        ratings: Ratings,
        fields: list[FieldColumn],
        custom: dict[int, str],
        is_ours: bool,
    ) -> None:
        self._fields = fields
        self._grid, self._ratings, self._custom, self._is_ours = grid, ratings, custom, is_ours
        self._texts: dict[str, list[Column]] = defaultdict(list)
        for column in columns:
            if column.meaning in own_export.TEXT_LABELS:
                self._texts[column.meaning].append(column)
        self._components = self._texts.pop("component", [])

    def build(self, position: int, record: Record) -> RowReading:
        cells = self._cleaned(record)
        fields: dict[str, Any] = {name: _joined(cells, columns) for name, columns in self._texts.items()}
        for name, text in fields.items():
            if len(text) > MAX_TEXT_LENGTH:
                place = cell_at(record.row, self._texts[name][0].index)
                raise self._grid.refusal(place, f"the {name} may hold at most {MAX_TEXT_LENGTH:,} characters.")
        fields["reference"] = fields.get("reference", "")[:MAX_NAME_LENGTH]
        experts = []
        for column in self._ratings.columns:
            if (rating := self._ratings.rating(column, position)) is None:
                continue
            if column.column.expert:
                experts.append((column.column.expert, column.factor, rating))
            else:
                fields[column.factor] = rating
        custom = {label: cells[index] for index, label in self._custom.items() if index in cells}
        if self._fields:
            self._add_further(record.row, fields)
        return RowReading(record.row + 1, self._path(record, cells), expert_ratings=experts, custom=custom, **fields)

    def _cleaned(self, record: Record) -> dict[int, str]:
        return {at: as_typed(text, self._grid, self._is_ours) for at, text in record.cells.items()}

    def _add_further(self, row: int, fields: dict[str, Any]) -> None:
        further: dict[str, Any] = {}
        actions: dict[int, dict[str, Any]] = defaultdict(dict)
        details: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
        for field in self._fields:
            if (value := field.values.get(row)) is None:
                continue
            column, meaning = field.column, field.column.meaning or ""
            if column.expert:
                details[column.expert, column.factor or ""][meaning] = value
            elif meaning.startswith("action_"):
                actions[column.action][action_field(meaning)] = value
            else:
                further[meaning] = value
        # A pooled rating is a result. Only if someone has typed over it does it become an agreed one.
        for factor, pooled in further.pop("pooled", {}).items():
            if abs(fields.get(factor, pooled) - pooled) < _ROUNDED_BY_A_SPREADSHEET:
                fields.pop(factor, None)
        if "unused_detection" in further:
            fields["detection"] = further.pop("unused_detection")
        for action in () if self._is_ours else actions.values():
            action.setdefault("description", fields.get("recommended_action", ""))
            action.setdefault("status", "done" if "completed" in action else "open")
        # An id alone is left where someone has cleared an action's cells.
        kept = [action for action in actions.values() if action.keys() != {"id"}]
        fields.update(
            row_id=further.pop("row_id", None), further=further, action_values=kept, expert_details=dict(details)
        )

    def _path(self, record: Record, cells: dict[int, str]) -> tuple[str, ...]:
        texts = [record.section, *(cells.get(column.index, "") for column in self._components)]
        names = (name for text in texts if text for name in own_export.path_names(text))
        cleaned = ((name if self._is_ours else one_line(name))[:MAX_NAME_LENGTH].strip() for name in names)
        path = tuple(filter(None, cleaned))
        if len(path) > MAX_COMPONENT_DEPTH:
            message = f"components may be nested at most {MAX_COMPONENT_DEPTH} deep."
            raise self._grid.refusal(f"row {record.row + 1}", message)
        return path


def _joined(cells: dict[int, str], columns: list[Column]) -> str:
    if len(columns) == 1:
        return cells.get(columns[0].index, "")
    filled = (column for column in columns if column.index in cells)
    return "\n".join(f"{column.heading.label or column.letter}: {cells[column.index]}" for column in filled)
