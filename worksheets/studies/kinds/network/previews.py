"""What the editor and the what-if ask about a network, answered within a request."""

from dataclasses import asdict
from typing import Any

from analysis.documents import InvalidInput, invalid, parse, quoted
from analysis.network import measures
from analysis.network.connection import failure_diagram
from analysis.network.document import NetworkDocument
from analysis.network.frontier import TooLarge
from analysis.network.graph import graph_of
from analysis.network.ordering import ordered
from analysis.network.warnings import warnings_of
from analysis.study import keep_going
from worksheets.studies.kinds.network import words
from worksheets.studies.kinds.network.drawing import diagram

# About half a second, and a tenth of that for the editor, which asks after every change.
MAX_STATES = {"what_if": 2_500_000, "reliability": 250_000}


def preview(document: Any, question: Any) -> dict[str, Any]:
    if question == "diagram":
        return asdict(diagram(document))
    if question not in list(MAX_STATES):
        raise invalid(f"{quoted(question)} is not allowed: give diagram, reliability or what_if.", "question")
    try:
        network = parse(NetworkDocument, document)
    except InvalidInput:
        return {}
    graph = ordered(graph_of(network))
    try:
        failure = failure_diagram(graph, keep_going, MAX_STATES[question])
    except TooLarge:
        failure = None
    sentences = []
    if question == "what_if":
        sentences.append(words.what_if(measures.what_if(network, graph, failure)))
    elif failure:
        sentences.append(words.headline(network, measures.reliability(network, failure, {})[0]))
    if not failure:
        what = "Set this what-if on the model's page and run the study" if sentences else "Run the study"
        sentences.append(f"{what} for the reliability: the network is too large to solve at once.")
    return {"sentences": sentences, "warnings": list(warnings_of(network, graph))}
