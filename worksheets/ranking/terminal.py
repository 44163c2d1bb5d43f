"""A ranking as text for the command line. Nothing here imports Django."""

from collections.abc import Sequence

from tabulate import tabulate

from analysis.ranking.ranking import Ranking
from analysis.ranking.result import plain_numbers
from analysis.ranking.settings import METHODS, STRATEGIES
from worksheets.charts.ranking import score_text
from worksheets.charts.text import shorten

_SCORE_LABELS = {"traditional": "RPN", "cloud": "Cloud", "neutrosophic": "NRPN"}


def ranking_table(ranking: Ranking, names: Sequence[str]) -> str:
    """From the riskiest row down, by the leading method."""
    settings = ranking.settings
    header = ["Failure mode", *(factor[0].upper() for factor in settings.factors), "AP"]
    alignment = ["left", *["right"] * len(settings.factors), "left"]
    for method in METHODS:
        header += [_SCORE_LABELS[method], "Rank", "Strategy"]
        alignment += ["right", "right", "left"]
    lines = []
    for index in ranking.order().tolist():
        ratings = ["-" if rating is None else f"{rating:.3g}" for rating in plain_numbers(ranking.ratings[index])]
        name = "".join(letter for letter in shorten(names[index], 40) if letter.isprintable())
        line = [f"{name} (!)" if ranking.high_severity[index] else name, *ratings, ranking.action_priorities[index]]
        for method, found in ranking.methods.items():
            strategy = settings.strategy_name(STRATEGIES[found.strategies[index]])
            scored = [score_text(method, found.scores[index]), found.ranks[index], strategy]
            line += scored if ranking.rated[index] else ["-", "-", "Unrated"]
        lines.append(line)
    table = tabulate(lines, header, colalign=alignment if lines else None, disable_numparse=True)
    return f"{table}\n\n(!) High severity" if ranking.high_severity.any() else table
