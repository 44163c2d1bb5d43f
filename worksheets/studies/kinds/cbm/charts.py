"""The charts of a maintenance result."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from analysis.maintenance.result import AgeSpeed, IntervalResult, Objective
from analysis.study import Result
from worksheets.charts.geometry import ticks, with_limits
from worksheets.charts.model import Axis, Band, Bars, Chart, Line, Series
from worksheets.charts.palette import Colour
from worksheets.reports.pdf.blocks import Charts
from worksheets.studies.kinds.cbm import words

BAND_ERRORS = 2
TORNADO_ROWS = 15
HEIGHT = 320
CAUSE_COLOURS: dict[str, Colour] = {
    "inspection": "accent",
    "repair": "teal",
    "replacement": "purple",
    "failure": "risk-4",
}
OBJECTIVE_TITLES = {"unavailability": "Unavailability", "cost": "Cost per mission"}


def side_by_side(*charts: Chart) -> Charts:
    return Charts([with_plain_ticks(chart) for chart in charts], low=all(chart.height <= HEIGHT for chart in charts))


def with_plain_ticks(chart: Chart) -> Chart:
    """Plotly's own ticks would write 20,000 as 2e+4."""

    def ticked(axis: Axis) -> Axis:
        return axis if axis.categories else replace(axis, ticks=[at for at, _ in ticks(axis)])

    chart = with_limits(chart)
    return replace(chart, x=ticked(chart.x), y=ticked(chart.y))


def against_interval(result: Result, objective: Objective) -> Chart:
    rows: Sequence[Result] = words.rising(result)
    causes = [
        Line(
            x=[row["interval"] for row in rows],
            y=[row[objective][cause] * words.scale(objective) for row in rows],
            name=cause.capitalize(),
            colour=colour,
            dashed=cause == "repair",  # Every inspection may bring a repair, and the two lines then coincide.
            symbol="circle" if len(rows) == 1 else None,
        )
        for cause, colour in CAUSE_COLOURS.items()
    ]
    return Chart(
        title=f"{OBJECTIVE_TITLES[objective]} by cause",
        caption=f"Of the intervals tried, {words.with_unit(result['best'][objective], result['time_unit'])} gives the "
        f"least. The causes add up to the total, whose band spans {BAND_ERRORS} standard errors each way.",
        x=Axis(words.titled("Inspection interval", result["time_unit"])),
        y=Axis(words.titled(OBJECTIVE_TITLES[objective], words.unit_of(result, objective))),
        series=[*total(result, objective, "Total", "text"), *causes, never(result, objective, words.NEVER, "muted")],
        height=HEIGHT,
    )


def total(result: Result, objective: Objective, name: str, colour: Colour) -> list[Series]:
    rows, scale = words.rising(result), words.scale(objective)
    x = [row["interval"] or 0 for row in rows]
    low, mean, high = (
        [(row[objective]["mean"] + errors * row[objective]["standard_error"]) * scale for row in rows]
        for errors in (-BAND_ERRORS, 0, BAND_ERRORS)
    )
    hints = [
        f"{words.policy(result, row['interval'])}: {words.amount(result, objective, row[objective]['mean'])}"
        for row in rows
    ]
    line = Line(x=x, y=mean, name=name, colour=colour, symbol="circle", hints=hints)
    return [Band(x=x, low=low, y=high, colour=colour), line]


def never(result: Result, objective: Objective, name: str, colour: Colour) -> Line:
    level = result["never_inspecting"][objective]["mean"] * words.scale(objective)
    longest = max(row["interval"] for row in result["intervals"])
    return Line(x=[0, longest], y=[level, level], name=name, colour=colour, dashed=True)


def over_time(result: Result) -> Chart:
    lines = [time_line(result, row, words.policy(result, row["interval"]), colour) for row, colour in _pair(result)]
    return Chart(
        title="Unavailability over time",
        caption="The share of each stretch of the mission that is spent down. Peaks are inspections or failures that "
        "many histories share.",
        x=Axis(words.titled("Time", result["time_unit"])),
        y=Axis("Unavailability (%)"),
        series=lines,
        height=HEIGHT,
    )


def time_line(result: Result, row: IntervalResult, name: str, colour: Colour) -> Line:
    return _steps(result["time_bins"], [100 * share for share in row["unavailability_over_time"]], name, colour)


def time_per_state(result: Result) -> Chart:
    def bars(row: IntervalResult, colour: Colour) -> Bars:
        shares = [100 * share for share in (*row["state_shares"], row["unavailability"]["mean"])]
        labels = [f"{words.rounded(round(share, 10))}%" for share in shares]  # Less is rounding in the clock.
        name = words.policy(result, row["interval"])
        return Bars(x=range(len(shares)), y=shares, labels=labels, name=name, colour=colour)

    return Chart(
        title="Time per state",
        caption="The share of the mission spent working in each state, and down for maintenance or after a failure.",
        x=Axis(categories=[*result["states"], "Down"], reversed=True),
        y=Axis("Share of the mission (%)"),
        series=[bars(row, colour) for row, colour in _pair(result)],
        horizontal=True,
        height=max(HEIGHT, 100 + 30 * len(result["states"])),
    )


def age_speed(result: Result) -> Chart:
    speeds: dict[str, AgeSpeed | None] = result["age_speed"]
    colours: dict[str, Colour] = {"crisp": "purple", "fuzzy": "accent"}
    gaps = "".join(f" The {rules} rules have gaps, and are left out." for rules in colours if not speeds[rules])
    return Chart(
        title="Age speed in one history",
        caption="One component from new to its last state, with no failure or maintenance. At speed 1 a state lasts "
        f"its nominal duration. Under crisp rules only the strongest term fires.{gaps}",
        x=Axis(words.titled("Time", result["time_unit"])),
        y=Axis("Age speed"),
        series=[
            _steps([*speed["times"], speed["times"][-1]], speed["speeds"], f"{rules.capitalize()} rules", colour)
            for rules, colour in colours.items()
            if (speed := speeds[rules])
        ],
        height=HEIGHT,
    )


def tornado(result: Result) -> Chart:
    sensitivity, objective = result["sensitivity"], result["recommendation"]["objective"]
    rows = sensitivity["rows"][:TORNADO_ROWS]

    def bars(side: str, name: str, colour: Colour) -> Bars:
        shifts = {index: row[side] for index, row in enumerate(rows) if row[side]}
        hints = [
            f"{rows[index]['label']}, from {words.exact(rows[index]['value'])} to {words.exact(shift['value'])}\n"
            f"Best interval: {words.with_unit(shift['best'][objective], result['time_unit'])}"
            for index, shift in shifts.items()
        ]
        changes = [shift[objective]["mean"] * words.scale(objective) for shift in shifts.values()]
        return Bars(x=list(shifts), y=changes, name=name, colour=colour, hints=hints)

    return Chart(
        title="Which numbers matter most",
        caption=f"The change in {objective} under the recommendation when one number moves by a step of "
        f"{100 * sensitivity['step']:g}%: the {len(rows)} greatest of {len(sensitivity['rows'])}, from "
        f"{sensitivity['trials']:,} histories each. Ask the expert again about those at the top.",
        x=Axis(categories=[f"{rank}. {row['label']}" for rank, row in enumerate(rows, 1)], reversed=True),
        y=Axis(words.titled(f"Change in {objective}", words.change_unit(result))),
        series=[bars("low", "Number lowered", "accent"), bars("high", "Number raised", "purple")],
        horizontal=True,
        height=110 + 24 * len(rows),
    )


def _pair(result: Result) -> list[tuple[IntervalResult, Colour]]:
    best = words.row_at(result, result["best"][result["recommendation"]["objective"]])
    return [(best, "accent"), (result["never_inspecting"], "purple")]


def _steps(edges: Sequence[float], levels: Sequence[float], name: str, colour: Colour) -> Line:
    x = [edge for ends in pairwise(edges) for edge in ends]
    return Line(x=x, y=[level for level in levels for _ in range(2)], name=name, colour=colour)
