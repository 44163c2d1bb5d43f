from collections import defaultdict
from collections.abc import Iterable, Sequence

from analysis.documents import InvalidInput, invalid, parse, quoted
from worksheets.assets.models import Component, ComponentValues
from worksheets.assets.tree import MAX_DEPTH, Path, Tree
from worksheets.batches import check_each, parse_each
from worksheets.history.editing import Edit
from worksheets.records import Values


def create_components(edit: Edit, items: Sequence[object]) -> list[Component]:
    tree = Tree(edit.project.pk)
    taken = set(edit.records(Component).values_list("external_id", flat=True))

    def check(values: ComponentValues) -> Component:
        edit.require_project(values.project)
        _check_parent(tree, values.parent)
        if values.external_id and values.external_id in taken:
            raise _taken(values.external_id)
        taken.add(values.external_id)
        return Component.of(values.model_dump())

    return edit.create(check_each(check, parse_each(ComponentValues, items)))


def update_component(edit: Edit, component: Component, values: Values) -> None:
    checked = parse(ComponentValues, values)
    if checked.parent != component.parent_id:
        tree = Tree(edit.project.pk)
        _check_parent(tree, checked.parent, levels=1 + max((depth for _, depth in tree.below(component.pk)), default=0))
        if component.pk in tree.ancestry(checked.parent):
            raise invalid(
                f"{checked.parent} ({tree.label(checked.parent)}) would make {quoted(component.name)} its own "
                "ancestor: give a component outside its branch, or none.",
                "parent",
            )
    others = edit.records(Component).exclude(pk=component.pk)
    if checked.external_id and others.filter(external_id=checked.external_id).exists():
        raise _taken(checked.external_id)
    edit.update(component, checked.model_dump())


def delete_component(edit: Edit, component: Component) -> None:
    if component.children.exists():
        raise invalid(f"{quoted(component.name)} has components below it. Move or delete them first.")
    if row := component.failure_modes.filter(worksheet__deleted_at=None).select_related("worksheet").first():
        raise invalid(
            f"{quoted(component.name)} has failure modes in the worksheet {quoted(row.worksheet.name)}. "
            "Give them another component first."
        )
    for hidden_row in component.failure_modes.all():
        edit.update(hidden_row, {"component": None})
    edit.delete(list(component.study_links.all()))
    edit.delete([component])


def components_at(edit: Edit, paths: Iterable[Path]) -> dict[Path, int | None]:
    """The id of the component at each path of names, creating the ones that are missing."""
    tree = Tree(edit.project.pk)
    named = defaultdict(list)
    for key, name in tree.names.items():
        named[tree.parents[key], name].append(key)

    wanted = list(dict.fromkeys(paths))
    found: dict[Path, int | None] = {(): None}
    for depth in range(1, max(map(len, wanted), default=0) + 1):
        if depth > MAX_DEPTH:
            raise invalid(f"A component's path may have {MAX_DEPTH} levels.", "component")
        missing = {}
        for path in dict.fromkeys(path[:depth] for path in wanted if len(path) >= depth):
            values = _named_component(edit, path[-1], found[path[:-1]])
            matches = named[values.parent, values.name]
            if len(matches) > 1:
                raise invalid(f"Two components are at {quoted(tree.label(matches[0]))}. Rename one.", "component")
            if matches:
                found[path] = matches[0]
            else:
                missing[path] = Component.of(values.model_dump())
        edit.create(list(missing.values()))
        found |= {path: component.pk for path, component in missing.items()}
    return found


def _named_component(edit: Edit, name: str, parent: int | None) -> ComponentValues:
    try:
        return parse(ComponentValues, {"project": edit.project.pk, "name": name, "parent": parent})
    except InvalidInput as error:
        raise invalid(f"{quoted(name)} cannot name a component. {error.problems[0].message}", "component") from None


def _check_parent(tree: Tree, parent: int | None, levels: int = 1) -> None:
    if parent is not None and parent not in tree.names:
        raise invalid(f"{parent} is not allowed: give the id of a component in this project, or none.", "parent")
    if len(tree.ancestry(parent)) + levels > MAX_DEPTH:
        raise invalid(f"{parent} lies too deep: the component tree may have {MAX_DEPTH} levels.", "parent")


def _taken(external_id: str) -> InvalidInput:
    return invalid(f"{quoted(external_id)} is taken: give an id that no other component here has.", "external_id")
