"""What has happened to a worksheet since a change set."""

from dataclasses import dataclass, field

from worksheets.assets.models import Component
from worksheets.grid.queries import MOST_CHANGES, change_sets_after, changes_in
from worksheets.history.models import Change
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

# Past these or `MOST_CHANGES`, reading the worksheet afresh is quicker than following the changes.
MOST_CHANGE_SETS = 500
# Any other kind of record that is filed under a worksheet is taken to change every row's scores.
KINDS_WITHOUT_SCORES = {"action", "comment", "component", "revision", "study_link"}


@dataclass
class News:
    """`rows` has the names of the values that changed in each row. Creating or deleting a row changes them all."""

    rows: dict[int, set[str]] = field(default_factory=dict)
    kinds: set[str] = field(default_factory=set)
    former_components: set[int | None] = field(default_factory=set)

    @property
    def rescored_all(self) -> bool:
        return bool(self.kinds - KINDS_WITHOUT_SCORES)

    def rows_changed_in(self, names: tuple[str, ...]) -> list[int]:
        return [key for key, changed in self.rows.items() if not changed.isdisjoint(names)]


def news_since(worksheet: Worksheet, since: int) -> News | None:
    """None if everything must be read again."""
    news, behind = News(), worksheet.project.last_change - since
    if behind == 0:
        return news
    if not 0 < behind <= MOST_CHANGE_SETS:
        return None
    # By the change sets' ids, so that no query plan walks the worksheet's whole history.
    found = changes_in(worksheet.pk, [key for (key,) in change_sets_after(worksheet.project_id, since)])
    if len(found) > MOST_CHANGES:
        return None
    for kind, key, filed_under, action, old, new in found:
        if kind == FailureMode.kind():
            news.rows.setdefault(key, set()).update(old or new)
            news.former_components.add((old or {}).get("component"))
        elif kind == Worksheet.kind() or (kind == Component.kind() and action == Change.Action.UPDATED):
            return None
        elif filed_under or kind in KINDS_WITHOUT_SCORES:
            news.kinds.add(kind)
    return news
