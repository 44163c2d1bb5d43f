"""Keeping callers' own ids unique within a worksheet, with a message in place of the database's refusal."""

from analysis.documents import invalid, quoted
from worksheets.actions.models import Action
from worksheets.rows.models import FailureMode


class ExternalIds:
    def __init__(self, model: type[Action | FailureMode]) -> None:
        self._model = model
        self._taken: dict[int, set[str]] = {}

    def take(self, worksheet_id: int, external_id: str) -> None:
        if not external_id:
            return
        if worksheet_id not in self._taken:
            stored = self._model.objects.filter(worksheet=worksheet_id).exclude(external_id="")
            self._taken[worksheet_id] = set(stored.values_list("external_id", flat=True))
        if external_id in self._taken[worksheet_id]:
            message = f"{quoted(external_id)} is the external id of another {self._model.noun()} of this worksheet."
            raise invalid(message, "external_id")
        self._taken[worksheet_id].add(external_id)
