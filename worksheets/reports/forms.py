"""The three forms as data: their columns, in order and under their headings, and the fields of their title blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from worksheets.reports.options import CUSTOM, FormName


class FormColumn(NamedTuple):
    """`key` names its values. `METHODS` stands for a column per chosen method."""

    key: str
    label: str
    group: str = ""


METHODS = "methods"


@dataclass(frozen=True)
class Form:
    """`tables` are printed one after the other, each with its title. `sheet` has all their columns side by side.

    Each of the `header` fields is filled from the worksheet's title block by its label, or by the names after it.
    """

    name: str
    title: str
    summary: str
    header: tuple[tuple[str, ...], ...]
    tables: dict[str, list[FormColumn]]
    sheet: list[FormColumn]
    actions_title: str = "Actions"
    has_criticality: bool = False

    def choices(self) -> dict[str, str]:
        """The columns that may be left out, by the name under which they are chosen."""
        used = {choice_of(column.key) for column in self.sheet} | {CUSTOM, "experts", "comments"}
        return {key: label for key, label in CHOICES.items() if key in used}


CHOICES = {
    "reference": "Reference",
    "component": "Component",
    "function": "Function",
    "effects": "Effects",
    "cause": "Cause",
    "prevention_controls": "Prevention controls",
    "detection_controls": "Detection controls",
    "mission_phase": "Mission phase",
    "local_effect": "Local effect",
    "next_higher_effect": "Next higher effect",
    "compensating_provisions": "Compensating provisions",
    "remarks": "Remarks",
    "criticality": "Criticality analysis",
    "action_priority": "Action Priority",
    "recommended_action": "Recommended action",
    "actions": "Actions and scores after them",
    "experts": "Experts' ratings",
    "comments": "Comments",
    CUSTOM: "Custom columns",
}
_FIGURES = ("rate_source", "level", "effect_probability", "mode_ratio", "failure_rate", "operating_time", "cm", "cr")


def choice_of(key: str) -> str | None:
    """None for a column that is always there."""
    if key in ("higher_level", "focus_element"):
        return "component"
    if key.startswith(("action.", "after.")):
        return "actions"
    return "criticality" if key in _FIGURES else key if key in CHOICES else None


def _under(group: str, **labels: str) -> list[FormColumn]:
    return [FormColumn(key, label, group) for key, label in labels.items()]


def _actions(group: str, after_group: str) -> Iterator[FormColumn]:
    labels = {
        "description": "Action",
        "owner": "Responsible",
        "due": "Due date",
        "status": "Status",
        "action_taken": "Action taken",
        "completed": "Completed on",
    }
    yield from (FormColumn(f"action.{key}", label, group) for key, label in labels.items())
    for key in ("severity", "occurrence", "detection", "action_priority", METHODS):
        yield FormColumn(f"after.{key}", "", after_group)


# A rating, the Action Priority and a method have no label here: each kind of file has its own for them.
_CLASSIC = [
    *_under("Item", reference="Reference", component="Component", function="Function"),
    *_under("Failure", failure_mode="Failure mode", effects="Effects", severity="", cause="Cause", occurrence=""),
    *_under("Current controls", prevention_controls="Prevention controls", detection_controls="Detection controls"),
    *_under("Current controls", detection=""),
    *_under("Risk", action_priority="", methods=""),
    *_under("Follow-up", recommended_action="Recommended action"),
]
_STEPS_2_TO_5 = [
    *_under("", reference="Reference"),
    *_under("Step 2: structure", higher_level="Next higher level", focus_element="Focus element"),
    *_under("Step 3: function", function="Function"),
    *_under("Step 4: failure analysis", effects="Failure effects (FE)", severity=""),
    *_under("Step 4: failure analysis", failure_mode="Failure mode (FM)", cause="Failure cause (FC)"),
    *_under("Step 5: risk analysis", prevention_controls="Prevention controls (PC)", occurrence=""),
    *_under("Step 5: risk analysis", detection_controls="Detection controls (DC)", detection="", action_priority=""),
    *_under("Scores", methods=""),
]
_STEP_6 = "Step 6: optimisation"
_MIL_ITEM = [
    *_under("Identification", reference="Reference", component="Item", function="Function"),
    *_under("Failure", failure_mode="Failure mode", cause="Cause", mission_phase="Mission phase"),
]
_MIL_EFFECTS = [
    *_under("Failure effects", local_effect="Local effect", next_higher_effect="Next higher effect"),
    *_under("Failure effects", effects="End effects"),
    *_under("Provisions", detection_controls="Detection method", compensating_provisions="Compensating provisions"),
]
_MIL_CLASS = _under("", severity_category="Severity class")
_MIL_FIGURES = [
    *_under("Probability", level="Level", rate_source="Data source"),
    *_under("Figures", effect_probability="Effect probability β", mode_ratio="Mode ratio α"),
    *_under("Figures", failure_rate="Failure rate λp (per hour)", operating_time="Operating time t (hours)"),
    *_under("Criticality", cm="Mode Cm", cr="Item Cr"),
]
_MIL_REMARKS = _under("", remarks="Remarks")
_MIL_RISK = [
    *_under("Risk ranking", prevention_controls="Prevention controls", severity="", occurrence="", detection=""),
    *_under("Risk ranking", action_priority="", methods=""),
]
FMEA_TABLE, CRITICALITY_TABLE, RANKING_TABLE = (
    "FMEA worksheet (task 101)",
    "Criticality worksheet (task 102)",
    "Ratings",
)
_APPROVED = ("Approved by", "Approver", "Approval")

FORMS: dict[FormName, Form] = {
    "classic": Form(
        name="Classic",
        title="Failure mode and effects analysis",
        summary="One line per failure mode and cause, with its ratings, scores and actions.",
        header=(),
        tables={"Worksheet": _CLASSIC},
        sheet=[*_CLASSIC, *_actions("Follow-up", "After action")],
    ),
    "aiag-vda": Form(
        name="AIAG-VDA",
        title="FMEA in the AIAG-VDA form",
        summary="Columns grouped by the handbook's steps, from structure to optimisation, with the Action Priority.",
        header=(
            ("Company", "Company name", "Organisation", "Organization"),
            ("Site", "Location", "Engineering location", "Plant location", "Manufacturing location"),
            ("Customer", "Customer name"),
            ("Model or programme", "Model", "Programme", "Program", "Model year", "Model year / platform"),
            ("Subject",),
            ("Start date", "FMEA start date", "DFMEA start date", "PFMEA start date"),
            ("Revision date", "FMEA revision date", "DFMEA revision date", "PFMEA revision date"),
            ("Team", "Core team", "Cross-functional team"),
            ("FMEA number", "FMEA ID", "FMEA no", "FMEA ID number", "DFMEA ID number", "PFMEA ID number"),
            ("Responsibility", "Design responsibility", "Process responsibility"),
            ("Confidentiality", "Confidentiality level"),
            _APPROVED,
        ),
        tables={"Steps 1 to 5: planning to risk analysis": _STEPS_2_TO_5},
        sheet=[
            *_STEPS_2_TO_5,
            *_under(_STEP_6, recommended_action="Recommended action"),
            *_actions(_STEP_6, "Step 6: after action"),
        ],
        actions_title=_STEP_6,
    ),
    "mil-std-1629a": Form(
        name="MIL-STD-1629A",
        title="FMECA in the form of MIL-STD-1629A",
        summary="The FMEA and criticality worksheets, with Cm, Cr and the criticality matrix.",
        header=(
            ("System",),
            ("Indenture level",),
            ("Reference drawing", "Drawing"),
            ("Mission",),
            ("Date",),
            ("Compiled by", "Author"),
            _APPROVED,
        ),
        tables={
            FMEA_TABLE: [*_MIL_ITEM, *_MIL_EFFECTS, *_MIL_CLASS, *_MIL_REMARKS],
            CRITICALITY_TABLE: [*(each for each in _MIL_ITEM if each.key != "function"), *_MIL_CLASS, *_MIL_FIGURES],
            RANKING_TABLE: [*_under("Failure", failure_mode="Failure mode"), *_MIL_RISK],
        },
        sheet=[
            *_MIL_ITEM,
            *_MIL_EFFECTS,
            *_MIL_CLASS,
            *_MIL_FIGURES,
            *_MIL_REMARKS,
            *_MIL_RISK,
            *_under("Follow-up", recommended_action="Recommended action"),
            *_actions("Follow-up", "After action"),
        ],
        has_criticality=True,
    ),
}
