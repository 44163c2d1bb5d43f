"""The chart of a variable's fuzzy sets, drawn from as much of it as has been filled in."""

from contextlib import suppress
from itertools import cycle
from typing import Any

import numpy as np

from analysis.documents import InvalidInput, invalid, parse
from analysis.inference.terms import MAX_TERMS, Floats, NeutrosophicTerm, Variable
from worksheets.charts.model import Axis, Chart, Line
from worksheets.charts.palette import SERIES_COLOURS, Colour

PREVIEW_HEIGHT = 230
COLOURS: tuple[Colour, ...] = (*SERIES_COLOURS, "risk-3", "muted", "risk-0")
_CURVE_POINTS = 101


def sets_chart(draft: dict[str, Any], axis_title: str) -> Chart:
    terms = draft.get("terms")
    lines = []
    for (name, term), colour in zip(terms.items() if isinstance(terms, dict) else (), cycle(COLOURS)):
        with suppress(InvalidInput):  # The editor shows the reason beside the term.
            lines.append(_line(parse(Variable, {"range": draft.get("range"), "terms": {name: term}}), colour))
        if len(lines) == MAX_TERMS:
            break
    if not lines:
        raise invalid("No term is complete.", "terms")
    return Chart(
        title="The words as fuzzy sets",
        caption="How well each word fits a value, from 0 (not at all) to 1 (fully).",
        x=Axis(axis_title, limits=(lines[0].x[0], lines[0].x[-1])),
        y=Axis("Fit", limits=(0, 1.05), ticks=(0, 0.5, 1)),
        series=sorted(lines, key=lambda line: line.dashed),
        height=PREVIEW_HEIGHT,
    )


def outline(variable: Variable, even_points: int) -> Floats:
    """Where to draw the terms. The neighbours of each corner keep a vertical side vertical."""
    edges = variable.edges()
    beside = variable.clamp(np.nextafter(edges, [[-np.inf], [np.inf]]))
    return np.unique(np.concatenate([edges, *beside, np.linspace(edges[0], edges[-1], even_points)]))


def _line(variable: Variable, colour: Colour) -> Line:
    [(name, term)] = variable.terms.items()
    values = outline(variable, _CURVE_POINTS if isinstance(term, NeutrosophicTerm) else 0)
    # Indeterminacy always lies on truth or on falsity, and would be hidden.
    dashed = isinstance(term, NeutrosophicTerm) and term.part == "indeterminacy"
    return Line(x=values.tolist(), y=variable.degrees(values)[0].tolist(), name=name, colour=colour, dashed=dashed)
