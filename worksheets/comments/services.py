from collections import Counter
from collections.abc import Sequence

from django.utils import timezone

from analysis.documents import invalid, parse
from worksheets.batches import check_each, parse_each
from worksheets.comments.models import MAX_COMMENTS_PER_ROW, Comment, CommentValues
from worksheets.errors import Forbidden
from worksheets.history.editing import Edit
from worksheets.projects.models import Role
from worksheets.records import Values
from worksheets.rows.models import FailureMode


def create_comments(edit: Edit, items: Sequence[object]) -> list[Comment]:
    parsed = parse_each(CommentValues, items)
    rows = edit.references(FailureMode, [values.failure_mode for values in parsed])
    stored = Comment.objects.filter(failure_mode__worksheet__in={row.worksheet_id for row in rows.values()})
    counts, now = Counter(stored.values_list("failure_mode", flat=True)), timezone.now()

    def check(values: CommentValues) -> Comment:
        row = rows.named(values.failure_mode, "failure_mode")
        if counts[row.pk] >= MAX_COMMENTS_PER_ROW:
            raise invalid(f"A row may have {MAX_COMMENTS_PER_ROW:,} comments.", "failure_mode")
        counts[row.pk] += 1
        return Comment(failure_mode=row, text=_text(values), author=edit.user.username, written_at=now)

    return edit.create(check_each(check, parsed))


def update_comment(edit: Edit, comment: Comment, values: Values) -> None:
    if comment.author != edit.user.username:
        raise Forbidden("Only its author may change a comment.")
    parsed = parse(CommentValues, values)
    edit.update(comment, {"failure_mode": parsed.failure_mode, "text": _text(parsed)})


def delete_comment(edit: Edit, comment: Comment) -> None:
    if comment.author != edit.user.username and edit.role != Role.OWNER:
        raise Forbidden("Only its author or an owner of the project may delete a comment.")
    edit.delete([comment])


def _text(values: CommentValues) -> str:
    if not values.text.strip():
        raise invalid("Write the comment first.", "text")
    return values.text
