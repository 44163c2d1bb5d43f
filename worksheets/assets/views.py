from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.assets import services
from worksheets.assets.models import Component
from worksheets.assets.tree import Tree
from worksheets.batches import create_one
from worksheets.history.editing import editing, editing_record
from worksheets.pages import (
    ServiceForm,
    TextArea,
    VersionedForm,
    name_field,
    posted,
    project_context,
    refusals_as_messages,
)
from worksheets.projects.models import Project
from worksheets.rows.models import FailureMode
from worksheets.studies.links import findings

# A larger tree is shown folded, but for the chosen component's branch.
UNFOLDED_LIMIT = 500
_EXTERNAL_ID = partial(name_field, "External id", required=False, help_text="Its id in your asset register, if any.")


class NewComponentForm(ServiceForm):
    name = name_field()
    external_id = _EXTERNAL_ID()


class ComponentForm(VersionedForm):
    name = name_field()
    parent = forms.TypedChoiceField(label="Part of", coerce=int, empty_value=None, required=False)
    external_id = _EXTERNAL_ID()
    description = TextArea(rows=2)

    def __init__(self, data: Any, component: Component, tree: Tree) -> None:
        super().__init__(data, initial=component.values() | {"version": component.version}, prefix="edit")
        branch = {component.pk, *(key for key, _ in tree.below(component.pk))}
        others = [(key, tree.label(key)) for key, _ in tree.below() if key not in branch]
        self.fields["parent"].choices = [("", "Nothing: top level"), *others]  # type: ignore[attr-defined]


@dataclass(frozen=True)
class Node:
    id: int
    name: str
    failure_modes: int
    parts: list["Node"]
    folded: int


def components(request: HttpRequest, pk: int) -> HttpResponse:
    return _tree_page(request, Project.find(person(request), pk), None)


def component(request: HttpRequest, pk: int) -> HttpResponse:
    chosen = Component.find(person(request), pk)
    return _tree_page(request, chosen.project, chosen)


@require_POST
def component_delete(request: HttpRequest, pk: int) -> HttpResponse:
    with refusals_as_messages(request), editing_record(person(request), Component, pk) as (edit, chosen):
        services.delete_component(edit, chosen)
        return redirect("component", chosen.parent_id) if chosen.parent_id else redirect("components", edit.project.pk)
    return redirect("component", pk)


def _tree_page(request: HttpRequest, project: Project, chosen: Component | None) -> HttpResponse:
    tree = Tree(project.pk)
    chosen_id = chosen.pk if chosen else None
    add_form = NewComponentForm(posted(request, "add"))
    if add_form.is_valid():
        values = add_form.cleaned_data | {"project": project.pk, "parent": chosen_id}
        with add_form.showing_refusals(), editing(person(request), project.pk) as edit:
            create_one(partial(services.create_components, edit), values)
            return redirect(request.path)

    edit_form = ComponentForm(posted(request, "save"), chosen, tree) if chosen else None
    if chosen and edit_form and edit_form.is_valid():
        change = editing_record(person(request), Component, chosen.pk, edit_form.cleaned_data.pop("version"))
        with edit_form.showing_refusals(), change as (edit, current):
            services.update_component(edit, current, current.patched(edit_form.cleaned_data))
            return redirect(request.path)

    rows = FailureMode.live().filter(worksheet__project=project).order_by()
    counts = dict(rows.values_list("component").annotate(Count("id")))
    unfolded = set(tree.names if len(tree.names) <= UNFOLDED_LIMIT else tree.ancestry(chosen_id))
    context = {"outline": _outline(tree, None, unfolded, counts), "add_form": add_form, "edit_form": edit_form}
    context |= {"chosen": chosen, "tab": "components"}
    context |= {"findings": findings(chosen.study_links.all()) if chosen else []}
    return render(request, "assets/tree.html", project_context(request, project) | context)


def _outline(tree: Tree, parent: int | None, unfolded: set[int], counts: Mapping[int | None, int]) -> list[Node]:
    return [
        Node(
            id=key,
            name=tree.names[key],
            failure_modes=counts.get(key, 0),
            parts=_outline(tree, key, unfolded, counts) if key in unfolded else [],
            folded=0 if key in unfolded else len(tree.parts(key)),
        )
        for key in tree.parts(parent)
    ]
