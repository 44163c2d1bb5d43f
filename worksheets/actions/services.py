from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.utils import timezone

from analysis.documents import invalid, parse
from analysis.ranking.scale import Scale
from worksheets.actions.models import MAX_ACTIONS_PER_ROW, Action, ActionValues, Status
from worksheets.batches import check_each, parse_each
from worksheets.external_ids import ExternalIds
from worksheets.history.editing import Edit
from worksheets.records import Values
from worksheets.rows.models import FailureMode
from worksheets.rows.services import ratings_on
from worksheets.sheets.models import Worksheet


def create_actions(edit: Edit, items: Sequence[object]) -> list[Action]:
    parsed = parse_each(ActionValues, items)
    rows = edit.references(FailureMode, [values.failure_mode for values in parsed])
    worksheets = edit.references(Worksheet, [row.worksheet_id for row in rows.values()])
    scales = {key: worksheet.ranking_settings().scale for key, worksheet in worksheets.items()}
    counts = Counter(Action.objects.filter(worksheet__in=worksheets).values_list("failure_mode", flat=True))
    external_ids = ExternalIds(Action)

    def check(values: ActionValues) -> Action:
        row = rows.named(values.failure_mode, "failure_mode")
        if counts[row.pk] >= MAX_ACTIONS_PER_ROW:
            raise invalid(f"A row may have {MAX_ACTIONS_PER_ROW} actions.", "failure_mode")
        action = Action.of(_on_scale(values, scales[row.worksheet_id]))
        action.worksheet_id = row.worksheet_id
        external_ids.take(row.worksheet_id, values.external_id)
        counts[row.pk] += 1
        return action

    return edit.create(check_each(check, parsed))


def update_action(edit: Edit, action: Action, values: Values) -> None:
    parsed = parse(ActionValues, values)
    if parsed.external_id != action.external_id:
        ExternalIds(Action).take(action.worksheet_id, parsed.external_id)
    edit.update(action, _on_scale(parsed, action.worksheet.ranking_settings().scale))


def finish_action(edit: Edit, action: Action) -> None:
    edit.update(action, {"status": Status.DONE.value, "completed": action.completed or timezone.localdate()})


def delete_action(edit: Edit, action: Action) -> None:
    edit.delete([action])


def _on_scale(values: ActionValues, scale: Scale) -> dict[str, Any]:
    return dict(values) | {"status": values.status.value} | ratings_on(scale, dict(values))
