"""A report with its options applied. A filter only hides rows: every number stays that of the whole worksheet."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from analysis.documents import invalid, quoted
from analysis.ranking.criticality import Criticality, Group, ItemCriticality, Mode, group_of, item_criticality
from analysis.ranking.ranking import Ranking
from analysis.ranking.ranks import Flags
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, Method
from worksheets.charts.text import counted, shorten
from worksheets.criticality.stored import mode_of
from worksheets.importing.reading.own_export import PATH_SEPARATOR, TEXT_LABELS
from worksheets.reports import forms
from worksheets.reports.contents import ReportRow, WorksheetReport
from worksheets.reports.facts import Facts
from worksheets.reports.forms import FORMS, FormColumn, choice_of
from worksheets.reports.options import CUSTOM, CUSTOM_PREFIX, SHOWN, ReportOptions
from worksheets.reports.paper import PAPERS

_SEARCHED = {*TEXT_LABELS, "mission_phase", "local_effect", "next_higher_effect", "compensating_provisions", "remarks"}


class Selection:
    """`rows` are indices into the report's. `method` orders the summary: the leading one, unless it is left out."""

    def __init__(self, report: WorksheetReport, options: ReportOptions) -> None:
        self.report, self.options = report, options
        self.form, self.paper = FORMS[options.form or "classic"], PAPERS[options.paper]
        self.logo = report.logo if options.logo else None
        self.methods = [method for method in METHODS if method in options.methods]
        leading = report.ranking.settings.leading_method
        self.method: Method = leading if leading in self.methods or not self.methods else self.methods[0]
        self.custom_columns = [
            label for label in report.custom_columns if self.shows(CUSTOM) or self.shows(CUSTOM_PREFIX + label)
        ]
        self.conditions: list[str] = []
        self.kept = np.ones(len(report.rows), dtype=bool)
        for words, passing in self._conditions():
            self.conditions.append(words)
            self.kept &= np.asarray(passing, dtype=bool)
        self.rows: list[int] = np.flatnonzero(self.kept).tolist()

    def shows(self, choice: str | None) -> bool:
        return choice is None or self.options.columns is None or choice in self.options.columns

    def columns(self, columns: Iterable[FormColumn]) -> list[FormColumn]:
        """Those that are chosen and that the worksheet's settings allow, with one for each method."""
        ranking, found = self.report.ranking, []
        for column in columns:
            name = column.key.removeprefix("after.")
            if not self.shows(choice_of(column.key)) or not self.shows(choice_of(name)):
                continue
            if name == forms.METHODS:
                found += [column._replace(key=column.key.replace(name, method)) for method in self.methods]
            elif {"detection": ranking.settings.uses_detection, "action_priority": self.has_priority}.get(name, True):
                found.append(column)
        return found

    @cached_property
    def has_priority(self) -> bool:
        return self.shows("action_priority") and _has_priority(self.report.ranking)

    @cached_property
    def ranking(self) -> Ranking:
        """For the summary and the charts: the whole ranking, in which a hidden row looks unrated."""
        whole = self.report.ranking
        methods = {
            name: replace(
                found,
                scores=np.where(self.kept, found.scores, np.nan),
                ranks=np.where(self.kept, found.ranks, 0),
                strategies=np.where(self.kept, found.strategies, -1),
            )
            for name, found in whole.methods.items()
        }
        return replace(whole, methods=methods)

    @property
    def filter_notice(self) -> str:
        if not self.conditions:
            return ""
        return (
            f"This report is filtered, and shows {len(self.rows):,} of {counted(len(self.kept), 'row')}: "
            f"{'; '.join(self.conditions)}. Row numbers, ranks and sums per item are those of the whole worksheet."
        )

    def facts(self) -> Facts:
        """The choices, for the list of settings."""
        left_out = [label for key, label in self.form.choices().items() if key != CUSTOM and not self.shows(key)]
        left_out += [label for label in self.report.custom_columns if label not in self.custom_columns]
        return [
            ("Form", self.form.name),
            ("Rows", self.filter_notice or "All"),
            ("Columns left out", "; ".join(left_out) or "None"),
            ("Methods shown", ", ".join(METHOD_NAMES[method] for method in self.methods) or "None"),
        ]

    def form_header(self) -> Facts:
        """The form's own title block. A field that the worksheet lacks stays empty, to be filled in by hand."""
        given = {_plain_name(name): value for name, value in self.report.header_fields.items()}
        given = {"subject": self.report.name} | given
        return [
            (names[0], next((given[key] for key in map(_plain_name, names) if key in given), ""))
            for names in self.form.header
        ]

    @cached_property
    def modes(self) -> list[Mode]:
        return [
            mode_of({"component": _item(row)} | {name: getattr(row, name) for name in Mode._fields[1:]})
            for row in self.report.rows
        ]

    @cached_property
    def criticality(self) -> Criticality:
        return item_criticality(self.modes)

    @cached_property
    def items(self) -> dict[Group, ItemCriticality]:
        """The sums to which a shown row belongs."""
        groups = (group_of(self.modes[row]) for row in self.rows)
        return {group: self.criticality.items[group] for group in groups if group}

    @cached_property
    def item_names(self) -> dict[Hashable, str]:
        return {self.modes[row].item: self.report.rows[row].text("component") for row in self.rows}

    def _conditions(self) -> Iterator[tuple[str, Flags | list[bool]]]:
        options, rows, ranking = self.options, self.report.rows, self.report.ranking
        found, by = ranking.methods[self.method], f"by {METHOD_NAMES[self.method]}"
        if options.component:
            start = options.component + PATH_SEPARATOR
            inside = [(row.text("component") + PATH_SEPARATOR).startswith(start) for row in rows]
            yield f"component “{shorten(options.component, 200)}” and its parts", inside
        if options.strategy:
            wanted = [at for at, name in enumerate(STRATEGIES) if name in options.strategy]
            names = " or ".join(f"“{ranking.settings.strategy_name(STRATEGIES[at])}”" for at in wanted[::-1])
            yield f"strategy {names} {by}", np.isin(found.strategies, wanted)
        if options.priority:
            letters = [letter for letter in "HML" if letter in options.priority]
            yield f"Action Priority {' or '.join(letters)}", np.isin(ranking.action_priorities, letters)
        if options.top:
            yield f"ranks 1 to {options.top:,} {by}", (found.ranks > 0) & (found.ranks <= options.top)
        if options.show != "all":
            words = SHOWN[options.show]
            yield words[0].lower() + words[1:], self._shown()
        if text := options.text.strip():
            yield f"text “{text}”", [text.casefold() in _searched(row) for row in rows]

    def _shown(self) -> Flags | list[bool]:
        rows, ranking = self.report.rows, self.report.ranking
        match self.options.show:
            case "severe":
                return ranking.high_severity
            case "disputed":
                return ranking.methods_disagree
            case "unrated":
                return ~ranking.rated
            case "overdue":
                return [any(action.overdue for action in row.actions) for row in rows]
        return [any(action.status in ("open", "in_progress") for action in row.actions) for row in rows]


def check_columns(options: ReportOptions, custom_columns: Iterable[str]) -> None:
    choices = FORMS[options.form or "classic"].choices()
    allowed = {*choices, *(CUSTOM_PREFIX + label for label in custom_columns)}
    for key in options.columns or ():
        if key not in allowed:
            advice = f"give any of {', '.join(choices)}, or {CUSTOM_PREFIX} and the name of a custom column"
            raise invalid(f"{quoted(key)} is not allowed in this form: {advice}.", "columns")


def _has_priority(ranking: Ranking) -> bool:
    return bool((ranking.action_priorities != "").any())


def _item(row: ReportRow) -> Hashable | None:
    return row.component_id or row.component or None


def _searched(row: ReportRow) -> str:
    actions = (text for each in row.actions for text in (each.description, each.owner, each.action_taken))
    return "\n".join([*map(row.text, _SEARCHED), *row.custom.values(), *actions]).casefold()


def _plain_name(name: str) -> str:
    return "".join(filter(str.isalnum, name)).casefold()
