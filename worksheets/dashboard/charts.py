"""The dashboard's charts, each for one group of comparable worksheets. Every bar leads to its rows."""

from dataclasses import replace

from django.urls import reverse

from analysis.ranking.settings import METHOD_NAMES, STRATEGIES, Method, Strategy
from worksheets.charts.model import Axis, Bars, Chart
from worksheets.charts.palette import RISK_COLOURS, RISK_SIGNS, SERIES_COLOURS
from worksheets.charts.ranking import score_text
from worksheets.charts.text import counted, shorten
from worksheets.dashboard.stages import STAGE_NAMES, Stage
from worksheets.dashboard.summary import Comparable, TopRisk
from worksheets.rows.selections import selection_url

_SAFEST_NRPN = 6
_HEIGHT = 380


def strategy_url(worksheet_id: int, stage: Stage, method: Method, strategy: Strategy) -> str:
    return selection_url(worksheet_id, f"{'strategy' if stage == 'before' else stage}:{method}:{strategy}")


def score_at(risk: TopRisk, stage: Stage, method: Method) -> float:
    found = risk["stages"][stage][method]
    assert found  # A top risk is rated, and no action takes a rating away.
    return found["score"]


def strategies_chart(group: Comparable) -> Chart:
    sheets, series = group["worksheets"], []
    for band, strategy in reversed(list(enumerate(STRATEGIES))):
        counts, name = [sheet["strategies"]["before"][strategy] for sheet in sheets], group["strategy_names"][strategy]
        bars = Bars(
            x=range(len(sheets)),
            y=counts,
            name=f"{RISK_SIGNS[band]} {name}",
            colour=RISK_COLOURS[band],
            hints=[f"{name}: {counted(count, 'row')}" for count in counts],
            links=[strategy_url(sheet["id"], "before", group["method"], strategy) for sheet in sheets],
        )
        series.append(bars)
    unrated = [len(sheet["checks"]["unrated"]) for sheet in sheets]
    if any(unrated):
        hints = [f"Unrated: {counted(count, 'row')}" for count in unrated]
        links = [selection_url(sheet["id"], "unrated") for sheet in sheets]
        series.append(Bars(x=range(len(sheets)), y=unrated, name="Unrated", colour="muted", hints=hints, links=links))
    most = max(sheet["rows"] for sheet in sheets)
    categories = [sheet["name"] for sheet in sheets]
    if len(sheets) == 1:  # One pile says less than a bar for each strategy.
        categories, most = [bars.name for bars in series], max(int(bars.y[0]) for bars in series)
        series = [replace(bars, x=[place], name="", labels=[f"{bars.y[0]:,}"]) for place, bars in enumerate(series)]
    return Chart(
        title="Rows per strategy",
        caption="Before action, with the most urgent strategy first. Click a bar to see its rows.",
        x=Axis(categories=categories, reversed=True),
        y=Axis("Rows", ticks=range(most + 1) if most < 8 else ()),
        series=series,
        horizontal=True,
        stacked=len(sheets) > 1,
        height=max(_HEIGHT, 110 + 26 * len(sheets)),
    )


def before_and_after_chart(group: Comparable) -> Chart:
    method, risks = group["method"], group["top_risks"]
    falls = method == "neutrosophic"
    series, previous = [], None
    for (stage, name), colour in zip(STAGE_NAMES.items(), SERIES_COLOURS, strict=True):
        scores = [score_at(risk, stage, method) for risk in risks]
        if scores != previous:
            bars = Bars(
                x=range(len(risks)),
                y=scores,
                base=_SAFEST_NRPN if falls else 0,
                name=name,
                colour=colour,
                hints=[
                    f"{shorten(risk['failure_mode'], 100)}\n{name}: {score_text(method, score)}"
                    for risk, score in zip(risks, scores, strict=True)
                ],
                links=[f"{reverse('row', args=[risk['id']])}#actions" for risk in risks],
            )
            series.append(bars)
        previous = scores
    title = METHOD_NAMES[method]
    return Chart(
        title="Risk before and after actions",
        caption="The top risks, where a shorter bar is safer. "
        + ("No action changes their scores yet. " if len(series) == 1 else "")
        + "Click a bar to open its row.",
        x=Axis(categories=[risk["failure_mode"] for risk in risks], reversed=True),
        y=Axis(f"{title} (6 safest, 1 riskiest)", reversed=True, limits=(1, _SAFEST_NRPN)) if falls else Axis(title),
        series=series,
        horizontal=True,
        height=_HEIGHT,
    )
