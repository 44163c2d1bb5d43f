"""Refusals, chunks, conclusions, sensitivity and previews."""

import json

import numpy as np
import pytest
from pydantic import TypeAdapter

from analysis.documents import InvalidInput, parse
from analysis.maintenance import work
from analysis.maintenance.document import MaintenanceDocument
from analysis.maintenance.moments import Moments
from analysis.maintenance.previews import ageing_gaps, repair_chances, repair_gaps, transition_curve
from analysis.maintenance.result import MaintenanceResult
from analysis.study import keep_going
from tests.analysis.maintenance.models import actions, breaker, changed, near, one_state, random_model, run, two_states


def refusals(document):
    with pytest.raises(InvalidInput) as error:
        parse(MaintenanceDocument, document)
    return {problem.path: problem.message for problem in error.value.problems}


CURRENT = ("factors", "current")


@pytest.mark.parametrize(
    ("place", "value", "path", "words"),
    [
        (("actions", "repair", "duration"), -1, "actions.repair.duration", "at least 0"),
        (("states", 1, "rules", 0, "then"), "lng", "states[1].rules[0].then", '"lng" is not a known term'),
        (("states", 1, "rules", 0, "if"), {"current": "god"}, "states[1].rules[0].if.current", '"good"'),
        (("states", 1, "rules", 0, "if"), {"heat": "good"}, "states[1].rules[0].if.heat", "not a known input"),
        ((*CURRENT, "terms", "good"), [10, 30, 20, 40], "factors.current.terms.good", "out of order"),
        ((*CURRENT, "terms", "medium"), [31, 35, 35, 50], "states[1].rules", "is 30."),
        ((*CURRENT, "distribution", "type"), "beta", "factors.current.distribution", '"uniform"'),
        ((*CURRENT, "distribution", "mode"), 60, "factors.current.distribution.mode", "between"),
        ((*CURRENT, "mean_time_between_changes"), 1e-3, "factors.current.mean_time_between_changes", "too often"),
        (("inspection_intervals", 2), 0, "inspection_intervals[2]", "0 is not allowed"),
        (("inspection_intervals", 2), 0.01, "inspection_intervals[2]", "Give at least 1.2"),
        (("inspection_intervals", 2), 500, "inspection_intervals[2]", "twice"),
        (("trials",), 100_000_000, "trials", "most work allowed"),
        (("sensitivity",), {"trials": 5_000_000}, "sensitivity.trials", "most work allowed"),
        (("repair", "outcomes", 1, "leaves"), "wron", "repair.outcomes[1].leaves", "not a known state"),
        (("repair", "outcomes", 1, "rules", 1, "weight"), 0, "repair.outcomes[1].rules", "repairs done are 6."),
        (("repair",), None, "repair", "required"),
        (("transition_time",), None, "transition_time", "required"),
        (("transition_time", "terms", "very short"), [0, 0, 0, 0], "states[0].rules", "transition time below"),
        (("states", 0, "rules"), [], "states[0].rules", "needs a rule"),
        (("states", 0, "name"), "worn", "states[1].name", "taken"),
        (("variants",), {"fixed_factors": {"heat": 1}}, "variants.fixed_factors.heat", "no factor"),
    ],
)
def test_bad_input_is_refused_at_its_place(place, value, path, words):
    found = refusals(changed(breaker(), place, value))
    assert list(found) == [path]
    assert words in found[path]


@pytest.mark.parametrize(("found", "action"), [("repair", "repair"), ("replace", "replacement")])
def test_an_action_that_one_state_calls_for_is_not_taken_to_be_free(found, action):
    document = breaker()
    assert found in [state.get("on_inspection") for state in document["states"]]
    del document["actions"][action]
    assert list(refusals(document)) == [f"actions.{action}"]


def test_a_normal_that_is_flat_between_its_ends_is_refused():
    flat = {"type": "truncated_normal", "low": 30, "high": 30.01, "mean": 30, "standard_deviation": 1e5}
    [message] = refusals(changed(breaker(), (*CURRENT, "distribution"), flat)).values()
    assert "use the uniform type" in message


def test_endless_failures_and_parts_of_operations_are_refused():
    assert list(refusals(one_state(1e6, [10]))) == ["states[0].failure_rate"]
    assert list(refusals(one_state(2, [1.5], clock="operations"))) == [
        "inspection_intervals[0]",
        "states[0].failure_rate",
    ]


def test_repair_rules_that_would_take_too_long_are_refused():
    model = random_model(1)
    for outcome in model["repair"]["outcomes"]:
        outcome["rules"] = [{"if": {"skill": "mid"}, "then": "low"}] * 1000
    model["repair"]["repairs_done"]["range"] = [0, 1000]
    model["states"] = [model["states"][0] | {"name": f"state {i}", "on_inspection": "repair"} for i in range(50)]
    assert "too long" in refusals(model)["repair.outcomes"]


def test_wrong_fields_and_wrong_rules_are_reported_together():
    draft = changed(changed(breaker(), ("states", 1, "failure_rate"), -1), ("states", 1, "rules", 0, "then"), "lng")
    draft["repair"]["outcomes"][0]["rules"].pop()
    assert list(refusals(draft)) == ["states[1].failure_rate", "states[1].rules[0].then", "repair.outcomes[0].rules"]


def test_a_million_histories_of_fifty_intervals_are_within_the_limit():
    document = parse(MaintenanceDocument, breaker(trials=1_000_000, inspection_intervals=list(range(10, 501, 10))))
    assert document.prepare(keep_going).chunks > 100


def test_neither_the_order_of_chunks_nor_that_of_keys_changes_a_bit(monkeypatch):
    monkeypatch.setattr(work, "CHUNK_EVENTS", 200_000)
    model = random_model(7) | {"trials": 6000}
    shared, chunks = parse(MaintenanceDocument, model).prepare(keep_going)
    backwards = json.loads(json.dumps(model), object_pairs_hook=lambda pairs: dict(reversed(pairs)))
    parts = [parse(MaintenanceDocument, backwards).run_chunk(shared, i, keep_going) for i in reversed(range(chunks))]
    assert chunks > 2
    assert parse(MaintenanceDocument, backwards).merge(shared, reversed(parts), keep_going) == run(model)
    assert run(model)["intervals"] != run(model | {"seed": 8})["intervals"]


def test_a_checkpoint_stops_a_chunk():
    def cancel():
        raise InterruptedError

    with pytest.raises(InterruptedError):
        parse(MaintenanceDocument, one_state(0.1, [10])).run_chunk(None, 0, cancel)


def test_merged_moments_keep_a_small_spread_about_a_large_mean():
    samples = 1e9 + np.random.default_rng(1).random((1, 1000))
    merged = Moments.from_stored(Moments.of(samples[:, :300]).stored()) + Moments.of(samples[:, 300:])
    assert merged.estimate(0)["standard_error"] == pytest.approx((samples - 1e9).std(ddof=1) / 1000**0.5, rel=1e-6)


def test_run_to_failure_is_recommended_when_inspecting_cannot_help():
    result = run(one_state(0.01, [50, 100], actions=actions(inspection=5, failure=10)))
    assert result["against_never_inspecting"]["unavailability"]["verdict"] == "run_to_failure"
    assert (result["recommendation"]["action"], result["recommendation"]["interval"]) == ("run_to_failure", None)


def test_intervals_that_differ_by_less_than_their_paired_error_are_tied():
    result = run(two_states(300, 0.01, [20, 330, 330.0001], actions=actions(5, 0, 5, 100), mission_time=1200))
    assert {result["best"]["unavailability"], *result["tied"]["unavailability"]} == {330, 330.0001}
    gain = result["never_inspecting"]["cost"]["mean"] - min(row["cost"]["mean"] for row in result["intervals"])
    assert result["against_never_inspecting"]["cost"]["saving"]["mean"] == pytest.approx(gain)


def test_sensitivity_gives_the_closed_form_changes_more_sharply_than_separate_runs():
    rows = run(one_state(0.004, [100], objective="cost", sensitivity={"trials": 4000}))["sensitivity"]["rows"]
    rate = next(row for row in rows if row["path"] == "states[0].failure_rate")
    assert (near(rate["low"]["cost"]), near(rate["high"]["cost"])) == (-400, 400)
    assert rate["high"]["cost"]["standard_error"] < 0.5 * 1000 * (8 / 4000) ** 0.5
    assert {row["label"] for row in rows[:2]} == {"Failure rate: working", "Failure cost"}


def test_a_number_that_changes_nothing_leaves_the_best_of_equal_intervals():
    result = run(one_state(0.004, [2000, 3000], trials=50, sensitivity={"trials": 50}))
    bests = [row[side]["best"] for row in result["sensitivity"]["rows"] for side in ("low", "high") if row[side]]
    assert bests and all(best == result["best"] == {"unavailability": 3000, "cost": 3000} for best in bests)


def test_a_chance_is_moved_to_the_value_that_is_reported():
    # At load 0 the first state outlasts the mission. At load 1 it ends at once, and one failure costs 1,000.
    document = two_states(5000, 1, [600], actions=actions(failure=1000), trials=20, sensitivity={"trials": 2000})
    document["transition_time"]["terms"]["brief"] = [1, 2, 2, 3]
    document["states"][0]["rules"] = [{"if": {"load": "off"}, "then": "set"}, {"if": {"load": "on"}, "then": "brief"}]
    load = {"range": [0, 1], "terms": {"off": [0, 0, 0, 1], "on": [0, 1, 1, 1]}, "mean_time_between_changes": 1e12}
    chances = {"type": "discrete", "values": [0, 1], "probabilities": [0.05, 0.95]}
    rows = run(document | {"factors": {"load": load | {"distribution": chances}}})["sensitivity"]["rows"]
    row = next(row for row in rows if row["label"] == "load: chance of 1")
    assert (row["low"]["value"], row["high"]["value"]) == pytest.approx((0.855, 1))
    assert (near(row["low"]["cost"]), near(row["high"]["cost"])) == (-95, 50)
    changes = [[row[side]["unavailability"]["mean"] for side in ("low", "high") if row[side]] for row in rows]
    sizes = [max(map(abs, each), default=-1) for each in changes]
    assert sizes == sorted(sizes, reverse=True)
    assert min(changes[0]) < 0, "The greatest effect is a fall."


@pytest.mark.parametrize(
    ("rate", "trials", "warned"), [(0, 99, True), (0, 100, False), (0.001, 200, True), (0.001, 800, False)]
)
def test_few_histories_or_an_error_above_a_twentieth_are_warned_of(rate, trials, warned):
    """One failure is expected in a mission, so the relative error is 1 / √trials."""
    warnings = run(one_state(rate, [100], objective="cost", trials=trials))["warnings"]
    assert any("rough" in warning for warning in warnings) == warned


@pytest.mark.parametrize(("rate", "warned"), [(1e-9, True), (0.01, False), (0, False)])
def test_failures_that_no_history_met_are_warned_of(rate, warned):
    warnings = run(one_state(rate, [100], objective="cost", trials=1000))["warnings"]
    assert any("too rare for 1,000 histories" in warning for warning in warnings) == warned


@pytest.mark.parametrize(
    ("intervals", "on_inspection", "warnings"),
    [
        ([200, 300, 450], "replace", []),
        ([10, 300, 900], "replace", ["far from it. Try more between 10 and 900 h."]),
        ([300, 450], "replace", ["the shortest that was tried"]),
        ([300], "replace", ["Only one interval"]),
        ([300], "none", ["No state is repaired or replaced"]),
    ],
)
def test_a_recommendation_says_what_it_did_not_try(intervals, on_inspection, warnings):
    found = run(two_states(300, 0.01, intervals, on_inspection, actions=actions(5, 0, 5, 100), trials=500))["warnings"]
    assert all(words in warning for words, warning in zip(warnings, found, strict=True))


def test_small_costs_keep_their_digits_in_the_recommendation():
    document = changed(one_state(0, [300], objective="cost", currency="M€"), ("actions", "inspection", "cost"), 41e-5)
    assert run(document)["recommendation"]["text"].endswith("is worse at 0.00123 M€.")


def test_sensitivity_reaches_every_part_of_a_model_and_the_result_has_its_form():
    small = {"trials": 4, "inspection_intervals": [700], "sensitivity": {"trials": 4}}
    result = run(random_model(2) | small)
    moved = [row["path"] for row in result["sensitivity"]["rows"] if row["low"] or row["high"]]
    for part in ("failure_rate", "weight", "probabilities", "standard_dev", "skill.value", "likelihood", "transition"):
        assert any(part in path for path in moved), part
    assert TypeAdapter(MaintenanceResult).validate_json(json.dumps(result, allow_nan=False)) == result


def test_previews_need_only_their_part_of_a_draft_and_show_its_gaps():
    draft = {key: breaker()[key] for key in ("factors", "transition_time", "states", "repair")}
    del draft["factors"]["current"]["distribution"], draft["states"][1]["failure_rate"]
    del draft["states"][1]["rules"][2], draft["repair"]["outcomes"][0]["rules"][0]
    assert transition_curve(draft, 1, "current")["fuzzy"][-2:] == [pytest.approx(2800, rel=0.01), None]
    assert repair_chances(draft)[0]["effective"][::6] == [None, pytest.approx(1 / 3)]
    assert '"current" is 50.' in ageing_gaps(draft)[0].message
    assert "repairs done are 0." in repair_gaps(draft)[0].message


def test_repairs_beyond_a_range_that_ends_between_two_counts_take_its_end():
    rules = {"worn": "few", "unchanged": "many"}
    repair = {
        "repairs_done": {"range": [0, 1.5], "terms": {"few": [0, 0, 1, 1.25], "many": [1, 1.25, 1.5, 1.5]}},
        "likelihood": {"range": [0, 1], "terms": {"low": [0, 0.1, 0.1, 0.2], "high": [0.8, 0.9, 0.9, 1]}},
        "outcomes": [
            {
                "leaves": leaves,
                "rules": [
                    {"if": {"repairs_done": likely}, "then": "high"},
                    {"if": {"repairs_done": {"not": likely}}, "then": "low"},
                ],
            }
            for leaves, likely in rules.items()
        ],
    }
    assert repair_chances(breaker(repair=repair))[0]["outcomes"][0]["chances"] == pytest.approx([0.9, 0.9, 0.1])


def test_an_outcome_whose_rules_name_another_state_is_impossible_in_this_one():
    draft = changed(breaker(), ("states", 2, "on_inspection"), "repair")
    draft["repair"]["outcomes"].append({"leaves": "as new", "rules": [{"if": {"state_found": "worn"}, "then": "low"}]})
    assert [found["outcomes"][2]["chances"][0] for found in repair_chances(draft)] == pytest.approx([0.25, 0])
    assert repair_gaps(draft) == []
