"""A project's components in memory, read with one query."""

from collections import defaultdict
from collections.abc import Iterator

from worksheets.assets.models import Component
from worksheets.importing.reading.own_export import PATH_SEPARATOR

Path = tuple[str, ...]
MAX_DEPTH = 30


class Tree:
    def __init__(self, project_id: int) -> None:
        self.names: dict[int, str] = {}
        self.parents: dict[int, int | None] = {}
        self.children: defaultdict[int | None, list[int]] = defaultdict(list)
        components = Component.objects.filter(project=project_id).order_by("id")
        for key, name, parent in components.values_list("id", "name", "parent"):
            self.names[key] = name
            self.parents[key] = parent
            self.children[parent].append(key)

    def ancestry(self, component: int | None) -> list[int]:
        """From the root down to the component itself."""
        found = []
        while component is not None:
            found.append(component)
            component = self.parents[component]
        return found[::-1]

    def path(self, component: int | None) -> Path:
        return tuple(self.names[key] for key in self.ancestry(component))

    def label(self, component: int | None) -> str:
        return PATH_SEPARATOR.join(self.path(component))

    def parts(self, component: int | None) -> list[int]:
        return sorted(self.children.get(component, ()), key=lambda key: self.names[key].casefold())

    def below(self, component: int | None = None, depth: int = 1) -> Iterator[tuple[int, int]]:
        """Descendants in outline order, each with its depth below `component`."""
        for child in self.parts(component):
            yield child, depth
            yield from self.below(child, depth + 1)
