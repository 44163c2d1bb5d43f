"""Changing the scale under stored ratings: a plan is previewed, and then applied exactly or not at all."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import Max, QuerySet
from pydantic import Field
from typing_extensions import TypedDict

from analysis.documents import Document, Flag, ShortText, invalid, parse
from analysis.ranking.rescaling import Conversion, Rescaling
from analysis.ranking.scale import Scale
from worksheets.errors import Stale
from worksheets.history.editing import Edit
from worksheets.history.models import Change
from worksheets.prepared import prepared
from worksheets.scales.holders import HOLDERS, Holder, is_rated
from worksheets.scales.models import RatingScale
from worksheets.scales.preview import SheetPreview, preview_sheet
from worksheets.sheets.models import Worksheet

NOTE = "Changed the rating scale"


class Options(Document):
    conversion: Conversion = "proportional"
    clear_misfits: Flag = Field(False, description="Remove ratings that do not fit, which otherwise stop the change.")
    token: ShortText = Field("", description="From the preview. Only the change itself needs it.")


class ScalePreview(TypedDict):
    token: str
    worksheets: list[SheetPreview]


@dataclass(frozen=True)
class Plan:
    """Puts `worksheets` on `scale`. `shared` is the project's scale that they follow from then on, if any."""

    worksheets: list[Worksheet]
    scale: Scale
    shared: RatingScale | None
    options: Options

    def rescaling(self, worksheet: Worksheet) -> Rescaling:
        old = worksheet.ranking_settings().scale
        return Rescaling(old, self.scale, "keep" if old.means_the_same(self.scale) else self.options.conversion)

    def needs_preview(self) -> bool:
        return any(reinterprets(worksheet, self.scale) for worksheet in self.worksheets)

    def token(self) -> str:
        """Differs once the plan does, or anything in one of its worksheets."""
        latest = [
            (sheet.pk, Change.objects.filter(worksheet_id=sheet.pk).aggregate(last=Max("id"))["last"])
            for sheet in self.worksheets
        ]
        shared = self.shared and (self.shared.pk, self.shared.version)
        facts = (latest, shared, self.scale.model_dump_json(), self.options.conversion, self.options.clear_misfits)
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def preview(self) -> ScalePreview:
        """Make the plan and call this within `one_moment`."""
        sheets = [preview_sheet(worksheet, self.rescaling(worksheet)) for worksheet in self.worksheets]
        return {"token": self.token(), "worksheets": sheets}


def reinterprets(worksheet: Worksheet, scale: Scale) -> bool:
    return not scale.means_the_same(worksheet.ranking_settings().scale) and is_rated(worksheet)


def rescaled_since(worksheet: Worksheet, seen: int) -> bool:
    """Whether a rating that was typed with change set `seen` on show was meant for another scale."""
    return not all(worksheet.ranking_settings().scale.means_the_same(old) for old in scales_replaced(worksheet, seen))


def scales_replaced(worksheet: Worksheet, seen: int) -> list[Scale]:
    """The scale before each change of settings after change set `seen`, earliest first."""
    return [parse(Scale, old["settings"]["scale"]) for (old,) in _replaced(worksheet.pk, seen) if "settings" in old]


@prepared
def _replaced(worksheet_id: int, seen: int) -> QuerySet[Change, tuple[Any]]:
    later = Change.objects.filter(kind=Worksheet.kind(), record_id=worksheet_id, change_set__number__gt=seen)
    return later.filter(action=Change.Action.UPDATED).order_by("id").values_list("old")


def apply_plan(edit: Edit, plan: Plan) -> None:
    if plan.options.token and plan.options.token != plan.token():
        raise Stale("Nothing was changed, because a worksheet, the scale or a choice is no longer as in the preview.")
    if not plan.options.token and plan.needs_preview():
        raise invalid("This changes what stored ratings mean. Ask for its preview, and send the token in it.", "token")
    for worksheet in plan.worksheets:
        for holder in HOLDERS:
            _convert(edit, plan, worksheet, holder)
        settings = worksheet.settings | {"scale": plan.scale.model_dump(mode="json")}
        edit.update(worksheet, {"settings": settings, "rating_scale": plan.shared and plan.shared.pk})


def _convert(edit: Edit, plan: Plan, worksheet: Worksheet, holder: Holder) -> None:
    converted = cache(plan.rescaling(worksheet).rating)
    changes: dict[int, dict[str, Any]] = defaultdict(dict)
    emptied = set()
    for record_id, field, factor, old in holder.ratings(worksheet):
        new = converted(factor, old)
        if new is None and not plan.options.clear_misfits:
            raise invalid(
                f"The {holder.kind} {factor} rating {old:g} in “{worksheet}” does not fit the new scale. "
                "Choose another conversion, or to remove the ratings that do not fit.",
                "clear_misfits",
            )
        if new is None and holder.fields[field] is None:
            emptied.add(record_id)
        elif new != old:
            changes[record_id][field] = new
    records = list(holder.records(worksheet)) if changes or emptied else []
    edit.update_many([(record, changes[record.pk]) for record in records if record.pk in changes])
    edit.delete([record for record in records if record.pk in emptied])
