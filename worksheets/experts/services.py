from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from analysis.documents import InvalidInput, invalid, parse, quoted
from analysis.ranking.scale import Scale
from analysis.ranking.settings import MAX_EXPERTS
from worksheets.batches import check_each, parse_each
from worksheets.experts.models import Expert, ExpertRating, ExpertValues, RatingValues
from worksheets.history.editing import Edit
from worksheets.records import Values
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet


def create_experts(edit: Edit, items: Sequence[object]) -> list[Expert]:
    parsed = parse_each(ExpertValues, items)
    worksheets = edit.references(Worksheet, [values.worksheet for values in parsed])
    panels = defaultdict(set)
    for worksheet, name in edit.records(Expert).values_list("worksheet", "name"):
        panels[worksheet].add(name)

    def check(values: ExpertValues) -> Expert:
        panel = panels[worksheets.named(values.worksheet, "worksheet").pk]
        if values.name in panel:
            raise _name_taken(values.name)
        if len(panel) >= MAX_EXPERTS:
            raise invalid(f"A worksheet may have {MAX_EXPERTS} experts.", "worksheet")
        panel.add(values.name)
        return Expert.of(values.model_dump())

    return edit.create(check_each(check, parsed))


def update_expert(edit: Edit, expert: Expert, values: Values) -> None:
    checked = parse(ExpertValues, values)
    if expert.worksheet.experts.exclude(pk=expert.pk).filter(name=checked.name).exists():
        raise _name_taken(checked.name)
    edit.update(expert, checked.model_dump())


def delete_expert(edit: Edit, expert: Expert) -> None:
    """Their ratings go with them, and stay in the history."""
    edit.delete(list(expert.ratings.all()))
    edit.delete([expert])


def create_ratings(edit: Edit, items: Sequence[object]) -> list[ExpertRating]:
    parsed = parse_each(RatingValues, items)
    rows = edit.references(FailureMode, [values.failure_mode for values in parsed])
    experts = edit.references(Expert, [values.expert for values in parsed])
    worksheets = edit.references(Worksheet, [row.worksheet_id for row in rows.values()])
    scales = {key: worksheet.ranking_settings().scale for key, worksheet in worksheets.items()}
    given = set(ExpertRating.objects.filter(expert__in=experts).values_list("failure_mode", "expert", "factor"))

    def check(values: RatingValues) -> ExpertRating:
        row = rows.named(values.failure_mode, "failure_mode")
        expert = experts.get(values.expert)
        if not expert or expert.worksheet_id != row.worksheet_id:
            raise invalid(f"{values.expert} is not allowed: give the id of an expert of this worksheet.", "expert")
        if (key := (row.pk, expert.pk, values.factor)) in given:
            raise invalid(f"{quoted(expert.name)} has rated this row's {values.factor}. Change that rating.", "factor")
        given.add(key)
        rating = ExpertRating.of(_on_scale(values, scales[row.worksheet_id]))
        rating.expert = expert
        return rating

    return edit.create(check_each(check, parsed))


def update_rating(edit: Edit, rating: ExpertRating, values: Values) -> None:
    checked = parse(RatingValues, values)
    for field, stored in (("expert", rating.expert_id), ("factor", rating.factor)):
        if getattr(checked, field) != stored:
            raise invalid(f"A rating's {field} cannot change. Delete the rating and give a new one.", field)
    edit.update(rating, _on_scale(checked, rating.expert.worksheet.ranking_settings().scale))


def delete_rating(edit: Edit, rating: ExpertRating) -> None:
    edit.delete([rating])


def _on_scale(values: RatingValues, scale: Scale) -> dict[str, Any]:
    try:
        rating = scale.rating(values.factor, values.rating)
    except InvalidInput as error:
        raise error.within("rating") from None
    return values.model_dump(mode="json") | {"rating": rating}


def _name_taken(name: str) -> InvalidInput:
    return invalid(f"{quoted(name)} is on this worksheet's panel already: give another name.", "name")
