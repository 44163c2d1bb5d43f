"""MIL-STD-1629A criticality of a worksheet's rows. An item is a component."""

from collections.abc import Mapping
from typing import Any

from analysis.ranking.criticality import Mode

MODE_FIELDS = ("component", *Mode._fields[1:])


def mode_of(row: Mapping[str, Any]) -> Mode:
    """`row` has the `MODE_FIELDS` of a failure mode, as they are stored."""
    mode = Mode(*(row[field] for field in MODE_FIELDS))
    return mode._replace(mission_phase=mode.mission_phase.strip(), severity_category=mode.severity_category or None)
