from functools import partial

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.batches import create_one
from worksheets.comments.models import Comment
from worksheets.comments.services import create_comments, delete_comment
from worksheets.history.editing import editing_record
from worksheets.pages import ServiceForm, TextArea
from worksheets.rows.models import FailureMode


class CommentForm(ServiceForm):
    text = TextArea(rows=2, label="Add a comment")


def add_comment(request: HttpRequest, row_id: int) -> CommentForm | None:
    """For the row's page. Returns the form if it was refused."""
    form = CommentForm(request.POST)
    if form.is_valid():
        with form.showing_refusals(), editing_record(person(request), FailureMode, row_id) as (edit, _):
            create_one(partial(create_comments, edit), {"failure_mode": row_id, **form.cleaned_data})
    return form if form.errors else None


@require_POST
def comment_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with editing_record(person(request), Comment, pk) as (edit, comment):
        delete_comment(edit, comment)
    return redirect(f"{reverse('row', args=[comment.failure_mode_id])}#comments")
