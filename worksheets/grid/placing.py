"""Where inserted rows go."""

from django.db.models import Q

from worksheets.history.editing import Edit
from worksheets.rows.models import FailureMode

LEAST_GAP = 1e-6


def positions_above(edit: Edit, row: FailureMode, count: int) -> list[float]:
    """Positions for new rows just above `row`. Where there is no room, as few rows as possible move down."""
    rows = row.worksheet.failure_modes
    earlier = Q(position__lt=row.position) | Q(position=row.position, id__lt=row.pk)
    previous = rows.filter(earlier).last()
    low = previous.position if previous else row.position - count - 1
    moved: list[int] = []
    for key, position in rows.exclude(earlier).values_list("id", "position"):
        gap = (position - low) / (count + len(moved) + 1)
        if gap >= LEAST_GAP:
            break
        moved.append(key)
    else:
        gap = 1
    crowded = edit.references(FailureMode, moved)
    for index, key in enumerate(moved, count + 1):
        edit.update(crowded[key], {"position": low + index * gap})
    return [low + index * gap for index in range(1, count + 1)]
