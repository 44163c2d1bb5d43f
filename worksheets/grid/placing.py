"""Where inserted and moved rows go."""

from django.db.models import Max, Q

from worksheets.history.editing import Edit
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

LEAST_GAP = 1e-6


def positions_above(edit: Edit, row: FailureMode, count: int) -> list[float]:
    """Positions for new rows just above `row`. Where there is no room, as few rows as possible move down."""
    rows = row.worksheet.failure_modes
    earlier = Q(position__lt=row.position) | Q(position=row.position, id__lt=row.pk)
    previous = rows.filter(earlier).last()
    low = previous.position if previous else row.position - count - 1
    moved: list[int] = []
    for key, position in rows.exclude(earlier).values_list("id", "position").iterator(100):
        gap = (position - low) / (count + len(moved) + 1)
        if gap >= LEAST_GAP:
            break
        moved.append(key)
    else:
        gap = 1
    crowded = edit.references(FailureMode, moved)
    edit.update_many([(crowded[key], {"position": low + index * gap}) for index, key in enumerate(moved, count + 1)])
    return [low + index * gap for index in range(1, count + 1)]


def move_rows(edit: Edit, worksheet: Worksheet, ids: list[int], above: FailureMode | None) -> None:
    """Puts the rows above another, or last, in the given order."""
    ids = list(dict.fromkeys(ids))
    if above:
        positions = positions_above(edit, above, len(ids))
    else:
        end = worksheet.failure_modes.aggregate(end=Max("position"))["end"]
        positions = [end + index for index in range(1, len(ids) + 1)]
    # Read only now, because making room may have moved them.
    rows = edit.references(FailureMode, ids)
    edit.update_many([(rows[key], {"position": at}) for key, at in zip(ids, positions, strict=True)])
