"""Records as plain values that name each other by id, and storing such a bundle anew through the services."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import QuerySet

from analysis.documents import InvalidInput, Problem, invalid, quoted
from worksheets.batches import check_each
from worksheets.history.editing import BATCH, Edit
from worksheets.projects.models import Project
from worksheets.records import Record
from worksheets.transfer.carried import CARRIED

Item = dict[str, Any]
Bundle = dict[type[Record], list[Item]]
# For each model, the stored id that an id in the bundle stands for.
Ids = dict[type[Record], dict[int, int]]


def references(model: type[Record]) -> dict[str, Any]:
    """The values of its form that name another record of the project, each with that record's model."""
    keys = (key for key in model._meta.concrete_fields if key.is_relation and key.name in model.form.model_fields)
    return {key.name: key.related_model for key in keys if key.related_model is not Project}


def items_of(records: QuerySet[Any]) -> list[Item]:
    """Oldest first, which keeps the order of rows, experts and actions."""
    items = [{"id": record.pk} | record.values() for record in records.order_by("id").iterator(BATCH)]
    for item in items:
        item.pop("project", None)
    return items


def generations(model: type[Record], items: list[Item]) -> Iterator[list[int]]:
    """The items' indices in groups, each naming records of its own kind only in earlier groups."""
    field = next((name for name, target in references(model).items() if target is model), "")
    own, below = {item["id"] for item in items}, defaultdict(list)
    for index, item in enumerate(items):
        parent = item.get(field)
        below[parent if type(parent) is int and parent in own else None].append(index)
    group = below.pop(None, [])
    while group:
        yield group
        group = sorted(index for parent in group for index in below.pop(items[parent]["id"], ()))
    if below:
        raise invalid(f"This {model.noun()} lies under itself, or under one that does.", min(below.values())[0], field)


def store(edit: Edit, bundle: Bundle, known: Ids | None = None) -> Ids:
    """An id leads only to a record made here or listed in `known`, so a bundle cannot reach anything else."""
    ids: Ids = defaultdict(dict, {model: dict(found) for model, found in (known or {}).items()})
    for model in CARRIED:
        items = bundle.get(model, [])
        try:
            _check_ids(items)
            for group in list(generations(model, items)):
                _store_group(edit, model, items, group, ids)
        except InvalidInput as error:
            raise error.within(model.kind()) from None
    return ids


def _check_ids(items: list[Item]) -> None:
    seen = set()
    for index, item in enumerate(items):
        if type(key := item.get("id")) is not int or key in seen:
            advice = "give a whole number, with no decimal point, that no other of its kind has"
            raise invalid(f"{quoted(key)} is not allowed: {advice}.", index, "id")
        seen.add(key)


def _store_group(edit: Edit, model: type[Record], items: list[Item], group: list[int], ids: Ids) -> None:
    targets = references(model)
    own = {"project": edit.project.pk} if "project" in model.form.model_fields else {}
    try:
        values = check_each(lambda index: _resolved(items[index], targets, ids) | own, group)
        records = CARRIED[model](edit, values)
    except InvalidInput as error:
        raise InvalidInput(_placed(problem, group) for problem in error.problems) from None
    ids[model].update((items[index]["id"], record.pk) for index, record in zip(group, records, strict=True))


def _resolved(item: Item, targets: Mapping[str, Any], ids: Ids) -> Item:
    if "project" in item:
        raise invalid("This key is not known: a record belongs to the project of its file.", "project")
    values = {name: value for name, value in item.items() if name != "id"}
    for name, target in targets.items():
        if (key := values.get(name)) is None:
            continue
        if type(key) is not int or key not in ids[target]:
            raise invalid(f"{quoted(key)} is not allowed: give the id of a {target.noun()} in this file.", name)
        values[name] = ids[target][key]
    return values


def _placed(problem: Problem, group: list[int]) -> Problem:
    match problem.place:
        case (int(index), *rest):
            return Problem((group[index], *rest), problem.message)
    return problem
