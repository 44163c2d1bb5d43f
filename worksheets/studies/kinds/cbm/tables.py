"""A maintenance result interval by interval: rounded for a reader, and in full for a spreadsheet."""

from typing import Any

from analysis.maintenance.model import MaintenanceModel
from analysis.maintenance.result import OBJECTIVES, Objective
from analysis.maintenance.tally import CAUSES
from analysis.study import Result
from worksheets.reports.pdf.blocks import Cell, Row, Table, TableColumn
from worksheets.studies.kinds.cbm import words
from worksheets.studies.kinds.cbm.charts import TORNADO_ROWS
from worksheets.studies.kinds.kind import Sheet

COUNTS = ("inspections", "repairs", "replacements", "failures")


def interval_table(result: Result) -> Table:
    def row(found: Result) -> Row:
        interval = found["interval"]
        chosen = interval == result["recommendation"]["interval"]
        cells = [Cell("Never" if interval is None else words.exact(interval), bold=chosen)]
        cells += [Cell(_estimate(found[each], words.scale(each)), bold=chosen) for each in OBJECTIVES]
        cells += [Cell(_estimate(found["counts"][name]), bold=chosen) for name in COUNTS]
        verdicts = [verdict for each in OBJECTIVES if (verdict := _verdict(result, each, interval))]
        return Row([*cells, Cell(", ".join(verdicts).capitalize(), bold=chosen)])

    labels = [words.titled("Interval", result["time_unit"]), "Unavailability (%)"]
    labels += [words.titled("Cost", result["currency"]), *map(str.capitalize, COUNTS)]
    columns = [*(TableColumn(label, align="right") for label in labels), TableColumn("Verdict", width=130)]
    return Table(columns, [row(found) for found in (result["never_inspecting"], *words.rising(result))])


def sensitivity_table(result: Result) -> Table:
    """The tornado's rows, with their names in full."""
    objective = result["recommendation"]["objective"]

    def side(shift: Result | None) -> list[Cell]:
        if shift is None:
            return [Cell("–")] * 3
        change = _estimate(shift[objective], words.scale(objective))
        return [Cell(f"{shift['value']:,.7g}"), Cell(change), Cell(words.exact(shift["best"][objective]))]

    effects = [words.titled("Change", words.change_unit(result)), words.titled("Best interval", result["time_unit"])]
    labels = ["Given", "Lowered to", *effects, "Raised to", *effects]
    rows = [
        Row([Cell(f"{rank}. {row['label']}"), Cell(f"{row['value']:,.7g}"), *side(row["low"]), *side(row["high"])])
        for rank, row in enumerate(result["sensitivity"]["rows"][:TORNADO_ROWS], 1)
    ]
    return Table([TableColumn("Number", width=210), *(TableColumn(label, align="right") for label in labels)], rows)


def sheet(document: MaintenanceModel, result: Result) -> Sheet:
    rows = [_columns(result, found) for found in (*words.rising(result), result["never_inspecting"])]
    return list(rows[0]), [list(row.values()) for row in rows]


def _columns(result: Result, found: Result) -> dict[str, Any]:
    estimates: dict[str, Result] = {}
    for objective in OBJECTIVES:
        whole = estimates[objective] = found[objective]
        for cause in CAUSES:
            estimates[f"{objective}_{cause}"] = {
                "mean": whole[cause],
                "standard_error": whole["standard_errors"][cause],
            }
    columns = {"interval": "never" if found["interval"] is None else found["interval"]}
    for name, estimate in (estimates | found["counts"]).items():
        columns |= {name: estimate["mean"], f"{name}_standard_error": estimate["standard_error"]}
    shares = zip(result["states"], found["state_shares"], strict=True)
    return columns | {f"share_{state}": share for state, share in shares}


def _estimate(estimate: Result, scale: int = 1) -> str:
    return words.with_error(estimate["mean"] * scale, estimate["standard_error"] * scale)


def _verdict(result: Result, objective: Objective, interval: float | None) -> str:
    if interval is None:
        verdict = result["against_never_inspecting"][objective]["verdict"]
        return {"run_to_failure": f"less {objective} than any interval", "tied": f"tied on {objective}"}.get(
            verdict, ""
        )
    if interval == result["best"][objective]:
        return f"least {objective}"
    return f"tied on {objective}" if interval in result["tied"][objective] else ""
