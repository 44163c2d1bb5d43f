import pytest

from analysis.documents import InvalidInput, parse
from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.petri import cut_set_steps, petri_net
from tests.analysis.fault_tree.trees import gate, run, tree
from tests.support.reference import reference

PLAIN = tree({"top": gate("or", "a", "b")}, {"a": 0.1, "b": 0.2})
LOOP = {"top": gate("or", "x"), "x": gate("or", "a", "y"), "y": gate("and", "z"), "z": gate("or", "x")}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gates": LOOP}, "gates.x.inputs: These gates form a cycle: x → y → z → x."),
        ({"gates": {"top": gate("or", "a", "c")}}, 'gates.top.inputs[1]: "c" is not defined'),
        ({"top": "a"}, 'top: "a" is not defined as a gate'),
        ({"gates": PLAIN["gates"] | {"a": gate("or", "b")}}, '"a" is defined twice, as a gate and as an event'),
        ({"events": PLAIN["events"] | {"a ": {"probability": 1}}}, '"a" is defined twice'),
        ({"gates": {"top": gate("atleast", "a", "b", min=3)}}, "gates.top.min: This vote needs 3 inputs"),
        ({"gates": {"top": gate("atleast", "a", "b")}}, "gates.top.min: A vote needs"),
        ({"gates": {"top": gate("atleast", "a", "a", min=2)}}, '"a" would be counted twice'),
        ({"gates": {"top": gate("not", "a", "b")}}, "give exactly 1"),
        ({"gates": {"top": gate("and")}}, "at least one input"),
        ({"events": {"a": {"probability": 1.5}}}, "events.a.probability: 1.5 is not allowed"),
        ({"events": {"a": {}}}, "events.a: Give this event"),
        ({"events": {"a": {"probability": 0, "failure_rate": 1}}}, "both a probability and a failure rate"),
        ({"events": {"a": {"probability": 0, "repair_time": 1}}}, "A repair time needs a failure rate"),
        ({"vague": {"spreads": [0.1, 1]}}, "vague.spreads[1]: 1 is not allowed"),
        ({"vague": {"truth_height": 0.9}}, "vague.truth_height: The truth height, 0.9, may not be above"),
        ({"vague": {"alpha_step": 0.001, "mission_times": list(range(100))}}, "at most 100,000"),
    ],
)
def test_bad_input_is_refused_with_its_place(change, message):
    with pytest.raises(InvalidInput) as refusal:
        parse(FaultTreeDocument, PLAIN | change)
    assert message in str(refusal.value)


def test_what_is_apart_from_the_top_and_a_default_time_are_warned_of(in_process):
    warnings = run(PLAIN | {"events": PLAIN["events"] | {"c": {"failure_rate": 1}}})["warnings"]
    assert '"c"' in warnings[0]
    assert "8,760 h" in warnings[1]


def test_the_net_has_one_transition_for_an_and_and_one_for_each_input_of_an_or():
    net = petri_net(parse(FaultTreeDocument, reference("substation")))
    assert len(net["places"]) == 5
    assert [(one["inputs"], one["output"]) for one in net["transitions"]] == [
        (["bus coupler"], "all loads lost"),
        (["both supplies"], "all loads lost"),
        (["supply 1", "supply 2"], "both supplies"),
    ]


def test_the_steps_strike_out_a_set_that_contains_another():
    steps = cut_set_steps(parse(FaultTreeDocument, reference("cooling")))
    assert steps["cut_sets"] == reference("cooling.expected")["cut_sets"]
    struck = [set(row["places"]) for step in steps["steps"] for row in step["rows"] if row["struck_out"]]
    assert {"pump 1", "power"} in struck or {"pump 2", "power"} in struck


def test_a_huge_vote_is_not_drawn():
    events = {f"e{number}": 0.1 for number in range(60)}
    document = parse(FaultTreeDocument, tree({"top": gate("atleast", *events, min=30)}, events))
    assert "up to 200 rows" in cut_set_steps(document)["reason"]
    with pytest.raises(InvalidInput, match="arcs"):
        petri_net(document)
