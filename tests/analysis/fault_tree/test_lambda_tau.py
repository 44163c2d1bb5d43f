import math
import random

import numpy as np
import pytest

from analysis.documents import parse
from analysis.fault_tree import sweep, tight
from analysis.fault_tree.document import FaultTreeDocument
from analysis.fault_tree.membership import alpha_levels, degrees
from analysis.fault_tree.result import INDICES
from analysis.study import keep_going
from tests.analysis.fault_tree.trees import gate, random_tree, run, tree
from tests.support.reference import reference

pytestmark = pytest.mark.usefixtures("in_process")
REPAIRABLE = {"failure_rate": 1e-3, "repair_time": 10}


def by_the_table(cut_sets, rates, times, t):
    """The formulas as printed, on arrays of sampled inputs."""
    rate = odds = 0
    for members in cut_sets:
        others = sum(math.prod(times[j] for j in members if j != i) for i in members)
        own = math.prod(rates[i] for i in members) * others
        rate, odds = rate + own, odds + own * math.prod(times[i] for i in members) / others
    tau, mu = odds / rate, rate / odds
    decay = np.exp(-(rate + mu) * t)
    failures = rate * mu * t / (rate + mu) + rate**2 * (1 - decay) / (rate + mu) ** 2
    values = rate, tau, 1 / rate, 1 / rate + tau, np.exp(-rate * t), (mu + rate * decay) / (rate + mu), failures
    return dict(zip(INDICES, values, strict=True))


@pytest.mark.parametrize("seed", range(16))
def test_tight_bounds_hold_every_sampled_point_and_lie_within_the_papers(seed):
    rng, sampler = random.Random(seed), np.random.default_rng(seed)
    data = random_tree(rng, events=12 if seed % 2 else 4, gates=14)
    data["events"]["e0"]["spread"] = 0.1
    data["vague"] = {"spreads": [0.6], "alpha_step": 0.3}
    result = run(data)
    [paper] = result["vague"]
    for wide, narrow in zip(paper["truth"], paper["tight"]["truth"], strict=True):
        inputs = [{}, {}]
        for name, event in data["events"].items():
            width = event.get("spread", 0.6) * (1 - wide["alpha"] / 0.6)
            for values, key in zip(inputs, ("failure_rate", "repair_time"), strict=True):
                inside, corners = sampler.uniform(-1, 1, 2000), sampler.choice([-1, 1], 6000)
                values[name] = event[key] * (1 + width * np.concatenate((inside, corners)))
        for index, values in by_the_table(result["cut_sets"], *inputs, 20).items():
            low, high = narrow[index]
            assert wide[index][0] <= low <= values.min() * (1 + 1e-9)
            assert wide[index][1] >= high >= values.max() * (1 - 1e-9)
            if seed % 2 == 0 and index != "expected_failures":  # So few corners that the sample has them all.
                assert [low, high] == pytest.approx([values.min(), values.max()], rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_what_enumeration_does(seed, monkeypatch):
    data = random_tree(random.Random(seed), events=6, gates=14) | {"vague": {"spreads": [0.7], "alpha_step": 1}}
    enumerated = run(data)["vague"][0]["tight"]
    for module in (tight, sweep):
        monkeypatch.setattr(module, "MAX_ENUMERATED_EVENTS", 0)
    searched = run(data)["vague"][0]["tight"]
    assert (enumerated["method"], searched["method"]) == ("corners", "search")
    for index in INDICES:
        assert searched["truth"][0][index] == pytest.approx(enumerated["truth"][0][index], rel=1e-6, abs=0)


def test_centroids_and_degrees_of_one_event_match_closed_forms():
    [vague] = run(tree({"top": gate("or", "a")}, {"a": REPAIRABLE}, vague={"spreads": [0.5]}))["vague"]
    assert vague["centroids"]["repair_time"] == pytest.approx(10)
    # ∫ 2w / (1 − w²)² dw over ∫ 2w / (1 − w²) dw, for w from 0 to the spread.
    assert vague["centroids"]["mttf"] == pytest.approx(1000 * (1 / 3) / math.log(4 / 3), rel=1e-5)
    halfway = {"truth": 0.3, "falsity": 0.6, "hesitation": 0.1, "fuzzy": 0.5}
    assert [degrees(vague, "repair_time", value) for value in (7.5, 12.5)] == [pytest.approx(halfway)] * 2
    assert degrees(vague, "repair_time", 16) == {"truth": 0, "falsity": 1, "hesitation": 0, "fuzzy": 0}


def test_no_spread_gives_the_crisp_value():
    [vague] = run(reference("cooling") | {"vague": {"spreads": [0]}})["vague"]
    assert vague["centroids"] == vague["tight"]["centroids"] == pytest.approx(vague["crisp"])
    assert degrees(vague, "mttf", vague["crisp"]["mttf"])["truth"] == 0.6


def test_levels_end_at_the_height():
    assert alpha_levels(0.6, 0.2) == [0, 0.2, 0.4, 0.6]
    assert alpha_levels(0.65, 0.3) == [0, 0.3, 0.6, 0.65]


def test_a_sweep_gives_each_time_what_its_own_study_does_however_it_is_chunked(monkeypatch):
    data = reference("substation") | {"vague": {"spreads": [0.1, 0.3], "mission_times": [0, 100]}}
    swept = run(data)["sweep"]
    assert [(one["spread"], one["mission_time"]) for one in swept] == [(0.1, 0), (0.1, 100), (0.3, 0), (0.3, 100)]
    [alone] = run(data | {"mission_time": 100, "vague": {"spreads": [0.3]}})["vague"]
    assert swept[3]["truth"] == alone["truth"]
    monkeypatch.setattr(sweep, "CHUNK_WORK", 1)
    assert parse(FaultTreeDocument, data).prepare(keep_going).chunks > 60
    assert run(data)["sweep"] == swept


def test_a_cut_off_says_how_much_it_left_out():
    result = run(reference("cooling") | {"vague": None, "limits": {"lambda_tau_sets": 2}})
    # The power supply, 1e-5 per hour for 4 h, and both pumps, 1.26e-6 per hour for 48 · 36 / 84 h.
    assert result["lambda_tau"]["failure_rate"] == pytest.approx(1.126e-5)
    left_out = {"failure_rate_left_out": 1 - 1.126 / 1.75, "unavailability_left_out": 1 - 6.592 / 12.352}
    assert result["cut_off"] == pytest.approx({"used": 2} | left_out)
    assert "35.7% of the failure rate" in result["warnings"][0]


def test_the_steady_state_by_lambda_tau_stands_beside_the_exact_one():
    """Each event is down 1 / 6 of the time. By the table, λ = 0.008 and τ = 5."""
    events = {name: {"failure_rate": 0.02, "repair_time": 10} for name in "ab"}
    found = run(tree({"top": gate("and", *events)}, events, mission_time=1))["steady_state"]
    exact = {"unavailability": 1 / 36, "failure_frequency": 2 * 0.02 * (5 / 6) / 6}
    by_table = {"lambda_tau_unavailability": 5 / (125 + 5), "lambda_tau_failure_frequency": 1 / (125 + 5)}
    assert found == pytest.approx(exact | by_table)


def test_a_long_repair_is_warned_of():
    result = run(tree({"top": gate("or", "a")}, {"a": REPAIRABLE | {"repair_time": 200}}, mission_time=1))
    assert 'above 0.1 for "a" and for the system' in result["warnings"][0]


@pytest.mark.parametrize(
    ("kind", "other", "reason"),
    [
        ("xor", REPAIRABLE, 'the xor gate "top"'),
        ("or", {"failure_rate": 1e-3}, 'not both given for "b"'),
        ("or", {"constant": True}, "always true"),
        ("and", {"constant": False}, "cannot happen"),
        ("and", REPAIRABLE | {"failure_rate": 0}, "cannot happen"),
    ],
)
def test_lambda_tau_says_why_it_does_not_apply(kind, other, reason):
    result = run(tree({"top": gate(kind, "a", "b")}, {"a": REPAIRABLE, "b": other}, vague={}))
    assert (result["lambda_tau"], result["vague"]) == (None, [])
    assert reason in {part["result"]: part["reason"] for part in result["left_out"]}["lambda_tau"]
    assert (result["probability"] > 0) == (kind != "and")
