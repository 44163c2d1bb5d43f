from collections.abc import Sequence

from analysis.documents import invalid, parse, quoted
from analysis.ranking.scale import FACTORS, Scale
from worksheets.batches import check_each
from worksheets.experts.models import ExpertRating
from worksheets.history.editing import Edit
from worksheets.records import Values
from worksheets.sheets.models import Worksheet, WorksheetValues


def create_worksheets(edit: Edit, items: Sequence[object]) -> list[Worksheet]:
    def check(item: object) -> Worksheet:
        values = parse(WorksheetValues, item)
        edit.require_project(values.project)
        return Worksheet.of(values.model_dump(mode="json"))

    return edit.create(check_each(check, items))


def update_worksheet(edit: Edit, worksheet: Worksheet, values: Values) -> None:
    checked = parse(WorksheetValues, values)
    if checked.settings.scale != worksheet.ranking_settings().scale:
        _check_ratings_fit(worksheet, checked.settings.scale)
    if dropped := set(worksheet.custom_columns) - set(checked.custom_columns):
        _check_columns_empty(worksheet, dropped)
    edit.update(worksheet, checked.model_dump(mode="json"))


def delete_worksheet(edit: Edit, worksheet: Worksheet) -> None:
    edit.hide(worksheet)


def restore_worksheet(edit: Edit, worksheet_id: int) -> None:
    if not (worksheet := edit.project.worksheets.exclude(deleted_at=None).filter(pk=worksheet_id).first()):
        raise Worksheet.not_found(worksheet_id)
    edit.restore(worksheet)


def _check_ratings_fit(worksheet: Worksheet, scale: Scale) -> None:
    expert_ratings = ExpertRating.objects.filter(failure_mode__worksheet=worksheet)
    sources = [(worksheet.failure_modes.all(), factor, "failure_mode") for factor in FACTORS]
    for records, field, label in [*sources, (expert_ratings, "rating", "failure_mode__failure_mode")]:
        outside = records.filter(**{f"{field}__isnull": False}).exclude(
            **{f"{field}__range": (scale.minimum, scale.maximum)}
        )
        if found := outside.values_list(label, field).first():
            name, rating = found
            raise invalid(
                f"A scale from {scale.minimum} to {scale.maximum} does not hold the rating {quoted(rating)} of "
                f"{quoted(name)}. Change the ratings first, or choose a scale that holds them all.",
                "settings",
                "scale",
            )


def _check_columns_empty(worksheet: Worksheet, columns: set[str]) -> None:
    for custom in worksheet.failure_modes.values_list("custom", flat=True).iterator():
        if used := columns & custom.keys():
            raise invalid(f"The column {quoted(min(used))} still has text in it. Empty it first.", "custom_columns")
