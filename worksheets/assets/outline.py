"""The part of a component tree that its page shows."""

from dataclasses import dataclass

from django.db.models import Count

from worksheets.assets.models import Component
from worksheets.assets.tree import Tree
from worksheets.rows.models import FailureMode

# A larger tree is folded but for the chosen component's branch, and a longer list of parts is cut short.
MAX_SHOWN = 500


@dataclass(frozen=True)
class Node:
    id: int
    name: str
    external_id: str
    failure_modes: int
    parts: "Branch | None"
    folded: int


@dataclass(frozen=True)
class Branch:
    nodes: list[Node]
    left_out: int


class Outline:
    def __init__(self, project_id: int, tree: Tree, chosen: int | None) -> None:
        rows = FailureMode.live().filter(worksheet__project=project_id).order_by()
        tagged = Component.objects.filter(project=project_id).exclude(external_id="")
        self.tree = tree
        self.counts = dict(rows.values_list("component").annotate(Count("id")))
        self.external_ids = dict(tagged.values_list("id", "external_id"))
        self.unfolded = set(tree.names if len(tree.names) <= MAX_SHOWN else tree.ancestry(chosen))

    def branch(self, parent: int | None) -> Branch:
        parts = self.tree.parts(parent)
        shown = parts
        if len(parts) > MAX_SHOWN:  # The chosen branch must not be lost among the others.
            shown = [key for key in parts if key in self.unfolded] or parts[:MAX_SHOWN]
        nodes = [self._node(key, self.tree.names[key], unfold=key in self.unfolded) for key in shown]
        return Branch(nodes, len(parts) - len(shown))

    def matching(self, search: str) -> Branch:
        """Those with every word in their name or external id, each under its whole path."""
        words = search.casefold().split()[:10]
        texts = ((key, f"{name} {self.external_ids.get(key, '')}".casefold()) for key, name in self.tree.names.items())
        found = [key for key, text in texts if all(word in text for word in words)]
        nodes = [self._node(key, self.tree.label(key), unfold=False) for key in found[:MAX_SHOWN]]
        return Branch(sorted(nodes, key=lambda node: node.name.casefold()), len(found) - len(nodes))

    def _node(self, key: int, name: str, *, unfold: bool) -> Node:
        parts = len(self.tree.children.get(key, ()))
        return Node(
            id=key,
            name=name,
            external_id=self.external_ids.get(key, ""),
            failure_modes=self.counts.get(key, 0),
            parts=self.branch(key) if unfold and parts else None,
            folded=0 if unfold else parts,
        )
