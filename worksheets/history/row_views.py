"""The history of one row's cells, and a worksheet's deleted rows."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analysis.documents import parse
from worksheets.access.requests import person
from worksheets.assets.tree import Tree
from worksheets.charts.text import counted
from worksheets.errors import Stale
from worksheets.history import services
from worksheets.history.cells import CellRestoring, CellValue, cell_history, cell_label, cells_of
from worksheets.history.deleted_rows import deletions_with
from worksheets.history.describing import Describer
from worksheets.history.finding import changes_around
from worksheets.models import FailureMode, Worksheet
from worksheets.pages import refusals_as_messages, worksheet_context

PER_PAGE = 100


def row_history(request: HttpRequest, pk: int) -> HttpResponse:
    row = FailureMode.find(person(request), pk)
    if request.method == "POST":
        _restore_cell(request, row)
        return redirect(request.get_full_path())
    every, field = cell_history(pk), request.GET.get("field", "")
    fields = {name: cell_label(name) for name in [*(entry["field"] for entry in every), field] if name}
    chosen = [entry for entry in every if field in ("", entry["field"])]
    page = Paginator(chosen, PER_PAGE).get_page(request.GET.get("page"))
    now, tree = cells_of(row.values()), Tree(row.worksheet.project_id)
    around = changes_around(row.worksheet_id, pk).select_related("change_set__user").order_by("-id")
    describer = Describer()
    context = {
        "row": row,
        "field": field,
        "label": fields.get(field),
        "fields": sorted(fields.items(), key=lambda item: item[1].casefold()),
        "page": page,
        "entries": [_shown(entry, now, tree) for entry in page],
        "around": [] if field else [(change.change_set, describer.describe(change)) for change in around[:PER_PAGE]],
        "most_around": PER_PAGE,
        "tab": "worksheet-history",
    }
    return render(request, "history/row.html", worksheet_context(request, row.worksheet) | context)


def deleted_rows(request: HttpRequest, pk: int) -> HttpResponse:
    worksheet = Worksheet.find(person(request), pk)
    if request.method == "POST":
        _restore_rows(request, worksheet)
        return redirect(request.get_full_path())
    text = request.GET.get("text", "")
    page = Paginator(deletions_with(pk, text), PER_PAGE).get_page(request.GET.get("page"))
    context = {"page": page, "text": text, "tab": "worksheet-history"}
    return render(request, "history/deleted_rows.html", worksheet_context(request, worksheet) | context)


def _shown(entry: CellValue, now: dict[str, object], tree: Tree) -> dict[str, object]:
    field, old, new = entry["field"], entry["old"], entry["new"]
    is_current = new == now.get(field, "")
    if field == "component":
        old, new = (key and (tree.label(key) if key in tree.names else "(since deleted)") for key in (old, new))
    return {**entry, "label": cell_label(field), "old": old, "new": new, "is_current": is_current}


def _number(text: str) -> int | str:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else text


def _restore_cell(request: HttpRequest, row: FailureMode) -> None:
    change, _, field = request.POST.get("value", "").partition(" ")
    values = {"change": _number(change), "field": field, "version": _number(request.POST.get("version", ""))}
    try:
        with refusals_as_messages(request):
            services.restore_cell(person(request), row.pk, parse(CellRestoring, values))
            messages.success(request, f"{cell_label(field)} has its earlier value again.")
    except Stale:
        messages.error(request, "Nothing was restored: the row changed after you opened the page. Look again first.")


def _restore_rows(request: HttpRequest, worksheet: Worksheet) -> None:
    ids = {key for key in map(_number, request.POST.getlist("row")) if isinstance(key, int)}
    if not ids:
        messages.error(request, "Tick the rows to bring back.")
        return
    with refusals_as_messages(request):
        notes = services.restore_rows(person(request), worksheet.pk, ids)
        messages.success(request, f"Brought back {counted(len(ids), 'row')}.")
        for note in notes:
            messages.warning(request, note)
