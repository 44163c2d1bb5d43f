from collections.abc import Sequence
from typing import Self

from pydantic import Field, model_validator

from analysis.documents import InvalidInput, Name, invalid, parse, quoted
from analysis.ranking.scale import Scale
from analysis.ranking.shipped_scales import shipped_scales
from worksheets.batches import check_each
from worksheets.history.editing import Edit
from worksheets.records import Id, Values
from worksheets.scales.models import RatingScale, RatingScaleValues, scale_in
from worksheets.scales.plans import Options, Plan, apply_plan, reinterprets
from worksheets.sheets.models import Worksheet, WorksheetValues

MAX_SCALES = 200


class ScaleChoice(Options):
    """A worksheet's next scale: exactly one of `rating_scale`, `shipped` and `scale`."""

    rating_scale: Id | None = Field(None, description="The id of one of the project's scales.")
    shipped: Name | None = Field(None, description="A key of `scales/shipped/`.")
    scale: Scale | None = Field(None, description="A scale for this worksheet alone.")

    @model_validator(mode="after")
    def _check_one(self) -> Self:
        if [self.rating_scale, self.shipped, self.scale].count(None) != 2:
            raise invalid("Give exactly one of rating_scale, shipped and scale.")
        if self.shipped and self.shipped not in shipped_scales():
            raise invalid(f"{quoted(self.shipped)} is not allowed: give {', '.join(shipped_scales())}.", "shipped")
        return self


class ScaleRevision(Options):
    scale: Scale = Field(description="The scale as it is to be, whole. With no name it keeps its own.")


def create_scales(edit: Edit, items: Sequence[object]) -> list[RatingScale]:
    names = set(edit.records(RatingScale).values_list("name", flat=True))

    def check(item: object) -> RatingScale:
        values = parse(RatingScaleValues, item)
        edit.require_project(values.project)
        if values.name in names:
            raise _name_taken(values.name)
        if len(names) >= MAX_SCALES:
            raise invalid(f"A project may have {MAX_SCALES} scales.", "project")
        names.add(values.name)
        return RatingScale.of(values.model_dump(mode="json"))

    return edit.create(check_each(check, items))


def update_scale(edit: Edit, shared: RatingScale, values: Values) -> None:
    checked = parse(RatingScaleValues, values)
    edit.require_project(checked.project)
    plan = plan_revision(shared, ScaleRevision(scale=scale_in(dict(checked))))
    if plan.needs_preview():
        route = f"scales/{shared.pk}"
        raise invalid(f"Rated worksheets use this scale. POST to {route}/preview/, and then to {route}/change/.")
    revise_scale(edit, shared, plan)


def delete_scale(edit: Edit, shared: RatingScale) -> None:
    """Its worksheets keep their copies."""
    for worksheet in shared.worksheets.all():
        edit.update(worksheet, {"rating_scale": None})
    edit.delete([shared])


def plan_revision(shared: RatingScale, revision: ScaleRevision) -> Plan:
    values = parse(
        RatingScaleValues,
        dict(revision.scale) | {"project": shared.project_id, "name": revision.scale.name or shared.name},
    )
    if shared.project.scales.exclude(pk=shared.pk).filter(name=values.name).exists():
        raise _name_taken(values.name)
    users = list(shared.worksheets.filter(deleted_at=None).order_by("id"))
    return Plan(users, scale_in(dict(values)), shared, revision)


def revise_scale(edit: Edit, shared: RatingScale, plan: Plan) -> None:
    apply_plan(edit, plan)
    if plan.scale != shared.scale():
        # A deleted worksheet is in no preview, so it must come back with the scale that it was rated on.
        for worksheet in shared.worksheets.exclude(deleted_at=None):
            edit.update(worksheet, {"rating_scale": None})
    edit.update(shared, plan.scale.model_dump(mode="json"))


def plan_choice(worksheet: Worksheet, choice: ScaleChoice) -> Plan:
    if choice.rating_scale:
        shared = _shared(worksheet.project_id, choice.rating_scale)
        return Plan([worksheet], shared.scale(), shared, choice)
    return Plan([worksheet], choice.scale or shipped_scales()[choice.shipped or ""], None, choice)


def with_scale_settled(values: WorksheetValues, stored: Worksheet | None = None) -> WorksheetValues:
    """A newly named scale is copied into the settings, and a copy that is edited stops following its scale."""
    if values.rating_scale:
        scale = _shared(values.project, values.rating_scale).scale()
        if not stored or stored.rating_scale_id != values.rating_scale:
            values = values.model_copy(update={"settings": values.settings.model_copy(update={"scale": scale})})
        elif values.settings.scale != scale:
            values = values.model_copy(update={"rating_scale": None})
    if stored and reinterprets(stored, values.settings.scale):
        raise invalid(
            "Another scale would change what this worksheet's ratings mean. Use its Scale page, or POST to "
            f"worksheets/{stored.pk}/scale-preview/ and then to worksheets/{stored.pk}/scale-change/.",
            "settings",
            "scale",
        )
    return values


def _shared(project_id: int, scale_id: int) -> RatingScale:
    if not (shared := RatingScale.objects.filter(project=project_id, pk=scale_id).first()):
        raise invalid(f"{scale_id} is not allowed: give the id of a rating scale in this project.", "rating_scale")
    return shared


def _name_taken(name: str) -> InvalidInput:
    return invalid(f"This project has a scale named {quoted(name)} already: give another name.", "name")
