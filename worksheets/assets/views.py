from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.assets import services
from worksheets.assets.choosing import parent_field
from worksheets.assets.models import Component
from worksheets.assets.outline import Outline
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
from worksheets.studies.links import findings

_EXTERNAL_ID = partial(name_field, "External id", required=False, help_text="Its id in your asset register, if any.")


class NewComponentForm(ServiceForm):
    name = name_field()
    external_id = _EXTERNAL_ID()


class ComponentForm(VersionedForm):
    name = name_field()
    external_id = _EXTERNAL_ID()
    description = TextArea(rows=2)

    def __init__(self, data: Any, component: Component, tree: Tree) -> None:
        super().__init__(data, initial=component.values() | {"version": component.version}, prefix="edit")
        self.fields["parent"] = parent_field(component, tree)
        self.order_fields(["name", "parent"])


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

    outline, search = Outline(project.pk, tree, chosen_id), request.GET.get("search", "").replace("\0", "").strip()
    context = {"outline": outline.matching(search) if search else outline.branch(None), "search": search}
    context |= {"has_components": bool(tree.names), "add_form": add_form, "edit_form": edit_form}
    context |= {"chosen": chosen, "tab": "components"}
    context |= {"findings": findings(chosen.study_links.all()) if chosen else []}
    return render(request, "assets/tree.html", project_context(request, project) | context)
