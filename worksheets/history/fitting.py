"""The rules that span several records, checked after values from the history have been put back."""

from collections.abc import Collection

from django.db.models import Count

from analysis.documents import invalid, quoted
from analysis.ranking.document import MAX_ROWS
from analysis.ranking.scale import FACTORS
from analysis.ranking.settings import MAX_EXPERTS
from worksheets.actions.models import MAX_ACTIONS_PER_ROW
from worksheets.assets.tree import MAX_DEPTH, Tree
from worksheets.experts.models import ExpertRating
from worksheets.projects.models import Project, Role
from worksheets.sheets.models import Worksheet


def check_worksheets(ids: Collection[int]) -> None:
    for worksheet in Worksheet.objects.filter(pk__in=ids):
        _check_scale(worksheet)
        _check_columns(worksheet)
        busiest = worksheet.actions.values("failure_mode").annotate(count=Count("id")).order_by("-count").first()
        for count, limit, what in (
            (worksheet.failure_modes.count(), MAX_ROWS, "rows"),
            (worksheet.experts.count(), MAX_EXPERTS, "experts"),
            (busiest["count"] if busiest else 0, MAX_ACTIONS_PER_ROW, "actions on one row"),
        ):
            if count > limit:
                raise invalid(f"The worksheet {quoted(worksheet.name)} would have more than {limit:,} {what}.")


def check_tree(project: Project) -> None:
    tree = Tree(project.pk)
    depths = dict(tree.below())
    for key, name in tree.names.items():
        # No path leads from the root into a cycle.
        if key not in depths:
            raise invalid(f"The component {quoted(name)} would be its own ancestor, or lie under one that is.")
        if depths[key] > MAX_DEPTH:
            raise invalid(f"The component {quoted(name)} would lie more than {MAX_DEPTH} levels deep.")


def check_owners(project: Project) -> None:
    if not project.memberships.filter(role=Role.OWNER, user__is_active=True).exists():
        raise invalid("The project would have no owner. Make someone else an owner first.")


def _check_scale(worksheet: Worksheet) -> None:
    scale = worksheet.ranking_settings().scale
    for records, fields, label in (
        (worksheet.failure_modes.all(), FACTORS, "failure_mode"),
        (worksheet.actions.all(), FACTORS, "failure_mode__failure_mode"),
        (ExpertRating.objects.filter(expert__worksheet=worksheet), ["rating"], "failure_mode__failure_mode"),
    ):
        for field in fields:
            outside = records.exclude(**{field: None}).exclude(**{f"{field}__range": (scale.minimum, scale.maximum)})
            if found := outside.values_list(label, field).first():
                raise invalid(
                    f"The rating {quoted(found[1])} of {quoted(found[0])} would be outside the scale from "
                    f"{scale.minimum} to {scale.maximum}."
                )


def _check_columns(worksheet: Worksheet) -> None:
    columns = set(worksheet.custom_columns)
    for name, custom in worksheet.failure_modes.values_list("failure_mode", "custom").iterator():
        if missing := custom.keys() - columns:
            raise invalid(f"{quoted(name)} would have text in {quoted(min(missing))}, with no such custom column.")
