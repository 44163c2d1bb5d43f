"""What an edited export would change in its worksheet. Only what was edited in the file counts as a change."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from analysis.documents import invalid, quoted
from analysis.ranking.scale import Scale
from worksheets.history.merging import merge_values, place_in_words
from worksheets.importing.reading import RowReading, SheetReading
from worksheets.importing.states import FileStates, State, States, stored_states
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet

OnConflict = Literal["refuse", "keep", "replace"]


@dataclass(frozen=True)
class Difference:
    """`conflict`: the worksheet's value has changed since the export too."""

    line: int | None
    failure_mode: str
    field: str
    in_worksheet: str
    in_file: str
    conflict: bool = False


@dataclass
class Comparison:
    worksheet: Worksheet
    states: States
    added: list[RowReading] = field(default_factory=list)
    # The line of the file, and the state that the row will have, by the row's id.
    changed: dict[int, tuple[int, State]] = field(default_factory=dict)
    deleted: list[int] = field(default_factory=list)
    missing: int = 0
    differences: list[Difference] = field(default_factory=list)

    @property
    def conflicts(self) -> list[Difference]:
        return [difference for difference in self.differences if difference.conflict]

    @property
    def token(self) -> str:
        """The same for as long as the import would do the same."""
        doomed = [self.states.now[key] for key in self.deleted]
        return hashlib.sha256(repr((self.differences, doomed)).encode()).hexdigest()[:32]


def exported_worksheet(project: Project, reading: SheetReading) -> Worksheet | None:
    """The worksheet of this project that the file is an export of, if its rows still have their ids."""
    origin = reading.data.origin if reading.data else None
    if not origin or origin.change > project.last_change or all(c.meaning != "row_id" for c in reading.columns):
        return None
    worksheet = Worksheet.live().filter(project=project, pk=origin.worksheet).first()
    return worksheet if worksheet and worksheet.created_at.isoformat() == origin.created else None


def compare(worksheet: Worksheet, reading: SheetReading, on_conflict: OnConflict, delete_missing: bool) -> Comparison:
    assert reading.data and reading.data.origin
    if _meaning_of(worksheet.ranking_settings().scale) != _meaning_of(reading.settings.scale):
        raise invalid(
            f"{quoted(worksheet.name)} now has another rating scale than the file. "
            "Export it again, or import the file as a new worksheet."
        )
    found = Comparison(worksheet, stored_states(worksheet, reading.data.origin.change))
    unmatched, file = dict(found.states.exported), FileStates(reading)
    for row in reading.rows:
        # Of rows with the same id the first is the original, and the others are copies.
        if row.row_id is not None and (exported := unmatched.pop(row.row_id, None)):
            _compare_row(found, row, row.row_id, exported, file.state(row, exported), on_conflict)
        else:
            found.added.append(row)
            found.differences.append(Difference(row.line, row.failure_mode, "the row", "", "New"))
    for key, exported in unmatched.items():
        if now := found.states.now.get(key):
            found.missing += 1
            if delete_missing:
                held = "Edited since the export" if now != exported else "As exported"
                found.differences.append(
                    Difference(None, now["failure_mode"], "the row", held, "Deleted", now != exported)
                )
                found.deleted += [key] * (now == exported or on_conflict == "replace")
    return found


def _meaning_of(scale: Scale) -> object:
    return scale.minimum, scale.maximum, {(step.factor, step.rating, step.name) for step in scale.steps}


def _compare_row(
    found: Comparison, row: RowReading, key: int, exported: State, wanted: State, on_conflict: OnConflict
) -> None:
    if wanted == exported:
        return
    if not (now := found.states.now.get(key)):
        found.differences.append(Difference(row.line, row.failure_mode, "the row", "Deleted", "Edited", True))
        found.added += [row] * (on_conflict == "replace")
        return
    keeping, clashes = merge_values(exported, wanted, now)
    replacing, _ = merge_values(exported, now, wanted)
    for place, old, new in _differing((), now, replacing):
        words, is_conflict = place_in_words(place), any(place[: len(clash)] == clash for clash in clashes)
        found.differences.append(
            Difference(row.line, now["failure_mode"], words, _shown(old), _shown(new), is_conflict)
        )
    if (merged := replacing if on_conflict == "replace" else keeping) != now:
        found.changed[key] = row.line, merged


def _differing(place: tuple[str, ...], old: Any, new: Any) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _differing((*place, key), old.get(key), new.get(key))
    elif old != new:
        yield place, old, new


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name.replace('_', ' ')} {text}" for name, each in value.items() if (text := _shown(each)))
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
