import json
import math
import random
from itertools import combinations

import pytest

from analysis.documents import InvalidInput, parse
from analysis.network import document as running
from analysis.network import listing
from analysis.network.connection import failure_diagram
from analysis.network.document import NetworkDocument
from analysis.network.graph import graph_of
from analysis.network.ordering import ordered
from analysis.study import keep_going
from tests.support.network import edge, from_pairs, grid, network
from tests.support.reference import REFERENCE, assert_contains, reference

SAMPLES = [*REFERENCE.glob("network-*.expected.json"), *REFERENCE.glob("networks/*.expected.json")]


def run(document):
    return parse(NetworkDocument, document).run()


def left_out(result):
    return {each["result"]: each["reason"] for each in result["left_out"]}


def states(document):
    return len(failure_diagram(ordered(graph_of(parse(NetworkDocument, document))), keep_going).high)


@pytest.mark.parametrize("path", sorted(SAMPLES), ids=lambda path: path.name)
def test_reference_networks_give_their_expected_results(path):
    result = run(json.loads(path.with_name(path.name.replace(".expected", "")).read_bytes()))
    expected = json.loads(path.read_bytes())
    for key in expected.keys() & {"minimal_paths", "minimal_cuts"}:
        assert sorted(map(sorted, result[key])) == sorted(map(sorted, expected.pop(key)))
    assert_contains(result, expected)
    assert result["reliability"]["lower"] == pytest.approx(expected["reliability"]["lower"], abs=1e-13)
    json.dumps(result, allow_nan=False)


def test_the_bridge_has_the_corrected_classical_polynomial():
    terms = run(reference("network-bridge"))["polynomial"]["a"]
    written = [(term["coefficient"], " ".join(term["factors"])) for term in terms]
    assert written == [(1, "y1 y3"), (1, "y2 y4"), (-1, "y1 y2 y3 y4")]


def test_node_removal_passes_through_the_papers_matrices():
    steps = run(reference("network-indeterminate"))["node_removal"]
    assert [step["removed"] for step in steps] == ["2", "3", "4"]
    assert steps[0]["entries"][0] == [[[]], [["I1", "e2"]], [["I2"]], []]
    assert steps[1]["entries"][0] == [[[]], [["I2"]], [["I1", "e2", "I3"]]]


def test_failure_rates_give_the_closed_form_against_time():
    edges = [edge("a", "s", "t", failure_rate=1e-3), edge("b", "s", "m", failure_rate=2e-3), edge("i", "m", "t", None)]
    result = run(network(edges, mission_time=500))
    curve = result["over_time"]
    assert curve["lower"] == pytest.approx([math.exp(-1e-3 * time) for time in curve["times"]])
    assert curve["upper"] == pytest.approx([1 - math.expm1(-1e-3 * t) * math.expm1(-2e-3 * t) for t in curve["times"]])
    assert (curve["times"][-1], curve["upper"][-1]) == (500, result["reliability"]["upper"])
    assert curve["times"] == [12.5 * step for step in range(41)]


def test_a_tiny_unreliability_keeps_its_digits():
    edges = [edge(name, "s", "t", failure_rate=1e-12) for name in "ab"] + [edge("i", "s", "t", None)]
    result = run(network(edges, mission_time=1))
    assert [result["unreliability"]["upper"], result["reliability"]["b"]] == pytest.approx([1e-24] * 2, rel=1e-9, abs=0)


def test_an_unreachable_sink_is_reliability_zero_with_a_warning():
    result = run(network([edge("a", "s", "m"), edge("b", "t", "m")]))
    assert result["reliability"] == {"lower": 0, "upper": 0, "a": 0, "b": 0}
    assert (result["minimal_paths"], result["minimal_cuts"]) == ([], [[]])
    assert 'The sink "t" cannot be reached' in result["warnings"][0]


def test_a_misspelt_node_shows_in_the_warnings():
    edges = [edge("a", "s", "t"), edge("b", "s", "Pump", two_way=True), edge("c", "pump", "t")]
    idle, alone = run(network(edges, nodes=[{"name": "pmup", "reliability": 0.5}]))["warnings"]
    assert '"b", "c"' in idle
    assert '"pmup"' in alone


@pytest.mark.parametrize(("size", "ending"), [(10, '"e11".'), (12, '"e11" and 2 more.')])
def test_a_ring_that_hangs_from_one_node_is_named_as_idle(size, ending):
    ring = [(at, (at + 1) % size) for at in range(size)]
    [idle] = run(from_pairs([("s", 0), (0, "t"), *ring], "s", "t"))["warnings"]
    assert 'change nothing: "e2", "e3"' in idle
    assert idle.endswith(ending)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"source": "x"}, 'source: "x" is not a node'),
        ({"sink": "x"}, 'sink: "x" is not a node'),
        ({"sink": "s"}, 'sink: "s" is the source too'),
        ({"edges": [edge("a", "s", "t")] * 2}, 'edges[1].name: Two edges are named "a"'),
        ({"edges": [edge("a", "s", "t", 1.2)]}, "edges[0].reliability: 1.2 is not allowed"),
        ({"edges": [edge("a", "s", "t", -0.1)]}, "edges[0].reliability: -0.1 is not allowed"),
        ({"edges": [edge("a", "s", "t", indeterminate=True)]}, "edges[0]: Give only one"),
        ({"edges": [{"name": "a", "from": "s", "to": "t"}]}, "edges[0].reliability: Give a reliability"),
        ({"edges": [{"name": "a", "to": "t", "reliability": 1}]}, "edges[0].from: This is required"),
        ({"edges": [edge("a", "s", "t", failure_rate=1)]}, "mission_time: Failure rates need"),
        ({"edges": [edge("a", "s", "t")] * 5001}, "edges: Too many entries"),
        ({"nodes": [{"name": "s", "reliability": 2}]}, "nodes[0].reliability: 2 is not allowed"),
        ({"nodes": [{"name": "s"}] * 2}, "nodes[1].name: Two nodes"),
        ({"nodes": [{"name": "a", "reliability": 1}]}, "nodes[0].name: An edge is also named"),
        ({"what_if": {"b": "failed"}}, 'what_if.b: "b" is neither'),
    ],
)
def test_bad_input_is_refused_with_its_place(changes, message):
    with pytest.raises(InvalidInput) as refusal:
        parse(NetworkDocument, network([edge("a", "s", "t")]) | changes)
    assert message in str(refusal.value)


def test_sets_are_counted_in_full_and_listed_up_to_the_limit():
    result = run(from_pairs(combinations(range(7), 2), 0, 6) | {"max_listed": 3})
    assert (result["minimal_path_count"], result["minimal_cut_count"]) == (326, 2**5)
    assert [len(path) for path in result["minimal_paths"]] == [1, 2, 2]
    assert len(result["minimal_cuts"]) == 3
    assert "more than 100 minimal paths" in left_out(result)["polynomial"]


def test_cuts_past_their_limit_are_left_out_and_the_rest_comes(monkeypatch):
    monkeypatch.setattr(listing, "MAX_CUT_STATES", 100)
    result = run(grid(4, 4))
    assert (result["minimal_cuts"], result["minimal_cut_count"], result["minimal_path_count"]) == (None, None, 184)
    assert "the limit for cuts is 100" in left_out(result)["minimal_cuts"]
    assert result["reliability"]["lower"] == pytest.approx(0.975046, abs=1e-6)


def test_a_network_too_dense_for_its_reliability_says_so_and_gives_the_rest(monkeypatch):
    monkeypatch.setattr(running, "failure_diagram", lambda *arguments: failure_diagram(*arguments, max_states=50))
    result = run(grid(4, 4) | {"what_if": {"e0": "failed"}})
    assert (result["reliability"], result["minimal_path_count"], result["what_if"]["state"]) == (None, 184, "1")
    assert result["warnings"] == [left_out(result)["reliability"]]


def test_the_order_of_the_table_does_not_decide_the_work():
    tidy, shuffled = grid(7, 7), grid(7, 7)
    random.Random(1).shuffle(shuffled["edges"])
    assert states(shuffled) < 1.5 * states(tidy) < 100_000


def test_many_parallel_routes_and_dense_side_branches_stay_small():
    routes = [pair for at in range(200) for pair in (("s", at), (at, "t"))]
    assert states(from_pairs([*routes, *combinations([7, *range(300, 330)], 2)], "s", "t")) < 2_000


def test_deeply_nested_series_and_parallel_blocks_give_their_closed_form():
    def block(start, end, depth):
        if not depth:
            return [(start, end)]
        halves = [(f"{start}{side}", f"{end}{side}") for side in "ab"]
        return [pair for a, b in halves for pair in [(start, a), *block(a, b, depth - 1), (b, end)]]

    expected = 0.9
    for _ in range(7):
        expected = 1 - (1 - 0.81 * expected) ** 2
    result = run(from_pairs(block("s", "t", 7), "s", "t") | {"max_listed": 1})
    assert (result["reliability"]["a"], result["minimal_path_count"]) == (pytest.approx(expected, abs=1e-13), 2**7)


@pytest.mark.parametrize("seed", range(10))
def test_paths_of_a_mixed_mesh_are_those_that_a_search_finds(seed):
    draw = random.Random(seed)
    edges = [edge(f"e{at}", *draw.sample(range(13), 2), two_way=draw.random() < 0.5) for at in range(32)]
    arcs = [(e["from"], e["to"]) for e in edges] + [(e["to"], e["from"]) for e in edges if e["two_way"]]

    def search(node, seen):
        return 1 if node == "1" else sum(search(b, seen | {b}) for a, b in arcs if a == node and b not in seen)

    graph = ordered(graph_of(parse(NetworkDocument, network(edges, 0, 1, nodes=[{"name": "0"}, {"name": "1"}]))))
    assert listing.minimal_paths(graph, [1] * 32, 1, keep_going).total == search("0", {"0"})
