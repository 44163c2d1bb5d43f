"""What the editor and the results page ask about a tree."""

from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import Field

from analysis.documents import Document, Fraction, InvalidInput, Name, Number, parse, quoted
from analysis.fault_tree.checks import check_structure, inputs_first
from analysis.fault_tree.marking import marked_places
from analysis.fault_tree.membership import degrees
from analysis.fault_tree.model import DEFAULT_MISSION_TIME, MAX_EVENTS, Limits, Structure, Vague
from analysis.fault_tree.petri import cut_set_steps, petri_net
from analysis.fault_tree.result import Index
from worksheets.studies.kinds.fault_tree.petri_diagram import petri_diagram

MAX_DRAWN = 600


class TreeQuestion(Document):
    """`marking` asks which gates follow from `events`."""

    about: Literal["petri_net", "marking"]
    events: Annotated[list[Name], Field(max_length=MAX_EVENTS)] = []


class DegreesQuestion(Document):
    """`curve` has α, least and greatest for each level of one index's curve in a result."""

    about: Literal["degrees"]
    index: Index
    value: Number
    curve: Annotated[list[tuple[Fraction, Number, Number]], Field(min_length=1, max_length=1000)]
    truth_height: Fraction
    non_falsity_height: Fraction


def preview(document: Any, question: Any) -> dict[str, Any]:
    if question == {"about": "defaults"}:
        return {"mission_time": DEFAULT_MISSION_TIME, "vague": Vague().model_dump(), "limits": Limits().model_dump()}
    if isinstance(question, dict) and question.get("about") == "degrees":
        return _degrees(parse(DegreesQuestion, question))
    asked = parse(TreeQuestion, question)
    try:
        tree = parse(Structure, document)
        check_structure(tree)
    except InvalidInput as error:
        problem = error.problems[0]
        part = f"{quoted(problem.place[1])}: " if len(problem.place) > 1 else ""
        return {"obstacle": f"Finish the tree first. {part}{problem.message}"}
    return {"marked": marked_places(tree, asked.events)} if asked.about == "marking" else _petri_net(tree)


def _petri_net(tree: Structure) -> dict[str, Any]:
    too_large = {"obstacle": f"This net has over {MAX_DRAWN} places and transitions. Choose a gate lower in the tree."}
    if len(inputs_first(tree.gates, [tree.top])) > MAX_DRAWN:
        return too_large
    try:
        net = petri_net(tree)
    except InvalidInput:
        return too_large
    if len(net["places"]) + len(net["transitions"]) > MAX_DRAWN:
        return too_large
    steps = cut_set_steps(tree)
    return {**steps, "diagram": asdict(petri_diagram(tree, net, steps["cut_sets"]))}


def _degrees(asked: DegreesQuestion) -> dict[str, Any]:
    bounds: Any = {
        "curve": [{"alpha": alpha, asked.index: ends} for alpha, *ends in asked.curve],
        "truth": [{"alpha": asked.truth_height}],
        "non_falsity": [{"alpha": asked.non_falsity_height}],
    }
    return dict(degrees(bounds, asked.index, asked.value))
