import math
import random

import pytest

from analysis.documents import InvalidInput, parse
from analysis.fault_tree import building
from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.petri import cut_set_steps
from tests.analysis.fault_tree.trees import chance, gate, minimal, random_tree, run, states, tree

pytestmark = pytest.mark.usefixtures("in_process")


def close(value, rel=1e-10):
    return pytest.approx(value, rel=rel, abs=0)


def test_two_of_three():
    assert run(tree({"top": gate("atleast", *"abc", min=2)}, dict.fromkeys("abc", 0.2)))["probability"] == close(0.104)


def test_a_repeated_event_counts_once():
    gates = {"top": gate("or", "ab", "ac"), "ab": gate("and", *"ab"), "ac": gate("and", *"ac")}
    assert run(tree(gates, {"a": 0.1, "b": 0.2, "c": 0.3}))["probability"] == close(0.044)


def test_small_probabilities_do_not_cancel():
    result = run(tree({"top": gate("atleast", *"abcd", min=2)}, dict.fromkeys("abcd", 1e-5)))
    assert result["probability"] == close(6e-10 - 8e-15 + 3e-20, 1e-14)


def test_the_negation_of_a_near_certain_gate_does_not_cancel():
    events = {name: {"failure_rate": 1} for name in "ab"}
    result = run(tree({"top": gate("not", "any"), "any": gate("or", *"ab")}, events, mission_time=50))
    assert result["probability"] == close(math.exp(-100))


@pytest.mark.parametrize("seed", range(150))
def test_random_trees_agree_with_brute_force(seed, monkeypatch):
    rng = random.Random(seed)
    if seed % 2:  # So that small trees go through every order, as large ones do.
        for name, value in (("SMALL_MODULE_INPUTS", 0), ("FIRST_BUDGET", 5), ("TRIAL_BUDGET", 5)):
            monkeypatch.setattr(building, name, value)
    kinds = ("and", "or", "atleast", *(("not", "xor") if seed % 3 == 0 else ()))
    data = random_tree(rng, events=rng.randint(3, 8), gates=rng.randint(2, 12), kinds=kinds, constants=seed % 5 == 0)
    result, table = run(data), dict(states(data))
    rates = {name: (e["failure_rate"], 1 / e["repair_time"]) for name, e in data["events"].items() if len(e) == 2}
    given = {name: up / (up + down) * (1 - math.exp(-(up + down) * 20)) for name, (up, down) in rates.items()}

    def probability(name, chances=given):
        return sum(chance(failed, chances) for failed, true in table.items() if true[name])

    top = data["top"]
    assert result["probability"] == close(probability(top))
    assert result["gate_probabilities"] == close({name: probability(name) for name in data["gates"]})
    for row in result["importance"]:
        surely, never = (probability(top, given | {row["event"]: value}) for value in (1, 0))
        assert row["birnbaum"] == pytest.approx(surely - never, abs=1e-13)
        if result["probability"]:
            assert row["fussell_vesely"] == pytest.approx(1 - never / result["probability"], abs=1e-9)
    if result["cut_set_count"] is None:
        assert "not" in kinds
        return
    cuts = minimal({failed for failed, true in table.items() if true[top]})
    paths = minimal({frozenset(given) - failed for failed, true in table.items() if not true[top]})
    for name, sets in (("cut", cuts), ("path", paths)):
        assert result[f"{name}_set_count"] == len(sets)
        assert sorted(result[f"{name}_sets"]) == sorted(map(sorted, sets))
    if not (steps := cut_set_steps(parse(FaultTreeDocument, data)))["reason"]:
        assert sorted(steps["cut_sets"]) == sorted(map(sorted, cuts))
    if steady := result["steady_state"]:
        limit = {name: up / (up + down) for name, (up, down) in rates.items()}
        frequency = sum(
            chance(failed, limit) * rates[name][0]
            for failed, true in table.items()
            for name in rates
            if not true[top] and table[failed | {name}][top]
        )
        assert (steady["unavailability"], steady["failure_frequency"]) == close((probability(top, limit), frequency))


@pytest.mark.parametrize("seed", range(10))
def test_a_short_list_holds_the_most_probable_sets(seed):
    rng = random.Random(seed)
    events = {f"e{number}": rng.random() for number in range(16)}
    gates = {f"g{number}": gate(rng.choice(["and", "or"]), *rng.sample(list(events), 3)) for number in range(7)}
    data = tree({"top": gate("atleast", *gates, min=3)} | gates, events)
    whole, short = run(data), run(data | {"limits": {"listed_sets": 4}})
    assert whole["cut_set_count"] == len(whole["cut_sets"]) == short["cut_set_count"] > 4
    for name in ("cut_set_probabilities", "path_set_probabilities"):
        assert short[name] == sorted(whole[name], reverse=True)[:4]


def test_sets_are_counted_exactly_beyond_a_float():
    gates = {f"g{row}": gate("or", *(f"{row}{letter}" for letter in "abc")) for row in range(50)}
    events = {name: 0.1 for one in gates.values() for name in one["inputs"]}
    result = run(tree({"top": gate("and", *gates)} | gates, events, limits={"listed_sets": 3}))
    assert (result["cut_set_count"], result["path_set_count"]) == (3**50, 50)


def test_a_further_result_past_its_limit_is_left_out_and_comes_with_a_higher_one():
    events = {f"e{number}": 0.1 for number in range(40)}
    data = tree({"top": gate("atleast", *events, min=20)}, events)
    result = run(data | {"limits": {"further_nodes": 100, "listed_sets": 1}})
    assert (result["cut_set_count"], result["path_set_count"]) == (math.comb(40, 20), None)
    [left_out] = [part for part in result["left_out"] if part["result"] == "path_sets"]
    assert left_out["limit"] == "further_nodes"
    assert "100 diagram nodes" in left_out["reason"]
    assert run(data | {"limits": {"listed_sets": 1}})["path_set_count"] == math.comb(40, 21)
    with pytest.raises(InvalidInput, match=r"limits\.nodes: The top event's probability was not found"):
        run(data | {"limits": {"nodes": 100}})
