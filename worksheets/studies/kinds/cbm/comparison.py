"""Two maintenance runs laid over each other."""

from collections.abc import Sequence

from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.result import OBJECTIVES, Objective
from analysis.study import Result
from worksheets.charts.model import Axis, Chart, Series
from worksheets.charts.palette import SERIES_COLOURS
from worksheets.reports.pdf.blocks import Block, Cell, Heading, Paragraph, Row, Table, TableColumn
from worksheets.studies.kinds.cbm import charts, words
from worksheets.studies.kinds.cbm.model_text import statements

Runs = Sequence[tuple[str, MaintenanceModel, Result]]


def comparison(runs: Runs) -> list[Block]:
    blocks: list[Block] = [
        Paragraph(f"{label}: {result['recommendation']['text']}", "lead") for label, _, result in runs
    ]
    blocks += [Paragraph(f"{label}: {each}", "warning") for label, _, result in runs for each in result["warnings"]]
    if len({(result["time_unit"], result["currency"], result["mission_time"]) for *_, result in runs}) > 1:
        warning = "These runs differ in mission, unit of time or currency. Their numbers are drawn unconverted."
        blocks.append(Paragraph(warning, "warning"))
    blocks.append(charts.side_by_side(*(_against_interval(runs, objective) for objective in OBJECTIVES)))
    blocks.append(charts.side_by_side(_over_time(runs)))
    return [*blocks, Heading("How the models differ"), _differences(runs)]


def _against_interval(runs: Runs, objective: Objective) -> Chart:
    series: list[Series] = []
    for (label, _, result), colour in zip(runs, SERIES_COLOURS, strict=False):
        series += charts.total(result, objective, label, colour)
        series.append(charts.never(result, objective, f"{label}, never inspecting", colour))
    title = charts.OBJECTIVE_TITLES[objective]
    return Chart(
        title=title,
        caption=f"Each band spans {charts.BAND_ERRORS} standard errors each way.",
        x=Axis(words.titled("Inspection interval", _time_unit(runs))),
        y=Axis(words.titled(title, _either([words.unit_of(result, objective) for *_, result in runs]))),
        series=series,
    )


def _over_time(runs: Runs) -> Chart:
    return Chart(
        title="Unavailability over time",
        caption="Each run under its own recommendation.",
        x=Axis(words.titled("Time", _time_unit(runs))),
        y=Axis("Unavailability (%)"),
        series=[
            charts.time_line(result, words.recommended(result), f"{label}: {words.finding(result)}", colour)
            for (label, _, result), colour in zip(runs, SERIES_COLOURS, strict=False)
        ],
        height=charts.HEIGHT,
    )


def _differences(runs: Runs) -> Block:
    said = [
        {"Order of the states": ", ".join(result["states"]), **dict(statements(model, result["time_unit"]))}
        for _, model, result in runs
    ]
    texts = {about: [each.get(about, "Not in this model.") for each in said] for model in said for about in model}
    rows = [Row([Cell(about, bold=True), *map(Cell, each)]) for about, each in texts.items() if len(set(each)) > 1]
    if not rows:
        return Paragraph("Both runs simulated the same model.")
    return Table([TableColumn("Part"), *(TableColumn(label) for label, *_ in runs)], rows)


def _time_unit(runs: Runs) -> str:
    return _either([result["time_unit"] for *_, result in runs])


def _either(units: Sequence[str]) -> str:
    return " or ".join(unit for unit in dict.fromkeys(units) if unit)
