"""A network as its document gives it."""

import math
import re
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from analysis.documents import Document, Flag, Fraction, Integer, Name, Number, Problem, Text, invalid, quoted

MAX_EDGES = 5_000
MAX_NODES = 10_000
MAX_LISTED = 10_000
MAX_COORDINATE = 1_000_000
State = Literal["working", "failed", "indeterminate"]
Coordinate = Annotated[Number, Field(ge=-MAX_COORDINATE, le=MAX_COORDINATE)]


class Part(Document):
    """An edge or a node. Each fails independently of the others."""

    name: Name
    reliability: Fraction | None = None
    failure_rate: Annotated[Number, Field(ge=0)] | None = None
    indeterminate: Flag = False

    @property
    def can_fail(self) -> bool:
        return self.indeterminate or self.reliability is not None or self.failure_rate is not None

    def chances(self, time: float | None) -> tuple[float, float] | None:
        """Of having failed and of working, each to full precision. None if indeterminate."""
        if self.failure_rate is not None:
            assert time is not None
            return -math.expm1(-self.failure_rate * time), math.exp(-self.failure_rate * time)
        return None if self.reliability is None else (1 - self.reliability, self.reliability)

    @model_validator(mode="after")
    def _check_one_figure(self) -> Self:
        if (self.reliability is not None) + (self.failure_rate is not None) + self.indeterminate > 1:
            raise invalid("Give only one of a reliability, a failure rate and indeterminate.")
        return self


class Edge(Part):
    model_config = ConfigDict(serialize_by_alias=True)

    start: Name = Field(alias="from")
    end: Name = Field(alias="to")
    two_way: Flag = False

    @model_validator(mode="after")
    def _check_has_figure(self) -> Self:
        if not self.can_fail:
            raise invalid("Give a reliability or a failure rate, or mark the edge as indeterminate.", "reliability")
        return self


class Node(Part):
    """Perfect unless it is given a figure. `x` and `y` place it in the diagram."""

    x: Coordinate | None = None
    y: Coordinate | None = None


class Network(Document):
    kind: Literal["network"]
    name: Name | None = None
    description: Text = ""
    source: Name
    sink: Name
    edges: Annotated[list[Edge], Field(max_length=MAX_EDGES)]
    nodes: Annotated[list[Node], Field(max_length=MAX_NODES)] = []
    mission_time: Annotated[Number, Field(gt=0, le=1e15)] | None = None
    time_unit: Name = "h"
    what_if: Annotated[dict[str, State], Field(max_length=MAX_EDGES + MAX_NODES)] = {}
    max_listed: Annotated[Integer, Field(ge=1, le=MAX_LISTED)] = 1_000

    @property
    def parts(self) -> list[Part]:
        """The edges, then the nodes that can fail. The calculations know a part by its index here."""
        return [*self.edges, *(node for node in self.nodes if node.can_fail)]

    @property
    def node_names(self) -> list[str]:
        """The source first, the sink last, and the rest in the natural order of their names."""
        inner = [name for name in self._named_nodes() if name not in (self.source, self.sink)]
        return [self.source, *sorted(inner, key=_naturally), self.sink]

    def _named_nodes(self) -> dict[str, None]:
        ends = [name for edge in self.edges for name in (edge.start, edge.end)]
        return dict.fromkeys([*ends, *(node.name for node in self.nodes)])

    def problems(self) -> Iterator[Problem]:
        """What is wrong between one field and another."""
        known = self._named_nodes()
        for key, name in (("source", self.source), ("sink", self.sink)):
            if name not in known:
                yield Problem((key,), f"{quoted(name)} is not a node of this network: give an end of one of its edges.")
        if self.source == self.sink:
            yield Problem(("sink",), f"{quoted(self.sink)} is the source too: give another node.")
        yield from self._doubled_names()
        if self.mission_time is None and any(part.failure_rate is not None for part in self.parts):
            yield Problem(("mission_time",), "Failure rates need a mission time.")
        names = {part.name for part in self.parts}
        for name in self.what_if:
            if name not in names:
                yield Problem(("what_if", name), f"{quoted(name)} is neither an edge nor a node that can fail.")

    def _doubled_names(self) -> Iterator[Problem]:
        for key, parts in (("edges", self.edges), ("nodes", self.nodes)):
            seen: set[str] = set()
            for index, part in enumerate(parts):
                if part.name in seen:
                    yield Problem((key, index, "name"), f"Two {key} are named {quoted(part.name)}: rename one.")
                seen.add(part.name)
        edge_names = {edge.name for edge in self.edges}
        for index, node in enumerate(self.nodes):
            if node.can_fail and node.name in edge_names:
                message = f"An edge is also named {quoted(node.name)}, and paths and cuts name both: rename one."
                yield Problem(("nodes", index, "name"), message)


def _naturally(name: str) -> str:
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name)
