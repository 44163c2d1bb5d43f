from django.db import models
from pydantic import Field

from analysis.documents import MAX_NAME_LENGTH, Document, ShortText, Text
from worksheets.records import Id, Record, not_blank
from worksheets.rows.models import FailureMode

MAX_COMMENTS_PER_ROW = 1000


class CommentValues(Document):
    failure_mode: Id
    text: Text
    # Among the values, so that the history keeps them and a restored comment is still its author's.
    author: ShortText = Field("", description="The account that wrote it. What is sent is passed over.")
    written_at: ShortText = Field("", description="When, in ISO 8601. What is sent is passed over.")


class Comment(Record):
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="comments")
    text = models.TextField()
    author = models.CharField(max_length=MAX_NAME_LENGTH)
    written_at = models.DateTimeField()

    form = CommentValues
    owner_field = "failure_mode"

    class Meta:
        ordering = ["written_at", "id"]
        constraints = [not_blank("text")]

    def __str__(self) -> str:
        return self.text

    def worksheet_key(self) -> int:
        return self.failure_mode.worksheet_id
