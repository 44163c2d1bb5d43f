"""A row in one shape, whether it is in a file, in the worksheet now, or as it was when exported.

A state has the row's fields, `custom`, `ratings` by expert's name and factor, and `actions` by id.
"""

import math
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from analysis.ranking.scale import FACTORS
from worksheets.actions.models import ActionValues
from worksheets.assets.tree import MAX_DEPTH
from worksheets.history.models import Change
from worksheets.importing.reading import RowReading, SheetReading
from worksheets.importing.reading.own_export import EXTRA_LABELS, path_text
from worksheets.importing.reading.rows import action_field
from worksheets.importing.services import BASIC_FIELDS
from worksheets.models import Action, Component, Expert, ExpertRating, FailureMode, Worksheet
from worksheets.records import Record

State = dict[str, Any]
_Table = dict[int, dict[str, Any]]
_ACTION_DEFAULTS = ActionValues(failure_mode=1).model_dump(mode="json", exclude={"failure_mode"})
_RATING_DEFAULTS = {"confidence": 1, "triple": None}
_NO_ROW = FailureMode()


@dataclass(frozen=True)
class States:
    """`experts` has the ids of today's panel, under the names that the export has for them."""

    now: dict[int, State]
    exported: dict[int, State]
    experts: dict[str, int]


def stored_states(worksheet: Worksheet, change: int) -> States:
    """The history gives the past, so the file needs to carry only the number of its change set."""
    sources: list[QuerySet[Any]] = [
        worksheet.failure_modes.all(),
        ExpertRating.objects.filter(expert__worksheet=worksheet),
        worksheet.actions.all(),
        Component.objects.filter(project=worksheet.project_id),
        worksheet.experts.all(),
    ]
    now = {source.model: {record.pk: record.values() for record in source.iterator()} for source in sources}
    then = {model: _rolled_back(model, table, worksheet, change) for model, table in now.items()}
    names = {key: values["name"] for key, values in then[Expert].items()}
    for key, values in now[Expert].items():
        is_reused = values["name"] in names.values()
        names.setdefault(key, f"{values['name']} ({key})" if is_reused else values["name"])
    return States(_states(now, names), _states(then, names), {names[key]: key for key in now[Expert]})


def _rolled_back(model: type[Record], table: _Table, worksheet: Worksheet, change: int) -> _Table:
    later = Change.objects.filter(
        change_set__project=worksheet.project_id,
        change_set__number__gt=change,
        kind=model.kind(),
        worksheet_id=None if model is Component else worksheet.pk,
    )
    past = dict(table)
    for key, old in later.order_by("-id").values_list("record_id", "old").iterator():
        if old is None:
            past.pop(key, None)
        else:
            past[key] = past.get(key, {}) | old
    return past


def _states(tables: dict[Any, _Table], names: dict[int, str]) -> dict[int, State]:
    paths = {key: _path(key, tables[Component]) for key in {row["component"] for row in tables[FailureMode].values()}}
    states: dict[int, State] = {
        key: {name: row[name] for name in (*BASIC_FIELDS, *EXTRA_LABELS, "custom")}
        | {"component": paths[row["component"]], "ratings": {}, "actions": {}}
        for key, row in tables[FailureMode].items()
    }
    for rating in tables[ExpertRating].values():
        values = {name: rating[name] for name in ("rating", *_RATING_DEFAULTS)}
        states[rating["failure_mode"]]["ratings"][rating_key(names[rating["expert"]], rating["factor"])] = values
    for key, action in tables[Action].items():
        states[action["failure_mode"]]["actions"][str(key)] = {name: action[name] for name in _ACTION_DEFAULTS}
    return states


def _path(key: int | None, components: _Table) -> str:
    names: list[str] = []
    while key is not None and len(names) <= MAX_DEPTH:
        names.append(components[key]["name"])
        key = components[key]["parent"]
    return path_text(reversed(names))


def rating_key(expert: str, factor: str) -> str:
    return f"{expert}: {factor}"


class FileStates:
    """A column that is not in the file changes nothing."""

    def __init__(self, reading: SheetReading) -> None:
        self._custom = reading.custom_columns
        plain = {column.meaning.removeprefix("unused_") for column in reading.columns if not column.expert}
        self._fields = [name for name in ("component", *BASIC_FIELDS, *EXTRA_LABELS) if name in plain]
        self._rated = {rating_key(c.expert, c.meaning) for c in reading.columns if c.expert and c.meaning in FACTORS}
        self._details = {(c.expert, c.meaning) for c in reading.columns if c.expert}
        actions = [column for column in reading.columns if column.meaning.startswith("action_")]
        self._action_fields = {action_field(column.meaning) for column in actions}
        self._action_slots = len({column.action for column in actions if column.meaning == "action_id"})

    def state(self, row: RowReading, exported: State) -> State:
        state = dict(exported)
        for name in self._fields:
            if name in EXTRA_LABELS:
                state[name] = row.further.get(name, getattr(_NO_ROW, name))
            else:
                state[name] = path_text(row.component) if name == "component" else getattr(row, name)
        state["custom"] = {name: text for name, text in exported["custom"].items() if name not in self._custom}
        state["custom"] |= row.custom
        state["ratings"] = self._ratings(row, exported["ratings"])
        state["actions"] = self._actions(row, exported["actions"])
        result: State = _as_exported(state, exported)
        return result

    def _ratings(self, row: RowReading, exported: State) -> State:
        ratings = {key: values for key, values in exported.items() if key not in self._rated}
        for name, factor, rating in row.expert_ratings:
            blanks = {detail: blank for detail, blank in _RATING_DEFAULTS.items() if (name, detail) in self._details}
            before = exported.get(rating_key(name, factor), _RATING_DEFAULTS) | blanks
            ratings[rating_key(name, factor)] = before | {"rating": rating} | row.expert_details.get((name, factor), {})
        return ratings

    def _actions(self, row: RowReading, exported: State) -> State:
        # Without an id column for each of them, a missing action may only have lost its columns.
        actions = {} if self._action_slots >= len(exported) else dict(exported)
        blanks = {name: blank for name, blank in _ACTION_DEFAULTS.items() if name in self._action_fields}
        seen = set()
        for number, action in enumerate(row.action_values, 1):
            key = str(action.get("id"))
            key = key if key in exported and key not in seen else f"new {number}"
            seen.add(key)
            given = {name: value for name, value in action.items() if name != "id"}
            actions[key] = exported.get(key, _ACTION_DEFAULTS) | blanks | given
        return actions


def _as_exported(value: Any, exported: Any) -> Any:
    """The exported value wherever a spreadsheet has only rounded a number or respelt a line break."""
    if value == exported:
        return exported
    if isinstance(value, dict) and isinstance(exported, dict):
        return {key: _as_exported(each, exported.get(key)) for key, each in value.items()}
    if isinstance(value, int | float) and isinstance(exported, int | float):
        return exported if math.isclose(value, exported, rel_tol=1e-8) else value
    if isinstance(value, str) and isinstance(exported, str):
        return exported if value.splitlines() == exported.splitlines() else value
    return value
