"""The charts of a fault tree's result."""

from collections.abc import Iterator, Sequence

from analysis.fault_tree.result import Bounds, Index, VagueResult
from analysis.study import Result
from worksheets.charts.model import Axis, Band, Bars, Chart, Line, ReferenceLine, Series
from worksheets.charts.palette import SERIES_COLOURS, Colour
from worksheets.reports.pdf.blocks import Charts
from worksheets.studies.kinds.fault_tree import words
from worksheets.studies.kinds.fault_tree.words import INDEX_NAMES

_TIMED: tuple[Index, ...] = ("reliability", "availability", "expected_failures")
_SHOWN_EVENTS = 15
_HEIGHT = 280


def in_pairs(charts: Sequence[Chart]) -> list[Charts]:
    return [Charts(charts[start : start + 2], low=True) for start in range(0, len(charts), 2)]


def curves(entries: Sequence[VagueResult]) -> Iterator[Chart]:
    """Up to three spreads, or one with its tight bounds."""
    shown: dict[str, Bounds] = {words.spread(entry["spread"]): entry for entry in words.some(entries)}
    if len(shown) == 1 and (tight := entries[0]["tight"]):
        shown["Tight"] = tight
    for index, name in INDEX_NAMES.items():
        pairs = zip(shown.items(), SERIES_COLOURS, strict=False)
        yield Chart(
            title=f"{name.name}: truth and non-falsity",
            caption=f"Solid: truth. Dashed: non-falsity. Both peak at {words.figure(entries[0]['crisp'][index])}.",
            x=Axis(name.title),
            y=Axis("α", limits=(0, 1)),
            series=[line for (label, bounds), colour in pairs for line in _outlines(bounds, index, label, colour)],
            height=_HEIGHT,
        )


def _outlines(bounds: Bounds, index: Index, label: str, colour: Colour) -> Iterator[Line]:
    points = [(cut[index][0], cut["alpha"]) for cut in bounds["curve"]]
    points += [(cut[index][1], cut["alpha"]) for cut in reversed(bounds["curve"])]
    for cuts, dashed in ((bounds["truth"], False), (bounds["non_falsity"], True)):
        heights = [alpha * cuts[-1]["alpha"] for _, alpha in points]
        yield Line(x=[x for x, _ in points], y=heights, name="" if dashed else label, colour=colour, dashed=dashed)


def _widest(x: Sequence[float], bounds: Sequence[Bounds], index: Index, name: str, colour: Colour) -> Band:
    low, high = zip(*(each["truth"][0][index] for each in bounds), strict=True)
    return Band(x=x, low=low, y=high, name=name, colour=colour)


def against_time(result: Result) -> Iterator[Chart]:
    by_spread: dict[float, dict[float, VagueResult]] = {}
    for entry in (*result["vague"], *result["sweep"]):
        by_spread.setdefault(entry["spread"], {})[entry["mission_time"]] = entry
    times = sorted(next(iter(by_spread.values())))
    for index in _TIMED if len(times) > 1 else ():
        series: list[Series] = []
        for spread, colour in zip(words.some(sorted(by_spread)), SERIES_COLOURS, strict=False):
            entries = [by_spread[spread][time] for time in times]
            series.append(_widest(times, entries, index, words.spread(spread), colour))
        crisp = [entry["crisp"][index] for entry in entries]
        yield Chart(
            title=f"{INDEX_NAMES[index].name} against time",
            caption="The crisp value within its interval bounds at α = 0.",
            x=Axis("Mission time (h)"),
            y=Axis(INDEX_NAMES[index].title),
            series=[*series, Line(x=times, y=crisp, name="Crisp", colour="text", symbol="circle")],
            height=_HEIGHT,
        )


def against_spread(entries: Sequence[VagueResult]) -> Iterator[Chart]:
    spreads = [entry["spread"] * 100 for entry in entries]
    tight = [entry["tight"] for entry in entries if entry["tight"]]
    for index, name in INDEX_NAMES.items() if len(set(spreads)) > 1 else ():
        centroids = [entry["centroids"][index] for entry in entries]
        yield Chart(
            title=f"{name.name} against spread",
            caption="The bounds at α = 0, and the centroid of the interval bounds.",
            x=Axis("Spread (± %)"),
            y=Axis(name.title),
            series=[
                _widest(spreads, entries, index, "Interval", "accent"),
                *([_widest(spreads, tight, index, "Tight", "purple")] if len(tight) == len(entries) else []),
                Line(x=spreads, y=centroids, name="Centroid", symbol="circle"),
            ],
            reference_lines=[ReferenceLine("y", entries[0]["crisp"][index], "Crisp")],
            height=_HEIGHT,
        )


def importance(result: Result) -> Chart:
    rows = sorted(result["importance"], key=lambda row: -(row["fussell_vesely"] or 0))[:_SHOWN_EVENTS]
    shares = [row["fussell_vesely"] or 0 for row in rows]
    return Chart(
        title="The events that matter most",
        caption="Fussell-Vesely importance: the share of the top event's probability that involves each event.",
        x=Axis(categories=[row["event"] for row in rows], reversed=True),
        y=Axis("Fussell-Vesely importance"),
        series=[Bars(x=range(len(rows)), y=shares, labels=[words.figure(share, 3) for share in shares])],
        horizontal=True,
        height=100 + 22 * len(rows),
    )
