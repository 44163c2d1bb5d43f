"""A fault tree's result for its reader: the probability, the indices and their bounds, then the causes."""

from collections.abc import Iterator
from typing import Any

from analysis.fault_tree.model import FaultTree
from analysis.fault_tree.result import Bounds, VagueResult
from analysis.study import Result
from worksheets.reports.pdf.blocks import Block, Cell, Charts, Heading, Interactive, KeyFigures, Paragraph
from worksheets.studies.kinds.fault_tree import charts, tables, words
from worksheets.studies.kinds.fault_tree.tables import SHOWN_ROWS
from worksheets.studies.kinds.fault_tree.tree_sheets import tree_sheets
from worksheets.studies.kinds.fault_tree.words import INDEX_NAMES, figure

_SCRIPT = "js/studies/fault_tree/results.js"
_PARTS = {"lambda_tau": "lambda-tau", "vague": "vague bounds"}
_SYMBOLS = "Left is the least value at each α and right the greatest. " + " ".join(
    f"{name.symbol}: {name.name.lower()}." for name in INDEX_NAMES.values()
)
_TIGHT = {
    "corners": "Tight bounds are the true extremes: every corner of the inputs' ranges was tried.",
    "search": "Tight bounds are the extremes that a search found, and the true ones may lie a little further out.",
}


def blocks(tree: FaultTree, result: Result) -> list[Block]:
    sections = (_summary, _indices, _bounds, _causes, _curves, _model)
    return [block for section in sections for block in section(tree, result)]


def _summary(tree: FaultTree, result: Result) -> Iterator[Block]:
    probability, mission = figure(result["probability"], 6), words.hours(result["mission_time"])
    when = f" at {mission}" if any(event.failure_rate for event in tree.events.values()) else ""
    yield Paragraph(f"The exact probability of “{result['top']}”{when} is {probability}.", "lead")
    yield from (block for block in tables.description(tree.description) if isinstance(block, Paragraph))
    yield from (Paragraph(warning, "warning") for warning in result["warnings"])
    figures = [Cell(probability, "Top event probability")]
    if indices := result["lambda_tau"]:
        figures.append(Cell(figure(indices["reliability"]), f"Reliability over {mission}"))
        figures.append(Cell(f"{figure(indices['mtbf'])} h", "Mean time between failures"))
    for key, noun in (("cut_set_count", "Minimal cut sets"), ("path_set_count", "Minimal path sets")):
        if (count := result[key]) is not None:
            figures.append(Cell(f"{count:,}" if count < 10**15 else f"about 10^{len(str(count)) - 1}", noun))
    yield KeyFigures(figures)
    yield from _left_out(tree, result)


def _left_out(tree: FaultTree, result: Result) -> Iterator[Block]:
    parts: dict[tuple[str, str | None], list[str]] = {}
    for each in result["left_out"]:
        name = _PARTS.get(each["result"], each["result"].replace("_", " "))
        parts.setdefault((each["reason"], each["limit"]), []).append(name)
    notices = [
        {
            "text": f"Left out: {', '.join(names)}. {reason}" if limit or len(names) > 1 else reason,
            "limit": limit,
            "value": limit and getattr(tree.limits, limit),
        }
        for (reason, limit), names in parts.items()
    ]
    if notices:
        yield Interactive("left-out", _SCRIPT, notices, [Paragraph(str(notice["text"])) for notice in notices])


def _indices(tree: FaultTree, result: Result) -> Iterator[Block]:
    if not result["lambda_tau"]:
        return
    yield Heading(f"Reliability indices by lambda-tau, at {words.hours(result['mission_time'])}")
    if (cut := result["cut_off"]) and cut["used"] != result["cut_set_count"]:
        rate, down = (figure(100 * cut[key], 3) for key in ("failure_rate_left_out", "unavailability_left_out"))
        shares = f"{rate}% of the failure rate and {down}% of the unavailability"
        yield Paragraph(f"These rest on the {cut['used']:,} likeliest cut sets. The others hold {shares}.", "note")
    if not result["vague"]:
        yield tables.index_table(result)


def _bounds(tree: FaultTree, result: Result) -> Iterator[Block]:
    if entries := result["vague"]:
        methods = dict.fromkeys(_TIGHT[entry["tight"]["method"]] for entry in entries if entry["tight"])
        interval = "Bounds are at α = 0. Interval bounds come from interval arithmetic and overstate the width of τ."
        yield Paragraph(" ".join([interval, *methods]), "note")
        yield from map(tables.bounds_table, words.some(_rising(result)))
        if len(entries) > 3:
            yield Paragraph("Three of the spreads are shown. The CSV file has them all.", "note")
    if result["steady_state"]:
        yield tables.steady_state_table(result["steady_state"])


def _rising(result: Result) -> list[VagueResult]:
    return sorted(result["vague"], key=lambda entry: entry["spread"])


def _causes(tree: FaultTree, result: Result) -> Iterator[Block]:
    probabilities = result["event_probabilities"] | result["gate_probabilities"] | {tree.top: result["probability"]}
    listed = list(zip(result["cut_sets"][:1000], result["cut_set_probabilities"], strict=False))
    data = {
        "tree": tree.model_dump(include={"top", "gates", "events"}, exclude_defaults=True),
        "notes": [(name, figure(chance, 3)) for name, chance in probabilities.items()],
        "cutSets": [(events, f"{figure(chance, 3)}: {words.set_text(events)}") for events, chance in listed],
    }
    yield Interactive("tree", _SCRIPT, data, tree_sheets(tree, probabilities))
    for key, heading in (("cut_set", "Probability"), ("path_set", "Probability that none fails")):
        if sets := result[f"{key}s"]:
            yield Heading(f"Minimal {key.replace('_', ' ')}s")
            yield from _shortened(len(sets), result[f"{key}_count"], "likeliest")
            yield tables.set_table(sets, result[f"{key}_probabilities"], heading)
    if result["importance"]:
        yield Heading("Importance")
        yield Charts([charts.importance(result)], low=True)
        yield from _shortened(len(result["importance"]), len(result["importance"]), "most important")
        yield tables.importance_table(tree, result)


def _shortened(listed: int, count: int, which: str) -> Iterator[Block]:
    if count > (shown := min(listed, SHOWN_ROWS)):
        yield Paragraph(f"The {shown} {which} of {count:,}. The CSV file has {listed:,}.", "note")


def _curves(tree: FaultTree, result: Result) -> Iterator[Block]:
    if not (entries := _rising(result)):
        return
    yield Heading("Vague indices")
    yield from charts.in_pairs(list(charts.curves(entries)))
    printed = [
        block
        for entry in words.some(entries)
        for label, bounds in _methods(entry)
        for title, table in tables.alpha_tables(bounds).items()
        for block in (Paragraph(f"{title}: {label}", "note"), table)
    ]
    data = {
        "symbols": _SYMBOLS,
        "indices": [(index, name.title) for index, name in INDEX_NAMES.items()],
        "choices": [_choice(label, bounds) for entry in entries for label, bounds in _methods(entry)],
    }
    yield Interactive("alpha", _SCRIPT, data, [Heading("α tables"), Paragraph(_SYMBOLS, "note"), *printed])
    if swept := [*charts.against_time(result), *charts.against_spread(entries)]:
        yield Heading("Against time and spread")
        yield from charts.in_pairs(swept)


def _methods(entry: VagueResult) -> Iterator[tuple[str, Bounds]]:
    yield f"{words.spread(entry['spread'])}, interval bounds", entry
    if entry["tight"]:
        yield f"{words.spread(entry['spread'])}, tight bounds", entry["tight"]


def _choice(label: str, bounds: Bounds) -> dict[str, Any]:
    return {
        "label": label,
        "curve": bounds["curve"],
        "heights": {
            "truth_height": bounds["truth"][-1]["alpha"],
            "non_falsity_height": bounds["non_falsity"][-1]["alpha"],
        },
        "tables": [
            (
                title,
                [column.label for column in table.columns],
                [[cell.text for cell in row.cells] for row in table.rows],
            )
            for title, table in tables.alpha_tables(bounds).items()
        ],
    }


def _model(tree: FaultTree, result: Result) -> Iterator[Block]:
    if gates := len(result["gate_probabilities"]):
        yield Heading("Gates")
        yield from _shortened(gates, gates, "likeliest")
        yield tables.gate_table(tree, result)
    yield Heading("The events that were run")
    if len(tree.events) > SHOWN_ROWS:
        yield Paragraph(f"The first {SHOWN_ROWS} of {len(tree.events):,}.", "note")
    yield tables.event_table(tree)
    if described := [block for block in tables.description(tree.description) if not isinstance(block, Paragraph)]:
        yield Heading("From the description")
        yield from described
