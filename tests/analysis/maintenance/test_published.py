"""The circuit breaker, against the thesis and the reference result."""

import math

import pytest

from analysis.maintenance.previews import repair_chances, transition_curve
from tests.analysis.maintenance.models import breaker, run
from tests.support.reference import reference


@pytest.fixture(scope="module")
def result():
    return run(breaker())


def test_the_breaker_agrees_with_its_expected_result(result):
    expected = reference("breaker.expected")
    assert result["best"] == expected["best"]
    for row, wanted in zip(result["intervals"], expected["intervals"], strict=True):
        for objective in ("unavailability", "cost"):
            error = math.hypot(row[objective]["standard_error"], wanted[objective].pop("standard_error"))
            for name, value in wanted[objective].items():
                assert row[objective][name] == pytest.approx(value, abs=(4 if name == "mean" else 8) * error)


def test_the_recommendation_is_the_thesis_interval(result):
    assert result["recommendation"]["text"].startswith("Inspect every 3,500 h for the least unavailability: 0.90")
    assert result["warnings"] == []


def test_repairs_vanish_beyond_4500_hours(result):
    repairs = {row["interval"]: row["counts"]["repairs"]["mean"] for row in result["intervals"]}
    assert repairs[4000] > 0.1
    assert {count for interval, count in repairs.items() if interval > 4500} == {0}


def test_transition_times_are_those_of_the_thesis():
    curve = transition_curve(breaker(), 1, "current")
    fuzzy, crisp = (dict(zip(curve["values"], curve[rules], strict=True)) for rules in ("fuzzy", "crisp"))
    assert [fuzzy[50], fuzzy[30], fuzzy[10]] == pytest.approx([1200, 2628.6, 5155.6], abs=0.05)
    assert [crisp[19], crisp[20], crisp[40], crisp[41]] == pytest.approx([5155.6, 2628.6, 2628.6, 1200], abs=0.05)


def test_chances_of_an_effective_repair_are_those_of_the_thesis():
    fuzzy = repair_chances(breaker())[0]["effective"]
    crisp = repair_chances(breaker(variants={"rules": "crisp"}))[0]["effective"]
    assert [fuzzy[0], fuzzy[5], fuzzy[6]] == pytest.approx([2 / 3, 0.402, 1 / 3], abs=5e-4)
    assert crisp == pytest.approx([2 / 3] * 4 + [1 / 3] * 3)


@pytest.mark.parametrize(("current", "interval"), [(50, 1500), (30, 3000), (10, 5000)])
def test_a_fixed_current_moves_the_best_interval(current, interval):
    result = run(breaker(variants={"fixed_factors": {"current": current}}))
    assert result["best"]["unavailability"] == interval


def test_age_speeds_add_up_to_the_nominal_durations_under_both_rules(result):
    for rules, different in (("fuzzy", range(10, 999)), ("crisp", range(4, 6))):
        times, speeds, states = result["age_speed"][rules].values()
        age = sum(speed * (end - start) for speed, start, end in zip(speeds, times, times[1:], strict=False))
        assert (age, states[-1]) == (pytest.approx(6000), "heavily worn")
        assert len(set(speeds)) in different
    assert result["age_speed"]["fuzzy"]["times"][:10] == result["age_speed"]["crisp"]["times"][:10]
