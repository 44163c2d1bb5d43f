"""The designer's previews. It sends the rule system without its measurements, and those it wants evaluated."""

import base64
import binascii
from typing import Annotated, Any, Literal

from pydantic import Field

from analysis.documents import Document, InvalidInput, Name, Text, invalid, parse
from analysis.inference.checks import check
from analysis.inference.fuzzify import FuzzyInput
from analysis.inference.measurements import Measurement, case_of, measurement_problems, outputs, work
from analysis.inference.model import InferenceModel
from analysis.inference.surface import surface
from worksheets.charts.model import Chart
from worksheets.charts.plotly import panel
from worksheets.studies.kinds.fuzzy.sets import sets_chart
from worksheets.studies.kinds.inference.charts import figure, output_set_chart, surface_chart
from worksheets.studies.kinds.inference.report import NO_RULE, check_lists

MAX_ROWS = 100
MAX_WORK = 3_000_000_000


class Question(Document):
    about: Literal["sets", "case", "surface", "checks", "rows", "file"]
    axis: Text = ""  # The title of a variable's axis.
    values: dict[str, Any] = {}  # Where the viewer's sliders stand.
    across: Annotated[list[Name], Field(max_length=2)] = []
    rows: Annotated[list[Any], Field(max_length=MAX_ROWS)] = []
    content: str = ""  # A file, in base 64.


def preview(draft: dict[str, Any], question: object) -> dict[str, Any]:
    """While the draft or the question cannot be answered, only the `problems`."""
    asked = parse(Question, question)
    try:
        if asked.about == "sets":
            return _charts(sets_chart(draft, asked.axis))
        answer = {"case": _case, "surface": _surface, "checks": _checks, "rows": _rows, "file": _file}[asked.about]
        return answer(parse(InferenceModel, draft), asked)
    except InvalidInput as error:
        return {"problems": list(map(str, error.problems))}


def _charts(*charts: Chart | None) -> dict[str, Any]:
    return {"charts": [panel(chart) for chart in charts if chart]}


def _measurement(model: InferenceModel, row: object) -> Measurement:
    measurement = parse(Measurement, row)
    for problem in measurement_problems(model, [measurement]):
        raise invalid(problem.message, problem.place[-1])
    return measurement


def _case(model: InferenceModel, asked: Question) -> dict[str, Any]:
    case = case_of(model, _measurement(model, {"values": asked.values}).values)
    firings, [value] = model.system.firings(case), model.system.evaluate(case).listed()
    return _charts(output_set_chart(model, firings, value)) | {
        "firings": firings[:, 0].tolist(),
        "output": NO_RULE if value is None else f"{figure(value)} {model.output.unit}".strip(),
    }


def _surface(model: InferenceModel, asked: Question) -> dict[str, Any]:
    across = list(dict.fromkeys(asked.across))
    if not across or not set(across) <= set(model.inputs):
        raise invalid("Choose one or two of the inputs.")
    # The viewer leaves out the sliders of the axes, so that moving them asks for no new surface.
    lowest = {name: model.inputs[name].measured_range[0] for name in across}
    case = case_of(model, _measurement(model, {"values": asked.values | lowest}).values)
    held = {name: float(value[0]) for name, value in case.items() if not isinstance(value, FuzzyInput)}
    return _charts(surface_chart(model, surface(model, across, held)))


def _checks(model: InferenceModel, asked: Question) -> dict[str, Any]:
    checks = check(model)
    lists = [{"title": title, "findings": found, "clear": clear} for title, found, clear in check_lists(checks)]
    return {"checks": lists, "notes": checks["notes"]}


def _rows(model: InferenceModel, asked: Question) -> dict[str, Any]:
    """A row that is not yet right has a blank, and the others their outputs."""
    usable = {}
    for index, row in enumerate(asked.rows):
        try:
            usable[index] = _measurement(model, row)
        except InvalidInput:
            continue
    if work(model, list(usable.values())) > MAX_WORK:
        return {"outputs": ["Run to see"] * len(asked.rows)}
    found = zip(usable, outputs(model, list(usable.values())), strict=True)
    texts = {index: NO_RULE if value is None else figure(value) for index, value in found}
    return {"outputs": [texts.get(index, "") for index in range(len(asked.rows))]}


def _file(model: InferenceModel, asked: Question) -> dict[str, Any]:
    from worksheets.studies.kinds.inference.table import read_measurements  # The readers are slow to load.

    try:
        content = base64.b64decode(asked.content, validate=True)
    except (binascii.Error, ValueError):
        raise invalid("The file did not arrive whole. Choose it again.") from None
    return read_measurements(model, content)._asdict()
