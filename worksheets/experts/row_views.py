from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from worksheets.access.requests import person
from worksheets.actions.showing import row_actions
from worksheets.comments.models import Comment
from worksheets.comments.views import CommentForm, add_comment
from worksheets.criticality.forms import CriticalityForm, save_figures
from worksheets.criticality.views import row_criticality
from worksheets.experts.forms import RowRatings
from worksheets.grid.cells import Cells
from worksheets.history.editing import editing_record
from worksheets.pages import worksheet_context
from worksheets.ranking.explaining import explain, pooled_ratings
from worksheets.ranking.stored import rank_worksheet
from worksheets.rows.models import FailureMode
from worksheets.snapshots import one_moment
from worksheets.studies.links import findings


def row_page(request: HttpRequest, pk: int) -> HttpResponse:
    refused: dict[str, Any] = {}
    if request.method == "POST":
        name, save, done = _FORMS.get(request.POST.get("part", ""), _FORMS["ratings"])
        if not (form := save(request, pk)):
            messages.success(request, done)
            return redirect("row", pk)
        refused[name] = form
    with one_moment():
        row = FailureMode.find(person(request), pk)
        forms = {"ratings": RowRatings(row), "figures_form": CriticalityForm(row), "comment_form": CommentForm()}
        context = worksheet_context(request, row.worksheet) | _describe(row) | forms | refused
    return render(request, "experts/row.html", context)


def _save(request: HttpRequest, pk: int) -> RowRatings | None:
    """Saves all or nothing. Returns the form if it was refused."""
    with editing_record(person(request), FailureMode, pk) as (edit, row):
        ratings = RowRatings(row, request.POST.dict())
        if ratings.save(edit):
            return None
        edit.changes.clear()
        transaction.set_rollback(True)
    return ratings


# By the `part` that each form posts: its name in the template, what saves it, and what is said then.
_FORMS: dict[str, tuple[str, Callable[[HttpRequest, int], object], str]] = {
    "ratings": ("ratings", _save, "The ratings are saved."),
    "criticality": ("figures_form", save_figures, "The criticality figures are saved."),
    "comments": ("comment_form", add_comment, "The comment is added."),
}


def _describe(row: FailureMode) -> dict[str, Any]:
    ranked = rank_worksheet(row.worksheet_id)
    ids = [other["id"] for other in ranked.rows]
    index = ids.index(row.pk)
    cells, values = Cells(ranked.worksheet), row.values()
    columns = [column for column in cells.columns.values() if column.kind != "rating" and column.key != "failure_mode"]
    return {
        "tab": "worksheet",
        "row": row,
        "number": index + 1,
        "row_count": len(ids),
        "previous": ids[index - 1] if index else None,
        "next": ids[index + 1] if index + 1 < len(ids) else None,
        "texts": [(column.name, text) for column in columns if (text := cells.text(values, column))],
        "findings": findings(row.study_links.all()),
        "settings": ranked.ranking.settings,
        "pooled": pooled_ratings(ranked, index),
        "explanation": explain(ranked, index),
        "actions": row_actions(ranked, index),
        "criticality": row_criticality(row),
        "comments": list(Comment.objects.filter(failure_mode=row)),
    }
