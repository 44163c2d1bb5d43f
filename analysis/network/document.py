"""The `network` study document, and its run: each result stands or is left out by itself."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Self, TypeVar

from pydantic import model_validator

from analysis.decision_diagrams.minimal_sets import MAX_COUNT
from analysis.documents import InvalidInput
from analysis.network import algebra, measures
from analysis.network.connection import bounds, failure_diagram
from analysis.network.frontier import TooLarge
from analysis.network.graph import graph_of
from analysis.network.listing import Listing, minimal_cuts, minimal_paths
from analysis.network.model import Network
from analysis.network.ordering import ordered
from analysis.network.result import NetworkResult, Polynomial
from analysis.network.warnings import warnings_of
from analysis.study import Checkpoint, Result, StudyDocument

ValueT = TypeVar("ValueT")
MAX_POLYNOMIAL_PATHS = 100
TITLES = {
    "reliability": "The reliability, with importance",
    "minimal_paths": "The minimal paths",
    "minimal_cuts": "The minimal cuts",
    "minimal_path_count": "The number of minimal paths",
    "minimal_cut_count": "The number of minimal cuts",
    "connection_matrix": "The connection matrix",
    "node_removal": "The node-removal steps",
    "polynomial": "The polynomial",
}


class NetworkDocument(Network, StudyDocument):
    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        if problems := list(self.problems()):
            raise InvalidInput(problems)
        return self

    def merge(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> Result:
        run = _Run(self, checkpoint)
        run.add_reliability_and_cuts()
        run.add_paths_and_algebra()
        return run.result


class _Run:
    def __init__(self, network: Network, checkpoint: Checkpoint) -> None:
        self.network, self.checkpoint = network, checkpoint
        self.graph = ordered(graph_of(network))
        self.lower, self.upper = bounds(network, network.mission_time, {})
        self.result: dict[str, Any] = dict.fromkeys(NetworkResult.__annotations__)
        self.result |= {"kind": "network", "left_out": [], "warnings": list(warnings_of(network, self.graph))}

    def add_reliability_and_cuts(self) -> None:
        network, result = self.network, self.result
        diagram = self._attempt("reliability", partial(failure_diagram, self.graph, self.checkpoint))
        if network.what_if:
            result["what_if"] = measures.what_if(network, self.graph, diagram)
        if diagram is None:
            self._leave_out("minimal_cuts", "they come from the same calculation as the reliability")
            return
        result["reliability"], result["unreliability"] = measures.reliability(network, diagram, {})
        result["over_time"] = measures.over_time(network, diagram, self.checkpoint)
        result["importance"], result["worth_resolving"] = measures.importance(network, diagram, result["reliability"])
        self._add_sets("cut", partial(minimal_cuts, diagram, self.lower.failed, network.max_listed, self.checkpoint))

    def add_paths_and_algebra(self) -> None:
        network = self.network
        limit = max(network.max_listed, MAX_POLYNOMIAL_PATHS)
        paths = self._add_sets("path", partial(minimal_paths, self.graph, self.upper.working, limit, self.checkpoint))
        self.result["connection_matrix"] = self._attempt(
            "connection_matrix", lambda: algebra.connection_matrix(network)
        )
        self.result["node_removal"] = self._attempt("node_removal", lambda: algebra.node_removal(network))
        self.result["polynomial"] = self._attempt("polynomial", lambda: self._polynomial(paths))

    def _polynomial(self, paths: Listing | None) -> Polynomial:
        if paths is None:
            raise TooLarge("it needs the minimal paths")
        if paths.total is None or paths.total > MAX_POLYNOMIAL_PATHS:
            raise TooLarge(f"the network has more than {MAX_POLYNOMIAL_PATHS} minimal paths")
        return algebra.polynomial(self.network, paths.sets)

    def _add_sets(self, noun: str, find: Callable[[], Listing]) -> Listing | None:
        if found := self._attempt(f"minimal_{noun}s", find):
            names = [part.name for part in self.network.parts]
            listed = found.sets[: self.network.max_listed]
            self.result[f"minimal_{noun}s"] = [[names[at] for at in members] for members in listed]
            self.result[f"minimal_{noun}_count"] = found.total
            if found.total is None:
                self._leave_out(f"minimal_{noun}_count", f"there are more than {MAX_COUNT:g}")
        return found

    def _attempt(self, key: str, work: Callable[[], ValueT]) -> ValueT | None:
        self.checkpoint()
        try:
            return work()
        except TooLarge as reason:
            self._leave_out(key, str(reason))
            return None

    def _leave_out(self, key: str, reason: str) -> None:
        sentence = f"{TITLES[key]}: left out, because {reason}."
        self.result["left_out"].append({"result": key, "reason": sentence})
        if key == "reliability":
            self.result["warnings"].append(sentence)
