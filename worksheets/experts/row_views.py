from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from worksheets.access.requests import person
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
    refused = None
    if request.method == "POST" and not (refused := _save(request, pk)):
        messages.success(request, "The ratings are saved.")
        return redirect("row", pk)
    with one_moment():
        row = FailureMode.find(person(request), pk)
        context = worksheet_context(request, row.worksheet) | _describe(row) | {"ratings": refused or RowRatings(row)}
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
    }
