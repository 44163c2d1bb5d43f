"""The rows that a link to the grid asks for: `?rows=ID,ID` or `?only=KEY`."""

import re
from collections.abc import Mapping
from typing import Any

from analysis.documents import invalid, quoted
from worksheets.ranking.stored import rank_worksheet
from worksheets.rows.selections import Selection, select
from worksheets.snapshots import one_moment


def linked_rows(worksheet_id: int, query: Mapping[str, Any]) -> Selection | None:
    if "only" in query:
        with one_moment():
            return select(rank_worksheet(worksheet_id), query["only"])
    if "rows" not in query:
        return None
    ids = [part.strip() for part in query["rows"].split(",") if part.strip()]
    if bad := [part for part in ids if not re.fullmatch("[0-9]{1,15}", part)]:
        raise invalid(f"{quoted(bad[0])} is not allowed: give the ids of rows, with commas between them.")
    return Selection("Rows from the link", list(map(int, ids)))
