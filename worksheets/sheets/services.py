from collections.abc import Sequence

from analysis.documents import invalid, parse, quoted
from worksheets.batches import check_each
from worksheets.history.editing import Edit
from worksheets.records import Values
from worksheets.scales.services import with_scale_settled
from worksheets.sheets.models import Worksheet, WorksheetValues


def create_worksheets(edit: Edit, items: Sequence[object]) -> list[Worksheet]:
    def check(item: object) -> Worksheet:
        values = parse(WorksheetValues, item)
        edit.require_project(values.project)
        return Worksheet.of(with_scale_settled(values).model_dump(mode="json"))

    return edit.create(check_each(check, items))


def update_worksheet(edit: Edit, worksheet: Worksheet, values: Values) -> None:
    checked = with_scale_settled(parse(WorksheetValues, values), worksheet)
    if dropped := set(worksheet.custom_columns) - set(checked.custom_columns):
        _check_columns_empty(worksheet, dropped)
    edit.update(worksheet, checked.model_dump(mode="json"))


def delete_worksheet(edit: Edit, worksheet: Worksheet) -> None:
    edit.hide(worksheet)


def restore_worksheet(edit: Edit, worksheet_id: int) -> None:
    if not (worksheet := edit.project.worksheets.exclude(deleted_at=None).filter(pk=worksheet_id).first()):
        raise Worksheet.not_found(worksheet_id)
    edit.restore(worksheet)


def _check_columns_empty(worksheet: Worksheet, columns: set[str]) -> None:
    for custom in worksheet.failure_modes.values_list("custom", flat=True).iterator():
        if used := columns & custom.keys():
            raise invalid(f"The column {quoted(min(used))} still has text in it. Empty it first.", "custom_columns")
