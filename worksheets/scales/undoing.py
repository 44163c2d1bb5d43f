"""An undo must not put a rating on a scale other than the one that it was given on."""

from collections.abc import Sequence

from analysis.documents import invalid, quoted
from analysis.ranking.scale import FACTORS
from worksheets.history.models import Change, ChangeSet
from worksheets.scales.holders import HOLDERS
from worksheets.scales.plans import scales_replaced
from worksheets.sheets.models import Worksheet


def check_undo(undone: ChangeSet, changes: Sequence[Change]) -> None:
    """`changes` are the undo's own, already written."""
    for worksheet in Worksheet.objects.filter(pk__in={change.worksheet_id for change in changes}):
        if not (replaced := scales_replaced(worksheet, undone.number - 1)):
            continue
        own = [change for change in changes if change.worksheet_id == worksheet.pk]
        scale, restored = worksheet.ranking_settings().scale, _ratings_written(own)
        if restored and not scale.means_the_same(replaced[0]):
            raise invalid(f"The ratings of {quoted(worksheet.name)} that would come back were given on another scale.")
        if any(change.kind == Worksheet.kind() and _changes_scale(change) for change in own):
            later = Change.objects.filter(worksheet_id=worksheet.pk, change_set__number__gt=undone.number)
            standing = {
                (holder.records(worksheet).model.kind(), stored.record, stored.field)
                for holder in HOLDERS
                for stored in holder.ratings(worksheet)
            }
            if (_ratings_written(list(later)) - restored) & standing:
                raise invalid(f"{quoted(worksheet.name)} has been rated since. Change its scale on its Scale page.")


def _changes_scale(change: Change) -> bool:
    old, new = ((values or {}).get("settings", {}).get("scale", {}) for values in (change.old, change.new))
    return any(old.get(part) != new.get(part) for part in ("minimum", "maximum", "steps"))


def _ratings_written(changes: Sequence[Change]) -> set[tuple[str, int, str]]:
    return {
        (change.kind, change.record_id, field)
        for change in changes
        for field in (*FACTORS, "rating")
        if (change.new or {}).get(field) is not None
    }
