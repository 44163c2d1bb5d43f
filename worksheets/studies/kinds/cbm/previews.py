"""The editor's previews. It sends only the part of its draft that a question is about."""

import math
from collections.abc import Iterable
from itertools import cycle
from typing import Any, Literal

from analysis.documents import Document, InvalidInput, Text, invalid, parse
from analysis.maintenance.ageing import Ageing
from analysis.maintenance.model import UNCHANGED
from analysis.maintenance.previews import RepairChances, repair_chances, transition_curve
from worksheets.charts.model import Axis, Chart, Line
from worksheets.charts.plotly import panel
from worksheets.studies.kinds.cbm import words
from worksheets.studies.kinds.cbm.charts import with_plain_ticks
from worksheets.studies.kinds.fuzzy.sets import COLOURS, PREVIEW_HEIGHT, sets_chart

_GAP = " Where the line breaks off, no rule fires."


class Question(Document):
    about: Literal["sets", "ageing", "repairs"]
    axis: Text = ""  # The title of the variable's axis.
    unit: Text = ""  # Of time.


def preview(draft: dict[str, Any], question: object) -> dict[str, Any]:
    """Charts and sentences, or neither while that part of the draft is unfinished."""
    asked = parse(Question, question)
    try:
        if asked.about == "ageing":
            charts, sentences = _ageing(draft, asked.unit)
        elif asked.about == "repairs":
            charts, sentences = _repairs(draft)
        else:
            charts, sentences = [sets_chart(draft, asked.axis)], []
    except InvalidInput:
        charts, sentences = [], []
    return {"charts": [panel(with_plain_ticks(chart)) for chart in charts], "sentences": sentences}


def _ageing(draft: dict[str, Any], unit: str) -> tuple[list[Chart], list[str]]:
    """Of the draft's first state."""
    ageing = parse(Ageing, draft)
    if not (ageing.states and ageing.states[0].rules) or any(ageing.unknown_names(0)):
        raise invalid("The rules are not finished.", "states")
    system = ageing.system(0, crisp=False)
    if system.used_inputs:
        return [_transition_chart(draft, ageing, factor, unit) for factor in system.used_inputs], []
    times = [time for time in system.evaluate({}).listed() if time is not None]
    return [], [f"By these rules the state lasts {_duration(time, unit)} in every case." for time in times]


def _transition_chart(draft: dict[str, Any], ageing: Ageing, factor: str, unit: str) -> Chart:
    curve = transition_curve(draft, 0, factor)
    values, fuzzy = curve["values"], curve["fuzzy"]
    ends = [
        f"{_duration(time, unit)} at {words.with_unit(values[end], ageing.factors[factor].unit)}"
        for end in (0, -1)
        if (time := fuzzy[end]) is not None
    ]
    held = [f"{name} at {words.with_unit(value, ageing.factors[name].unit)}" for name, value in curve["held"].items()]
    caption = f"The state lasts {words.listed(ends)}." if ends else ""
    caption += f" This is with {words.listed(held)}." if held else ""
    return Chart(
        title=f"Transition time against {factor}",
        caption=(caption + (_GAP if None in fuzzy else "")).strip(),
        x=Axis(words.titled(factor, ageing.factors[factor].unit), limits=(values[0], values[-1])),
        y=Axis(words.titled("Transition time", unit)),
        series=[
            Line(x=values, y=_with_gaps(fuzzy), name="Fuzzy rules"),
            Line(x=values, y=_with_gaps(curve["crisp"]), name="Crisp rules", colour="muted", dashed=True),
        ],
        height=PREVIEW_HEIGHT,
    )


def _repairs(draft: dict[str, Any]) -> tuple[list[Chart], list[str]]:
    return [_repair_chart(chances) for chances in repair_chances(draft)], []


def _repair_chart(chances: RepairChances) -> Chart:
    done, effective = chances["repairs_done"], chances["effective"]
    ends = [f"{chance:.0%} after {done[end]}" for end in (0, -1) if (chance := effective[end]) is not None]
    caption = f"The chance is {words.listed(ends)} earlier repairs. " if ends else ""
    outcomes = [
        Line(
            x=done,
            y=_with_gaps(outcome["chances"]),
            name="Unchanged" if outcome["leaves"] == UNCHANGED else f"Start of {outcome['leaves']}",
            colour=colour,
            dashed=True,
        )
        for outcome, colour in zip(chances["outcomes"], cycle(COLOURS[1:]))
    ]
    return Chart(
        title=f"Chance of an effective repair of {chances['state_found']}",
        caption=f"{caption}Effective means back to the start of this state or a better one."
        + (_GAP if None in effective else ""),
        x=Axis("Repairs done since new", ticks=done[:: len(done) // 12 + 1]),
        y=Axis("Chance", limits=(0, 1.05), ticks=(0, 0.25, 0.5, 0.75, 1)),
        series=[*outcomes, Line(x=done, y=_with_gaps(effective), name="Effective", symbol="circle")],
        height=PREVIEW_HEIGHT + 30,
    )


def _duration(time: float, unit: str) -> str:
    return words.with_unit(float(f"{time:.4g}"), unit)


def _with_gaps(values: Iterable[float | None]) -> list[float]:
    return [math.nan if value is None else value for value in values]
