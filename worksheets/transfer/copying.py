"""A worksheet, or a component's branch, as the start of another."""

from typing import Any

from django.db.models import Q
from pydantic import Field

from analysis.documents import Document, Flag, InvalidInput, Name, Problem, invalid, quoted
from analysis.ranking.scale import FACTORS
from worksheets.access.models import User
from worksheets.assets.services import components_at
from worksheets.assets.tree import Tree
from worksheets.history.editing import Edit, editing, editing_record
from worksheets.lookups import among
from worksheets.models import Action, Component, Expert, ExpertRating, FailureMode, Project, RatingScale, Worksheet
from worksheets.records import Id
from worksheets.snapshots import one_moment
from worksheets.transfer.bundles import Bundle, Ids, items_of, store


class Copy(Document):
    name: Name
    ratings: Flag = Field(True, description="Copy the agreed and the experts' ratings.")
    actions: Flag = Field(False, description="Copy the actions, with their status and dates.")


class WorksheetCopy(Copy):
    project: Id | None = Field(None, description="Where the copy goes. Null is the worksheet's own project.")
    component: Id | None = Field(None, description="Copy only the rows of this component and its parts.")


class BranchCopy(Copy):
    parent: Id | None = Field(None, description="Left out, the copy stands beside the original. Null is the top.")


def copy_worksheet(user: User, worksheet_id: int, wanted: WorksheetCopy) -> Worksheet:
    """Reading the original is enough. In another project, components are found or made by their path."""
    with one_moment():
        original = Worksheet.find(user, worksheet_id)
        tree, rows = Tree(original.project_id), Q(worksheet=original)
        if wanted.component:
            rows &= Q(component__in=among(_branch(tree, wanted.component)))
        bundle = _rows_with_belongings(rows, wanted)
        bundle[Expert] = items_of(original.experts.all())
        bundle[Worksheet] = items_of(Worksheet.objects.filter(pk=original.pk))
    target = Project.find(user, wanted.project or original.project_id)
    used = sorted({row["component"] for row in bundle[FailureMode]} - {None})
    with editing(user, target.pk, f"Copied from the worksheet {quoted(original.name)}") as edit:
        at_home = target.pk == original.project_id
        found: Any = {} if at_home else components_at(edit, map(tree.path, used))
        known: Ids = {Component: {key: key if at_home else found[tree.path(key)] for key in used}}
        shared = edit.records(RatingScale).filter(pk=original.rating_scale_id or 0).first()
        # The copy follows a shared scale only while that is the one that its ratings were given on.
        follows = shared.pk if shared and shared.scale() == original.ranking_settings().scale else None
        known[RatingScale] = {follows: follows} if follows else {}
        bundle[Worksheet][0] |= {"name": wanted.name, "rating_scale": follows}
        return edit.get(Worksheet, _stored(edit, bundle, known)[Worksheet][original.pk])


def copy_branch(user: User, component_id: int, wanted: BranchCopy) -> Component:
    """The copies of its rows go to the end of the worksheets that the rows are in."""
    note = f"Copied from the component {quoted(Component.find(user, component_id).name)}"
    with editing_record(user, Component, component_id, note=note) as (edit, original):
        tree = Tree(edit.project.pk)
        branch = _branch(tree, component_id)
        parent = wanted.parent if "parent" in wanted.model_fields_set else original.parent_id
        if parent in branch or (parent is not None and parent not in tree.names):
            raise invalid(f"{parent} is not allowed: give a component of this project outside the branch.", "parent")
        if wanted.name in (tree.names[key] for key in tree.parts(parent)):
            raise invalid(f"There is a component {quoted(wanted.name)} in that place: give another name.", "name")
        bundle = _rows_with_belongings(Q(component__in=among(branch), worksheet__deleted_at=None), wanted)
        bundle[Component] = items_of(Component.objects.filter(pk__in=among(branch)))
        bundle[FailureMode].sort(key=lambda row: row["position"])
        for row in bundle[FailureMode]:
            row |= {"position": None, "reference": ""}
        for model in (Component, FailureMode, Action):
            for item in bundle.get(model, []):
                item["external_id"] = ""
        next(item for item in bundle[Component] if item["id"] == component_id).update(name=wanted.name, parent=parent)
        known: Ids = {
            model: {key: key for key in edit.records(model).values_list("pk", flat=True)}
            for model in (Worksheet, Expert)
        }
        known[Component] = {parent: parent} if parent else {}
        return edit.get(Component, _stored(edit, bundle, known)[Component][component_id])


def _branch(tree: Tree, component_id: int) -> list[int]:
    if component_id not in tree.names:
        raise invalid(f"{component_id} is not allowed: give a component of the worksheet's project.", "component")
    return [component_id, *(key for key, _ in tree.below(component_id))]


def _rows_with_belongings(condition: Q, wanted: Copy) -> Bundle:
    rows = FailureMode.objects.filter(condition)
    bundle: Bundle = {FailureMode: items_of(rows)}
    if wanted.actions:
        bundle[Action] = items_of(Action.objects.filter(failure_mode__in=rows))
    if wanted.ratings:
        bundle[ExpertRating] = items_of(ExpertRating.objects.filter(failure_mode__in=rows))
    else:
        for item in (*bundle[FailureMode], *bundle.get(Action, [])):
            item |= dict.fromkeys(FACTORS)
    return bundle


def _stored(edit: Edit, bundle: Bundle, known: Ids) -> Ids:
    try:
        return store(edit, bundle, known)
    except InvalidInput as error:
        # A place in the bundle would mean nothing to the person who asked for a copy.
        raise InvalidInput([Problem((), f"Nothing was copied. {error.problems[0].message}")]) from None
