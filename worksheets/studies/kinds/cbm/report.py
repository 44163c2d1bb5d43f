"""A maintenance result for its reader: the recommendation first, then the evidence, then the model."""

from collections.abc import Iterator

from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.result import OBJECTIVES, Objective
from analysis.study import Result
from worksheets.reports.pdf.blocks import Block, Cell, Heading, KeyFigures, Paragraph, Row, Table, TableColumn
from worksheets.studies.kinds.cbm import charts, words
from worksheets.studies.kinds.cbm.model_text import statements, variants
from worksheets.studies.kinds.cbm.tables import interval_table, sensitivity_table

_NO_TORNADO = "To see which of the expert's numbers matter most, ask for sensitivity under The numbers and run again."


def blocks(model: MaintenanceModel, result: Result) -> list[Block]:
    return list(_blocks(model, result))


def _blocks(model: MaintenanceModel, result: Result) -> Iterator[Block]:
    yield Paragraph(result["recommendation"]["text"], "lead")
    if varied := " ".join(variants(model)):
        yield Paragraph(f"This run is a variant of the expert's model. {varied}", "warning")
    yield from (Paragraph(warning, "warning") for warning in result["warnings"])
    yield _key_figures(result)
    yield Paragraph(" ".join(_standing(result, objective) for objective in OBJECTIVES))
    yield charts.side_by_side(*(charts.against_interval(result, objective) for objective in OBJECTIVES))
    yield charts.side_by_side(charts.over_time(result), charts.time_per_state(result))
    if len(model.states) > 1:
        yield charts.side_by_side(charts.age_speed(result))
    if result["sensitivity"]:
        yield from (charts.side_by_side(charts.tornado(result)), sensitivity_table(result))
    else:
        yield Paragraph(_NO_TORNADO, "note")
    yield Heading("Every interval")
    note = (
        f"Means per mission over {result['trials']:,} histories, ± one standard error. The recommendation is in bold."
    )
    yield Paragraph(note, "note")
    yield interval_table(result)
    yield Heading("The model that was run")
    yield Paragraph("A term's four numbers are where it starts, is fully true from and to, and ends.", "note")
    rows = [Row([Cell(about, bold=True), Cell(text)]) for about, text in statements(model, result["time_unit"])]
    yield Table([TableColumn("Part", width=150), TableColumn("What the model says")], rows)


def _key_figures(result: Result) -> KeyFigures:
    row = words.recommended(result)
    mission = words.with_unit(result["mission_time"], result["time_unit"])
    failures = row["counts"]["failures"]["mean"]
    return KeyFigures(
        [
            Cell(words.policy(result, row["interval"]), "Recommended"),
            Cell(words.amount(result, "unavailability", row["unavailability"]["mean"]), "Unavailability"),
            Cell(words.amount(result, "cost", row["cost"]["mean"]), f"Cost over {mission}"),
            Cell(words.rounded(failures), f"Failures over {mission}"),
        ]
    )


def _standing(result: Result, objective: Objective) -> str:
    unit, tied = result["time_unit"], result["tied"][objective]
    best = f"The interval of least {objective} is {words.with_unit(result['best'][objective], unit)}"
    ties = f", statistically tied with {words.listed(words.with_unit(each, unit) for each in tied)}" if tied else ""
    against = result["against_never_inspecting"][objective]
    verdict = {
        "inspect": "it beats never inspecting",
        "run_to_failure": "never inspecting beats it",
        "tied": "it cannot be told from never inspecting",
    }[against["verdict"]]
    return f"{best}{ties}; {verdict}."
