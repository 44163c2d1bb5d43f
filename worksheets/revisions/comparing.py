"""What differs between two states of a worksheet. Rows are matched by id, so moving or rewording one is no new row."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, fields
from typing import Any, Literal

from typing_extensions import TypedDict

from analysis.ranking.ranking import Ranking
from analysis.ranking.result import Score, plain_numbers
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method
from worksheets.reports.contents import ReportAction, ReportRow, WorksheetReport

Kind = Literal["added", "removed", "changed", "rescored"]
KINDS: dict[Kind, str] = {"added": "Added", "removed": "Removed", "changed": "Changed", "rescored": "Only rescored"}
_NOT_CELLS = ("id", "component_id", "custom", "actions", "studies", "comments")
_ROW_FIELDS = [each.name for each in fields(ReportRow) if each.name not in _NOT_CELLS]
_ACTION_FIELDS = [each.name for each in fields(ReportAction) if each.name not in ("id", "overdue", "scored")]
Place = tuple[str, ...]


class Difference(TypedDict):
    field: str
    old: Any
    new: Any


class RowDifference(TypedDict):
    id: int | None
    change: Kind
    name: str
    differences: list[Difference]
    old: dict[Method, Score] | None
    new: dict[Method, Score] | None


class Comparison(TypedDict):
    settings: list[Difference]
    counts: dict[Kind, int]
    unchanged: int
    reordered: bool
    rows: list[RowDifference]


class State:
    """A report's rows as flat values. A rank follows from other rows, and is no change to a row of its own."""

    def __init__(self, report: WorksheetReport) -> None:
        self.report = report
        self.places = {row.id: index for index, row in enumerate(report.rows)}
        self._agreed = [plain_numbers(column) for column in report.ratings.agreed.T]
        self._scores = _score_columns(report.ranking)
        self._after = _score_columns(report.after) if report.after else {}
        self._priorities = report.ranking.action_priorities.tolist()
        self._opinions: defaultdict[int, dict[Place, Any]] = defaultdict(dict)
        for name, opinion in report.opinions:
            self._opinions[opinion.row] |= {
                ("Expert", name, opinion.factor): opinion.rating,
                ("Expert", name, opinion.factor, "confidence"): None if opinion.confidence == 1 else opinion.confidence,
                ("Expert", name, opinion.factor, "triple"): opinion.triple and list(opinion.triple),
            }

    def entries(self, index: int) -> dict[Place, Any]:
        row = self.report.rows[index]
        found: dict[Place, Any] = {(name,): getattr(row, name) for name in _ROW_FIELDS}
        found["component",] = row.text("component")
        found |= {(factor,): column[index] for factor, column in zip(FACTORS, self._agreed, strict=True)}
        found |= {("Column", name): text for name, text in row.custom.items()}
        for action in row.actions:
            found |= {(f"Action {action.id}", name): getattr(action, name) for name in _ACTION_FIELDS}
        return found | self._opinions.get(index, {})

    def labelled(self, index: int) -> list[tuple[str, Any]]:
        return [(_label(place), value) for place, value in self.entries(index).items() if value not in (None, "")]

    def whole_row(self, index: int) -> dict[str, Any]:
        row = self.report.rows[index]
        agreed = {factor: column[index] for factor, column in zip(FACTORS, self._agreed, strict=True)}
        return asdict(row) | agreed | {"scores": self.scores(index)}

    def scores(self, index: int) -> dict[Method, Score] | None:
        if not self._scores["traditional"][1][index]:
            return None
        return {
            method: {"score": scores[index], "rank": ranks[index], "strategy": STRATEGIES[strategies[index]]}
            for method, (scores, ranks, strategies) in self._scores.items()
        }

    def outcome(self, index: int) -> list[tuple[Any, int]]:
        return [(scores[index], strategies[index]) for scores, _, strategies in self._scores.values()]

    def further_scores(self, index: int) -> dict[Place, Any]:
        found: dict[Place, Any] = {("Action Priority",): self._priorities[index]}
        if index in self.report.revised_rows:
            found |= {("After actions", METHOD_NAMES[method]): self._after[method][0][index] for method in self._after}
        return found


def compare(old_report: WorksheetReport, new_report: WorksheetReport) -> Comparison:
    old, new = State(old_report), State(new_report)
    rows = [row for key in new.places | old.places if (row := _row(key, old, new))]
    counts = {kind: sum(row["change"] == kind for row in rows) for kind in KINDS}
    kept = [old.places[key] for key in new.places if key in old.places]
    return {
        "settings": _differences(dict(settings_of(old_report)), dict(settings_of(new_report))),
        "counts": counts,
        "unchanged": len(kept) - counts["changed"] - counts["rescored"],
        "reordered": kept != sorted(kept),
        "rows": rows,
    }


def settings_of(report: WorksheetReport) -> Iterator[tuple[Place, Any]]:
    yield from ((("name",), report.name), (("description",), report.description))
    yield ("custom_columns",), report.custom_columns
    yield from ((("Title block", name), value) for name, value in report.header_fields.items())
    yield from ((("Expert", name, "weight"), weight) for name, weight in report.experts)
    settings = report.ranking.settings.model_dump(mode="json", exclude={"thresholds"})
    for step in settings["scale"].pop("steps"):
        yield (
            ("scale", "step", f"{step['factor']} {step['rating']:g}"),
            [each for each in list(step.values())[2:] if each],
        )
    yield from _flat((), settings)
    # Those in force, which move with the weights unless they were typed.
    for method in METHODS:
        yield ("thresholds", METHOD_NAMES[method]), plain_numbers(report.ranking.methods[method].thresholds)


def _row(key: int | None, old: State, new: State) -> RowDifference | None:
    before, after = old.places.get(key), new.places.get(key)
    change: Kind
    differences: list[Difference] = []
    if before is None or after is None:
        change = "added" if before is None else "removed"
    else:
        entered = _differences(old.entries(before), new.entries(after))
        differences = entered + _differences(old.further_scores(before), new.further_scores(after))
        if not differences and old.outcome(before) == new.outcome(after):
            return None
        change = "changed" if entered else "rescored"
    row = old.report.rows[old.places[key]] if after is None else new.report.rows[after]
    return {
        "id": key,
        "change": change,
        "name": row.name,
        "differences": differences,
        "old": None if before is None else old.scores(before),
        "new": None if after is None else new.scores(after),
    }


def _score_columns(ranking: Ranking) -> dict[Method, tuple[list[Any], list[int], list[int]]]:
    return {
        method: (plain_numbers(found.scores), found.ranks.tolist(), found.strategies.tolist())
        for method, found in ranking.methods.items()
    }


def _flat(place: Place, value: Any) -> Iterator[tuple[Place, Any]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flat((*place, name), inner)
    else:
        yield place, value


def _differences(old: dict[Place, Any], new: dict[Place, Any]) -> list[Difference]:
    if old == new:
        return []
    pairs = ((place, old.get(place), new.get(place)) for place in old | new)
    return [
        {"field": _label(place), "old": before, "new": after}
        for place, before, after in pairs
        if before != after and not (before in (None, "") and after in (None, ""))
    ]


def _label(place: Place) -> str:
    """A capital marks a place whose second step is a user's own name for something."""
    own = place[0] in ("Column", "Expert", "Title block")
    words = " › ".join(step if own else step.replace("_", " ") for step in place)
    return words[0].upper() + words[1:]
