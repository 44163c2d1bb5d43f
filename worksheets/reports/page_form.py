"""The report page's fields, and the options that they stand for."""

import re
from typing import Any

from django import forms

from analysis.documents import MAX_NAME_LENGTH
from analysis.ranking.settings import METHOD_NAMES, METHODS, STRATEGIES, RankingSettings
from worksheets.assets.choosing import MAX_LISTED
from worksheets.importing.reading.own_export import PATH_SEPARATOR
from worksheets.pages import ServiceForm
from worksheets.projects.models import Project
from worksheets.reports.exporting import component_paths
from worksheets.reports.forms import FORMS
from worksheets.reports.options import CUSTOM, CUSTOM_PREFIX, MAX_TOP, SHOWN, ReportOptions, read_options
from worksheets.reports.paper import PAPERS
from worksheets.revisions.models import Revision
from worksheets.revisions.services import frozen_report
from worksheets.sheets.models import Worksheet


def _ticks(label: str, choices: Any = (), initial: Any = ()) -> forms.MultipleChoiceField:
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(label=label, choices=choices, initial=initial, required=False, widget=widget)


class ReportForm(ServiceForm):
    type = forms.CharField()
    form = forms.ChoiceField(choices=[(key, each.name) for key, each in FORMS.items()], initial="classic")
    methods = _ticks("Methods", list(METHOD_NAMES.items()), METHODS)
    paper = forms.ChoiceField(label="Paper, landscape", choices=[(key, each.title) for key, each in PAPERS.items()])
    logo = forms.BooleanField(label="Show the logo", required=False, initial=True)
    component = forms.CharField(label="Component and its parts", required=False)
    show = forms.ChoiceField(label="Kind of row", choices=list(SHOWN.items()))
    text = forms.CharField(label="Containing the text", required=False, max_length=MAX_NAME_LENGTH)
    top = forms.IntegerField(label="Down to rank", required=False, min_value=1, max_value=MAX_TOP)
    strategy = _ticks("Only these strategies")
    priority = _ticks("Only these Action Priorities", [("H", "High"), ("M", "Medium"), ("L", "Low")])

    def __init__(
        self, data: Any, project: Project, worksheet: Worksheet | None, revision: Revision | None = None
    ) -> None:
        super().__init__(data)
        self.revision = revision
        frozen = frozen_report(revision) if revision else None
        settings = worksheet.ranking_settings() if worksheet else RankingSettings()
        settings = frozen.ranking.settings if frozen else settings
        fields: dict[str, Any] = self.fields
        fields["strategy"].choices = [(name, settings.strategy_name(name)) for name in STRATEGIES[::-1]]
        self.paths = component_paths(project, frozen)
        if len(self.paths) <= MAX_LISTED:
            fields["component"].widget = forms.Select(choices=[("", "All"), *((path, path) for path in self.paths)])
        else:
            fields["component"].help_text = "Its path, such as Pump > Seal. Empty means all."
        for key, form in FORMS.items():
            choices = form.choices()
            if worksheet:
                del choices[CUSTOM]
                choices |= {CUSTOM_PREFIX + label: label for label in (frozen or worksheet).custom_columns}
            fields[f"columns-{key}"] = _ticks("Columns", list(choices.items()), list(choices))

    def clean_component(self) -> str:
        path: str = self.cleaned_data["component"]
        return path if path in self.paths else PATH_SEPARATOR.join(map(str.strip, re.split("[›>]", path)))

    def cards(self) -> list[dict[str, Any]]:
        return [{"key": key, "form": form, "columns": self[f"columns-{key}"]} for key, form in FORMS.items()]

    def options(self) -> ReportOptions:
        values = {name: value for name, value in self.cleaned_data.items() if name in ReportOptions.model_fields}
        values["revision"] = self.revision and self.revision.number
        return read_options(values | {"columns": self.cleaned_data[f"columns-{values['form']}"]})
