"""An uploaded register, from its bytes to the report."""

from typing import Any

from analysis.documents import InvalidInput, invalid
from analysis.limited import LimitReached, run_limited
from analysis.ranking.scale import FACTORS
from analysis.study import keep_going
from worksheets.access.models import User
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.limits import MAX_MEMORY_MB, MAX_SECONDS
from worksheets.importing.reading.sources import is_workbook
from worksheets.register.tables import Reading, Table, read_table
from worksheets.register.upserting import Register, upsert
from worksheets.rows.models import MIL_NUMBER_FIELDS

_READINGS: dict[str, Reading] = {
    **dict.fromkeys((*FACTORS, *MIL_NUMBER_FIELDS), "number"),
    **dict.fromkeys(("due", "completed"), "date"),
    **dict.fromkeys(("parent_external_id", "component_external_id", "failure_mode_external_id"), "reference"),
    "external_id": "id",
    "status": "choice",
}


def upsert_file(
    user: User, register: Register, scope_id: int, content: bytes, choices: Choices, *, dry_run: bool
) -> dict[str, Any]:
    table = _read(register, content, choices)
    try:
        return upsert(user, register, scope_id, table.items, dry_run=dry_run) | {"warnings": table.warnings}
    except InvalidInput as error:
        raise InvalidInput(map(table.located, error.problems)) from None


def _read(register: Register, content: bytes, choices: Choices) -> Table:
    fields = {name: _READINGS.get(name, "text") for name in register.item.model_fields if name != "custom"}
    if not is_workbook(content):
        return read_table(content, choices, fields)
    try:
        return run_limited(
            read_table, content, choices, fields, seconds=MAX_SECONDS, memory_mb=MAX_MEMORY_MB, checkpoint=keep_going
        )
    except (LimitReached, ChildProcessError):
        raise invalid("The workbook is too large or too damaged to read. Save the register as CSV.") from None
