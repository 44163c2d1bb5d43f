"""Bringing a project's components in line with a register that comes in any order."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from analysis.documents import InvalidInput, Problem, invalid, quoted
from worksheets.assets.models import Component
from worksheets.assets.tree import MAX_DEPTH
from worksheets.batches import check_each
from worksheets.history.editing import Edit
from worksheets.records import Values

# A component's external id, or the id of a stored one that has none.
Node = str | int
_PARENT = "parent_external_id"


def upsert_components(
    edit: Edit, project_id: int, items: Sequence[Values], stored: Mapping[str, Component]
) -> list[Component]:
    """The records that it created."""
    tree = list(Component.objects.filter(project=project_id).values_list("id", "external_id", "parent"))
    nodes: dict[int, Node] = {key: external_id or key for key, external_id, _ in tree}
    parents: dict[Node, Node | None] = {nodes[key]: nodes.get(parent) for key, _, parent in tree}
    sent = {item["external_id"]: index for index, item in enumerate(items)}

    def place(item: Values) -> None:
        own = item["external_id"]
        if own not in stored and "name" not in item:
            raise invalid("A new component needs a name.", "name")
        parent = item.get(_PARENT, parents.get(own))
        if parent is not None and parent not in sent and parent not in parents:
            raise invalid(f"{quoted(parent)} is neither in this register nor in the project.", _PARENT)
        parents[own] = parent

    check_each(place, items)
    depths = _depths(parents, {node: index for node, index in sent.items() if _PARENT in items[index]})
    ids: dict[Node | None, int] = {node: key for key, node in nodes.items()}

    def values(item: Values) -> dict[str, object]:
        own = {name: value for name, value in item.items() if name != _PARENT}
        return own | {"parent": ids.get(parents[item["external_id"]])}

    # Level by level, since a child needs its parent's id.
    levels = defaultdict(list)
    for item in items:
        if item["external_id"] not in stored:
            levels[depths[item["external_id"]]].append(item)
    created = []
    for _, level in sorted(levels.items()):
        made = edit.create([Component.of(values(item) | {"project": project_id}) for item in level])
        ids.update((component.external_id, component.pk) for component in made)
        created += made
    edit.update_many([(stored[item["external_id"]], values(item)) for item in items if item["external_id"] in stored])
    return created


def _depths(parents: Mapping[Node, Node | None], placed: Mapping[Node, int]) -> dict[Node | None, int]:
    """Refuses a loop, or a tree that is too deep, at the nearest item that names a parent."""
    depths: dict[Node | None, int] = {None: 0}
    for start in parents:
        climbed: dict[Node, None] = {}
        node: Node | None = start
        while node is not None and node not in depths:
            if node in climbed:
                raise _loop([*climbed][[*climbed].index(node) :], placed)
            climbed[node] = None
            node = parents[node]
        for depth, below in enumerate(reversed(climbed), depths[node] + 1):
            depths[below] = depth
            if depth > MAX_DEPTH:
                blamed: Node | None = below
                while blamed is not None and blamed not in placed:
                    blamed = parents[blamed]
                place = () if blamed is None else (placed[blamed], _PARENT)
                raise invalid(f"This lies too deep: the component tree may have {MAX_DEPTH} levels.", *place)
    return depths


def _loop(members: Sequence[Node], placed: Mapping[Node, int]) -> InvalidInput:
    return InvalidInput(
        Problem((placed[node], _PARENT), f"This would make {quoted(node)} its own ancestor.")
        for node in members
        if node in placed
    )
