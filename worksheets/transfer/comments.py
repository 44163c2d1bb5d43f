"""Comments from a file, which keep the author and the time that the file gives them."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

from analysis.documents import invalid, quoted
from worksheets.batches import check_each, parse_each
from worksheets.comments.models import MAX_COMMENTS_PER_ROW, Comment, CommentValues
from worksheets.history.editing import Edit
from worksheets.rows.models import FailureMode


def carry_comments(edit: Edit, items: Sequence[object]) -> list[Comment]:
    parsed = parse_each(CommentValues, items)
    rows = edit.references(FailureMode, [values.failure_mode for values in parsed])
    counts: Counter[int] = Counter()

    def check(values: CommentValues) -> Comment:
        row = rows.named(values.failure_mode, "failure_mode")
        counts[row.pk] += 1
        if counts[row.pk] > MAX_COMMENTS_PER_ROW:
            raise invalid(f"A row may have {MAX_COMMENTS_PER_ROW:,} comments.", "failure_mode")
        for name in ("text", "author"):
            if not getattr(values, name).strip():
                raise invalid("This may not be blank.", name)
        return Comment(failure_mode=row, text=values.text, author=values.author, written_at=_moment(values.written_at))

    return edit.create(check_each(check, parsed))


def _moment(text: str) -> datetime:
    with suppress(ValueError):
        if (moment := datetime.fromisoformat(text)).tzinfo and 1970 <= moment.year < 9999:
            return moment.astimezone(UTC)
    raise invalid(f"{quoted(text)} is not allowed: give a time such as 2027-03-31T09:30:00+00:00.", "written_at")
