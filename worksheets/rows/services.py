from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Max

from analysis.documents import InvalidInput, Problem, invalid, parse, quoted
from analysis.ranking.document import MAX_ROWS
from analysis.ranking.scale import FACTORS, Scale
from worksheets.actions.models import Action
from worksheets.assets.models import Component
from worksheets.batches import check_each, parse_each
from worksheets.comments.models import Comment
from worksheets.experts.models import ExpertRating
from worksheets.external_ids import ExternalIds
from worksheets.history.editing import BATCH, Edit, References
from worksheets.records import Values
from worksheets.rows.models import FailureMode, FailureModeValues
from worksheets.sheets.models import Worksheet
from worksheets.studies.models import StudyLink


def create_rows(edit: Edit, items: Sequence[object]) -> list[FailureMode]:
    parsed = parse_each(FailureModeValues, items)
    worksheets = edit.references(Worksheet, [values.worksheet for values in parsed])
    components = edit.references(Component, [values.component for values in parsed])
    scales = {key: worksheet.ranking_settings().scale for key, worksheet in worksheets.items()}
    ends = {
        key: worksheet.failure_modes.aggregate(rows=Count("id"), position=Max("position", default=0))
        for key, worksheet in worksheets.items()
    }
    external_ids = ExternalIds(FailureMode)

    def check(values: FailureModeValues) -> FailureMode:
        worksheet = worksheets.named(values.worksheet, "worksheet")
        row = FailureMode.of(_checked(values, worksheet, scales[worksheet.pk], components))
        end = ends[worksheet.pk]
        if end["rows"] >= MAX_ROWS:
            raise invalid(f"A worksheet may have {MAX_ROWS:,} rows. Start another one.", "worksheet")
        external_ids.take(worksheet.pk, values.external_id)
        row.position = end["position"] + 1 if values.position is None else values.position
        end.update(rows=end["rows"] + 1, position=max(end["position"], row.position))
        return row

    return edit.create(check_each(check, parsed))


def update_row(edit: Edit, row: FailureMode, values: Values) -> None:
    parsed = parse(FailureModeValues, values)
    components = edit.references(Component, [parsed.component])
    checked = _checked(parsed, row.worksheet, row.worksheet.ranking_settings().scale, components)
    if parsed.external_id != row.external_id:
        ExternalIds(FailureMode).take(row.worksheet_id, parsed.external_id)
    if parsed.position is None:
        del checked["position"]
    edit.update(row, checked)


def patch_rows(edit: Edit, worksheet: Worksheet, patches: Sequence[tuple[FailureMode, Values]]) -> None:
    """Changes cells in many rows of one worksheet, with few queries. Positions and external ids are not cells."""
    parsed = parse_each(FailureModeValues, [row.patched(patch) for row, patch in patches])
    components = edit.references(Component, [values.component for values in parsed])
    scale = worksheet.ranking_settings().scale
    checked = check_each(lambda values: _checked(values, worksheet, scale, components), parsed)
    pairs = zip(patches, checked, strict=True)
    edit.update_many([(row, {name: values[name] for name in patch}) for (row, patch), values in pairs])


def delete_rows(edit: Edit, rows: Sequence[FailureMode]) -> None:
    # Deleted one by one rather than by cascade, so that the history keeps all that belongs to the rows too.
    for start in range(0, len(rows), BATCH):
        ratings = ExpertRating.objects.filter(failure_mode__in=rows[start : start + BATCH])
        edit.delete(list(ratings.select_related("expert")))
        comments = Comment.objects.filter(failure_mode__in=rows[start : start + BATCH])
        edit.delete(list(comments.select_related("failure_mode")))
        for model in (Action, StudyLink):
            edit.delete(list(model.objects.filter(failure_mode__in=rows[start : start + BATCH])))
    edit.delete(rows)


def delete_row(edit: Edit, row: FailureMode) -> None:
    delete_rows(edit, [row])


def ratings_on(scale: Scale, values: Values) -> dict[str, float | None]:
    """The S, O and D among `values`, which must lie on the scale."""
    ratings: dict[str, float | None] = {}
    problems = []
    for factor in FACTORS:
        try:
            ratings[factor] = None if values[factor] is None else scale.rating(factor, values[factor])
        except InvalidInput as error:
            problems += error.within(factor).problems
    if problems:
        raise InvalidInput(problems)
    return ratings


def _checked(
    parsed: FailureModeValues, worksheet: Worksheet, scale: Scale, components: References[Component]
) -> dict[str, Any]:
    values = dict(parsed)
    if parsed.component is not None:
        components.named(parsed.component, "component")
    problems = []
    try:
        values |= ratings_on(scale, values)
    except InvalidInput as error:
        problems += error.problems
    for name in parsed.custom.keys() - worksheet.custom_columns:
        message = f"{quoted(name)} is not one of the worksheet's custom columns. Add it to the worksheet first."
        problems.append(Problem(("custom", name), message))
    if problems:
        raise InvalidInput(problems)
    return values | {"custom": {name: text for name, text in parsed.custom.items() if text}}
