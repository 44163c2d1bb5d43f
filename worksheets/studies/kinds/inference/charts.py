"""The response surface and the combined output set."""

import math

import numpy as np

from analysis.inference.model import InferenceModel
from analysis.inference.surface import Surface
from analysis.inference.terms import Floats, degree
from worksheets.charts.model import Axis, Band, Chart, HeatMap, Line, ReferenceLine, Series
from worksheets.studies.kinds.fuzzy.sets import outline


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def figure(value: float) -> str:
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:,.4g}"


def _input_title(model: InferenceModel, name: str) -> str:
    return titled(name, "rating" if model.inputs[name].bands else model.inputs[name].unit)


def surface_chart(model: InferenceModel, surface: Surface) -> Chart:
    values = np.array(surface["outputs"], dtype=float)
    known = values[~np.isnan(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
    output = titled(model.output.name, model.output.unit)
    sentences = [f"Here {output} runs from {figure(low)} to {figure(high)}."] if known.size else []
    if held := [f"{_input_title(model, name)} at {value:.6g}" for name, value in surface["held"].items()]:
        sentences.append(f"This is with {', '.join(held)}.")
    if known.size < values.size:
        sentences.append("Where it is blank, no rule fires.")
    caption, x = " ".join(sentences), Axis(_input_title(model, surface["inputs"][0]))
    if len(surface["axes"]) == 1:
        line = Line(x=surface["axes"][0], y=values[0].tolist())
        return Chart(title="Response curve", caption=caption, x=x, y=Axis(output), series=[line], height=320)
    if math.isclose(low, high):  # Rounding must not be drawn as a pattern.
        low, high = low - max(1, abs(low)), high + max(1, abs(high))
    cells = HeatMap(
        x=surface["axes"][0],
        y=surface["axes"][1],
        values=values.tolist(),
        limits=(low, high),
        colours=("fill-3", "purple", "text"),  # Lightness changes one way, in light and in dark.
        key=[figure(level) for level in (low, (low + high) / 2, high)] if known.size else (),
    )
    y = Axis(_input_title(model, surface["inputs"][1]))
    return Chart(title=f"Response surface of {model.output.name}", caption=caption, x=x, y=y, heat_map=cells)


def output_set_chart(model: InferenceModel, firings: Floats, value: float | None) -> Chart | None:
    """Only rules that conclude with terms have one. Takes rules × 1."""
    output = model.system.output
    if output is None or not isinstance(model.rules[0].then, str):
        return None
    at = outline(output, 401)
    series: list[Series] = [
        Line(x=at.tolist(), y=degree(term, at).tolist(), colour="muted", dashed=True) for term in output.terms.values()
    ]
    combined = model.system.output_set(firings, at)[0].tolist()
    series += [Band(x=at.tolist(), y=combined, low=[0] * len(at)), Line(x=at.tolist(), y=combined)]
    return Chart(
        title="Combined output set",
        caption="The shaded set is what the rules conclude together. The dashed lines are the output's words.",
        x=Axis(titled(model.output.name, model.output.unit), limits=(output.range[0], output.range[1])),
        y=Axis("Fit", limits=(0, 1.05), ticks=(0, 0.5, 1)),
        series=series,
        reference_lines=[] if value is None else [ReferenceLine("x", value, figure(value), "text")],
        height=240,
    )
