"""Choosing a component in a form: from a list, or by typing where a list would be too long to use."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from django import forms

from analysis.documents import quoted
from worksheets.assets.models import Component
from worksheets.assets.tree import Tree

MAX_LISTED = 500
TYPING_HELP = "Its path, such as Pump > Seal, or its external id."


class _Typed(str):
    """What was typed, as against an id from the list. An external id may be all digits too."""


class _Chooser(forms.Select):
    """The box has a name of its own, so a form is read as it was shown even if the tree has grown since."""

    box: forms.TextInput | None = None

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        if self.box:
            return self.box.render(f"{name}-typed", value, attrs, renderer)
        return super().render(name, value, attrs, renderer)

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        return _Typed(data[f"{name}-typed"]) if f"{name}-typed" in data else data.get(name)


class ComponentField(forms.Field):
    """Gives the id of one of `offered`, or None for `blank`."""

    widget = _Chooser

    def __init__(
        self,
        project_id: int,
        tree: Tree,
        offered: Collection[int],
        *,
        label: str,
        blank: str,
        initial: int | None = None,
    ) -> None:
        super().__init__(label=label, required=False, initial=initial)
        self.project_id, self.tree, self.offered = project_id, tree, offered
        if len(offered) > MAX_LISTED:
            self.widget.box = forms.TextInput({"placeholder": blank, "autocomplete": "off"})
            self.help_text = TYPING_HELP
        else:
            listed = sorted(offered, key=lambda key: [name.casefold() for name in tree.path(key)])
            self.widget.choices = [("", blank), *((key, tree.label(key)) for key in listed)]

    def prepare_value(self, value: Any) -> Any:
        if self.widget.box and not isinstance(value, _Typed) and (key := self._listed(value)):
            return self.tree.label(key)
        return value

    def to_python(self, value: Any) -> int | None:
        if not (value and value.strip()):
            return None
        key = self._named(value) if isinstance(value, _Typed) else self._listed(value)
        if key not in self.offered:
            raise forms.ValidationError("That component cannot be chosen here. Choose another.")
        return key

    def _listed(self, value: Any) -> int | None:
        key = int(value) if re.fullmatch("[0-9]{1,18}", str(value)) else None
        return key if key in self.tree.names else None

    def _named(self, text: str) -> int:
        wanted = _steps(text)
        # Left as it was shown, which holds even where two components have one path.
        if self.initial in self.tree.names and wanted == _steps(self.tree.label(self.initial)):
            return int(self.initial)
        tagged = Component.objects.filter(project=self.project_id, external_id=text.strip().replace("\0", ""))
        found = list(tagged.exclude(external_id="").values_list("id", flat=True)) or [
            key
            for key, name in self.tree.names.items()
            if wanted[-1] in name.casefold() and _steps(self.tree.label(key)) == wanted
        ]
        if not found:
            raise forms.ValidationError(f"No component is at {quoted(text)}. Give its whole path, or its external id.")
        if len(found) > 1:
            raise forms.ValidationError(f"Two components are at {quoted(text)}. Give an external id, or rename one.")
        return found[0]


def parent_field(component: Component, tree: Tree) -> ComponentField:
    outside = tree.names.keys() - {component.pk, *(key for key, _ in tree.below(component.pk))}
    return ComponentField(
        component.project_id, tree, outside, label="Part of", blank="Nothing: top level", initial=component.parent_id
    )


def _steps(path: str) -> list[str]:
    return [step.strip() for step in re.split("[›>]", path.casefold())]
