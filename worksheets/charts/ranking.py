"""The charts of a worksheet's ranking."""

import math
from collections.abc import Sequence

import numpy as np

from analysis.ranking.ranking import Ranking
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method, RankingSettings
from worksheets.charts.geometry import ticks
from worksheets.charts.model import Axis, Bars, Chart, HeatMap, Line, Points, Series, Symbol
from worksheets.charts.palette import RISK_COLOURS, RISK_FILLS, RISK_SIGNS, SERIES_COLOURS
from worksheets.charts.text import counted, shorten
from worksheets.charts.weights import weights_chart

TOP_ROWS = 15
SCORE_FORMATS: dict[Method, str] = {"traditional": ",.2f", "cloud": ".3f", "neutrosophic": ".3f"}
_FEWEST_LINES = 5
_BARS_WIDTH, _LINE_WIDTH = 0.47, 0.32  # Shares of the Pareto's width. The bars' labels take the rest.
_SAFEST_NRPN = 6
_MATRIX_STEPS = 11
_NAMES_PER_CELL = 5
_SYMBOLS: tuple[Symbol, ...] = ("circle", "square", "diamond")
_NOTHING_RATED = "No row has every rating yet, so there is nothing to draw."


def ranking_charts(ranking: Ranking, names: Sequence[str], method: Method) -> list[Chart]:
    """`names` has one entry per row of the ranking."""
    return [
        pareto_chart(ranking, names, method),
        matrix_chart(ranking, names, method),
        movement_chart(ranking, names, method),
        weights_chart(ranking.weights, ranking.settings.cloud.seed),
    ]


def score_text(method: Method, score: float) -> str:
    text = format(score, SCORE_FORMATS[method])
    return text.removesuffix(".00") if method == "traditional" else text


def strategy_labels(settings: RankingSettings) -> list[str]:
    """Each strategy's name after its sign, from the least urgent up."""
    return [f"{sign} {settings.strategy_name(name)}" for sign, name in zip(RISK_SIGNS, STRATEGIES, strict=True)]


def pareto_chart(ranking: Ranking, names: Sequence[str], method: Method) -> Chart:
    title = f"Pareto: {METHOD_NAMES[method]}"
    found, rated = ranking.methods[method], int(ranking.rated.sum())
    if not rated:
        return Chart(title=title, caption=_NOTHING_RATED)
    rows = ranking.order(method)[: min(TOP_ROWS, rated)].tolist()
    series: list[Series] = list(_strategy_bars(ranking, names, method, rows))
    shown = f"The {len(rows)} riskiest of {rated:,} rated rows" if rated > len(rows) else "Every rated row"
    y, y2 = Axis(METHOD_NAMES[method]), None
    if method == "neutrosophic":
        y = Axis(f"{y.title} (6 safest, 1 riskiest)", reversed=True, limits=(0.2, _SAFEST_NRPN), ticks=range(1, 7))
        reading = "a bar grows from the safest level, 6, and there is no running total because levels do not add up"
    elif total := np.nansum(found.scores):
        shares = (100 * found.scores[rows].cumsum() / total).tolist()
        hints = [f"Down to here: {share:.3g} % of the total" for share in shares]
        line = Line(
            x=range(len(rows)), y=shares, name="Running share", colour="muted", symbol="circle", hints=hints, on_y2=True
        )
        series.append(line)
        y, y2 = _side_by_side(y.title, found.scores[rows[0]], shares[-1])
        reading = f"a bar is a row's score, and the line adds the bars up to {shares[-1]:.3g} % of all scores"
    else:
        reading = "every score is 0"
    return Chart(
        title=title,
        caption=f"{shown}, worst first: {reading}.",
        x=_row_axis(names, rows),
        y=y,
        y2=y2,
        series=series,
        horizontal=True,
        height=_height(rows),
    )


def _side_by_side(title: str, top_score: float, last_share: float) -> tuple[Axis, Axis]:
    """Axes that give the bars and the line a part of the width each, so that the line crosses no bar or label."""
    end = 1.03 * last_share
    start = end - end / _LINE_WIDTH
    scores = [at for at, _ in ticks(Axis(limits=(0, top_score)))]
    return (
        Axis(title, limits=(0, top_score / _BARS_WIDTH), ticks=scores[:: 1 if len(scores) < 5 else 2]),
        Axis("Running share of all scores", limits=(start, end), ticks=(0, float(f"{last_share:.3g}")), suffix=" %"),
    )


def _strategy_bars(ranking: Ranking, names: Sequence[str], method: Method, rows: list[int]) -> list[Bars]:
    found, labels = ranking.methods[method], strategy_labels(ranking.settings)
    series = []
    for strategy in sorted(set(found.strategies[rows].tolist()), reverse=True):
        places = {place: row for place, row in enumerate(rows) if found.strategies[row] == strategy}
        scores = {row: score_text(method, found.scores[row]) for row in places.values()}
        series.append(
            Bars(
                x=list(places),
                y=found.scores[list(scores)].tolist(),
                base=_SAFEST_NRPN if method == "neutrosophic" else 0,
                name=labels[strategy],
                colour=RISK_COLOURS[strategy],
                labels=[f"{RISK_SIGNS[strategy]} {score}" for score in scores.values()],
                hints=[
                    f"{_name(names, row)}\nRank {found.ranks[row]:,}, score {score}\n{labels[strategy]}"
                    for row, score in scores.items()
                ],
            )
        )
    return series


def matrix_chart(ranking: Ranking, names: Sequence[str], method: Method) -> Chart:
    title = "Severity × occurrence"
    if not ranking.rated.any():
        return Chart(title=title, caption=_NOTHING_RATED)
    scale = ranking.settings.scale
    width = 1 if scale.maximum - scale.minimum < _MATRIX_STEPS else math.ceil(scale.maximum / 10)
    first = scale.minimum if width == 1 else 1
    ends = [min(start + width - 1, scale.maximum) for start in range(first, scale.maximum + 1, width)]
    starts = [scale.minimum, *(end + 1 for end in ends[:-1])]
    steps = [f"{start}–{end}" if end > start else str(start) for start, end in zip(starts, ends, strict=True)]
    rows = ranking.order(method)[: ranking.rated.sum()]
    whole = np.floor(np.round(ranking.ratings[rows, :2], 9) + 0.5)
    severity, occurrence = np.searchsorted(ends, whole).T

    key, places = strategy_labels(ranking.settings), range(len(steps))
    values = np.full((len(steps), len(steps)), np.nan)
    labels, hints = [[""] * len(steps) for _ in places], [[""] * len(steps) for _ in places]
    for y, x in set(zip(severity.tolist(), occurrence.tolist(), strict=True)):
        members = rows[(severity == y) & (occurrence == x)]
        values[y, x] = strategy = ranking.methods[method].strategies[members[0]]
        labels[y][x] = f"{RISK_SIGNS[strategy]} {_brief(len(members))}"
        lines = [f"Severity {steps[y]}, occurrence {steps[x]}: {counted(len(members), 'row')}"]
        lines += [f"Most urgent: {key[strategy]}", *(shorten(names[row], 55) for row in members[:_NAMES_PER_CELL])]
        hints[y][x] = "\n".join(lines + ["…"] * (len(members) > _NAMES_PER_CELL))
    rounded = "" if np.array_equal(whole, ranking.ratings[rows, :2]) else " (ratings rounded)"
    return Chart(
        title=title,
        caption=f"Each cell counts the rated rows with that severity and occurrence{rounded}, "
        f"and its sign and colour give the most urgent of their strategies by {METHOD_NAMES[method]}.",
        x=Axis("Occurrence", steps),
        y=Axis("Severity", steps),
        heat_map=HeatMap(
            x=places,
            y=places,
            values=values.tolist(),
            limits=(0, len(STRATEGIES) - 1),
            colours=RISK_FILLS,
            key=key,
            labels=labels,
            hints=hints,
        ),
        height=max(360, _height(rows[:TOP_ROWS].tolist())),
    )


def _brief(count: int) -> str:
    return f"{count:,}" if count < 10_000 else f"{count / 1000:.0f}k"


def movement_chart(ranking: Ranking, names: Sequence[str], method: Method) -> Chart:
    """A line of its own for each row, since tied rows would hide each other on lines that cross."""
    title = "Rank movement between methods"
    if not (rated := int(ranking.rated.sum())):
        return Chart(title=title, caption=_NOTHING_RATED)
    ranks = np.array([ranking.methods[each].ranks for each in METHODS])
    order = ranking.order(method)[:rated]
    # The methods take turns to name a row, so that one method's ties do not crowd out another's first.
    turns = np.column_stack([order[:TOP_ROWS], *(ranking.order(each)[: min(rated, TOP_ROWS)] for each in METHODS)])
    rows = order[np.isin(order, list(dict.fromkeys(turns.ravel().tolist()))[:TOP_ROWS])].tolist()
    # The marks of a row sit a little apart, so that all three show where the methods agree.
    places = np.arange(len(rows))[:, None] + [-0.22, 0, 0.22, np.nan]
    joined = np.column_stack([ranks[:, rows].T, np.full(len(rows), np.nan)])
    series: list[Series] = [Line(x=places.ravel().tolist(), y=joined.ravel().tolist(), colour="muted")]
    hints = [
        "\n".join([_name(names, row), *(f"{METHOD_NAMES[m]}: rank {ranks[i, row]:,}" for i, m in enumerate(METHODS))])
        for row in rows
    ]
    for index, each in enumerate(METHODS):
        x, y = places[:, index].tolist(), joined[:, index].tolist()
        colour, symbol = SERIES_COLOURS[index], _SYMBOLS[index]
        series.append(Points(x=x, y=y, name=METHOD_NAMES[each], colour=colour, symbol=symbol, size=8, hints=hints))
    lowest = int(ranks[:, rows].max())
    shown = f"{len(rows)} of {rated:,} rated rows, taken from the top of each method" if rated > len(rows) else ""
    return Chart(
        title=title,
        caption=f"{shown or 'Every rated row'}, with a mark for each method's rank: "
        "the further apart the marks, the more the methods disagree.",
        x=_row_axis(names, rows),
        y=_rank_axis(lowest),
        series=series,
        horizontal=True,
        height=_height(rows),
    )


def _rank_axis(lowest: int) -> Axis:
    if lowest > 60:
        return Axis("Rank (1 is riskiest; log scale)", log=True, limits=(0.85, lowest * 1.2))
    marks = range(1, lowest + 1) if lowest <= 12 else [1, *range(5, lowest + 1, 5)]
    margin = max(0.5, lowest / 30)
    return Axis("Rank (1 is riskiest)", limits=(1 - margin, lowest + margin), ticks=marks)


def _name(names: Sequence[str], row: int) -> str:
    return f"Row {row + 1:,}: {shorten(names[row], 200)}"


def _row_axis(names: Sequence[str], rows: list[int]) -> Axis:
    """The row's number in the worksheet tells equal names apart."""
    labels = [_name(names, row) for row in rows]
    return Axis(categories=labels, reversed=True, limits=(-0.5, max(len(rows), _FEWEST_LINES) - 0.5))


def _height(rows: list[int]) -> int:
    return 170 + 24 * max(len(rows), _FEWEST_LINES)
