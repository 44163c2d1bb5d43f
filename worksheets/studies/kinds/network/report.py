"""A network's result for its reader: the reliability, what to do about it, and then the working."""

from collections.abc import Iterator

from analysis.network.model import Network
from analysis.study import Result
from worksheets.charts.diagram import Highlight
from worksheets.charts.model import Axis, Band, Chart, Line, Series
from worksheets.charts.text import shorten
from worksheets.reports.pdf.blocks import Block, Cell, Charts, Heading, Interactive, KeyFigures, Paragraph
from worksheets.studies.kinds.network import tables, words
from worksheets.studies.kinds.network.drawing import diagram

MAX_SETS_SHOWN, MAX_SETS_LIT = 100, 25


def blocks(network: Network, result: Result) -> list[Block]:
    sections = (_summary, _importance, _what_if, _sets, _algebra, _model)
    return [block for section in sections for block in section(network, result)]


def _summary(network: Network, result: Result) -> Iterator[Block]:
    figures = [Cell(words.count(result[f"minimal_{noun}_count"]), f"Minimal {noun}s") for noun in ("path", "cut")]
    if reliability := result["reliability"]:
        yield Paragraph(words.headline(network, reliability), "lead")
        figures[:0] = [
            Cell(words.neutrosophic(reliability), f"Reliability{words.mission(network)}"),
            Cell(words.span(result["unreliability"]), "Chance of being cut off"),
        ]
    yield from (Paragraph(warning, "warning") for warning in result["warnings"])
    yield KeyFigures(figures)
    highlights = [
        Highlight(shorten(f"{noun.capitalize()} {number}: {', '.join(names)}", 60), names)
        for noun in ("path", "cut")
        for number, names in enumerate((result[f"minimal_{noun}s"] or [])[:MAX_SETS_LIT], 1)
    ]
    yield diagram(network.model_dump(), highlights)
    if result["over_time"]:
        yield Charts([_over_time(network, result)])


def _over_time(network: Network, result: Result) -> Chart:
    times, lower, upper = (result["over_time"][key] for key in ("times", "lower", "upper"))
    series: list[Series] = [Line(x=times, y=lower, name="Reliability")]
    if lower != upper:
        series = [
            Band(x=times, y=upper, low=lower),
            Line(x=times, y=upper, name="a + b: indeterminate parts work", dashed=True),
            Line(x=times, y=lower, name="a: they have failed"),
        ]
    return Chart(
        title="Reliability against time",
        caption="Parts with a failure rate decay and are not repaired. Parts with a fixed reliability keep it.",
        x=Axis(f"Time ({network.time_unit})"),
        y=Axis("Reliability"),
        series=series,
        height=320,
    )


def _importance(network: Network, result: Result) -> Iterator[Block]:
    if rows := result["worth_resolving"]:
        yield Heading("What is most worth resolving")
        most = rows[0]["narrowing"]
        best = [row["name"] for row in rows if row["narrowing"] >= most * (1 - 1e-9)]
        advice = f"Find out about {shorten(' or '.join(best), 200)} first: on average that narrows the range most."
        yield Paragraph(advice if most else "No single finding would narrow the range.")
        yield tables.resolving(rows)
    if result["importance"]:
        yield Heading("Importance")
        cases = " At a, the other indeterminate parts have failed. At a + b, they work." if rows else ""
        meaning = "Birnbaum importance is the reliability with the part working, less that with it failed."
        yield Paragraph(meaning + cases, "note")
        yield tables.importance(result["importance"])


def _what_if(network: Network, result: Result) -> Iterator[Block]:
    if found := result["what_if"]:
        settings = "; ".join(f"{name} {state}" for name, state in found["states"].items())
        yield Heading("The model's what-if")
        yield Paragraph(f"With {settings}. {words.what_if(found)}")
    if network.parts:
        # As pairs, since a JavaScript object would lose a part named __proto__.
        data = {
            "document": network.model_dump(exclude_defaults=True, exclude={"what_if"}),
            "parts": [(part.name, part.indeterminate, network.what_if.get(part.name, "")) for part in network.parts],
        }
        yield Interactive("what-if", "js/studies/network/what-if.js", data)


def _sets(network: Network, result: Result) -> Iterator[Block]:
    for noun, meaning, order in (
        ("path", "A path's parts are together enough to reach the sink.", "most reliable"),
        ("cut", "The failure of all of a cut's parts cuts the sink off.", "likeliest"),
    ):
        yield Heading(f"Minimal {noun}s")
        yield from _left_out(result, f"minimal_{noun}s", f"minimal_{noun}_count")
        if (listed := result[f"minimal_{noun}s"]) is None:
            continue
        total, shown = result[f"minimal_{noun}_count"], listed[:MAX_SETS_SHOWN]
        if not listed:
            yield Paragraph("There are none.")
            continue
        extent = f"All {total:,}" if total == len(shown) else f"{len(shown)}" + (f" of {total:,}" if total else "")
        more = f" The CSV and JSON files list {len(listed):,}." if len(listed) > len(shown) else ""
        yield Paragraph(f"{meaning} {extent}, the {order} first.{more}", "note")
        yield tables.sets(network, noun.capitalize(), shown)


def _algebra(network: Network, result: Result) -> Iterator[Block]:
    yield Heading("Reliability polynomial")
    yield from _left_out(result, "polynomial")
    if polynomial := result["polynomial"]:
        yield Paragraph(f"R = {words.formula(polynomial['terms'])}")
        if polynomial["b"]:
            yield Paragraph("With every indeterminate part as the one I, and I² = I, this is a + bI:", "note")
            yield from (Paragraph(f"{key} = {words.formula(polynomial[key])}") for key in "ab")
    yield Heading("Connection matrix")
    yield from _left_out(result, "connection_matrix", "node_removal")
    if result["connection_matrix"]:
        yield tables.matrix(result["connection_matrix"])
    for step in result["node_removal"] or []:
        yield Heading(f"After removing node {step['removed']}")
        yield tables.matrix(step)
    if result["node_removal"]:
        failing = [node.name for node in network.nodes if node.can_fail and node.name in (network.source, network.sink)]
        also = f" Each also needs {' and '.join(failing)}." if failing else ""
        yield Paragraph(f"The entry from {network.source} to {network.sink} sums the minimal paths.{also}", "note")


def _model(network: Network, result: Result) -> Iterator[Block]:
    yield Heading("The network that was run")
    if network.description:
        yield Paragraph(network.description, "note")
    yield tables.edges(network)


def _left_out(result: Result, *keys: str) -> Iterator[Block]:
    return (Paragraph(each["reason"], "note") for each in result["left_out"] if each["result"] in keys)
