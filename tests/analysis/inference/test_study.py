import re

import pytest

from analysis.documents import InvalidInput, parse
from analysis.inference.document import InferenceDocument

UNIT = {"range": [0, 1], "terms": {"low": [0, 0, 0, 1], "high": [0, 1, 1, 1]}}
RAMP = [{"if": {"x": "low"}, "then": 0}, {"if": {"x": "high"}, "then": 10}]


def run(rules=RAMP, rows=(), x=UNIT, **more):
    measurements = [{"values": values} for values in rows]
    document = {"inputs": {"x": x, "y": UNIT}, "rules": rules, "measurements": measurements}
    return parse(InferenceDocument, document | more).run()


def outputs(result):
    return [row["output"] for row in result["measurements"]]


def test_numbers_and_fuzzy_values_keep_their_rows():
    rows = [{"x": 0.2}, {"x": [0, 0, 0, 1]}, {"x": 1}]
    assert outputs(run(rows=rows)) == pytest.approx([2, 10 * 0.5 / 1.5, 10])


def test_a_linear_consequent_needs_its_input_and_spans_the_surface():
    rules = [{"then": {"constant": 1, "coefficients": {"x": 2, "y": -4}}}]
    surface = run(rules)["surface"]
    assert [surface["outputs"][y][x] for x, y in ((0, 0), (-1, 0), (0, -1))] == [1, 3, -3]
    with pytest.raises(InvalidInput, match=r"measurements\[0\].values.y: This is required"):
        run(rules, [{"x": 1}])


def test_rules_that_name_no_input_answer_every_row():
    assert outputs(run([{"then": 3}], [{}, {"x": 1}])) == [3, 3]


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"rows": [{"x": 0}, {"x": 1.5}]}, "measurements[1].values.x: 1.5 is outside the range: give a number from 0"),
        ({"rows": [{"x": [0, 0, 1, 2]}]}, "measurements[0].values.x: 2 is outside the range"),
        ({"rows": [{"x": 0, "z": 0}]}, 'measurements[0].values.z: "z" is not a known input'),
        ({"rows": [{"x": True}]}, "measurements[0].values.x: true is not allowed"),
        ({"rules": [{"if": {"x": "hot"}, "then": 1}]}, 'rules[0].if.x: "hot" is not a known term of "x"'),
        ({"rules": [{"then": "hot"}], "output": UNIT}, 'rules[0].then: "hot" is not a known term of the output'),
        ({"output": {"terms": UNIT["terms"]}}, "output.range: null is not allowed"),
        ({"x": UNIT | {"bands": {"range": [0, 9], "limits": [5], "ratings": [0, 2]}}}, "ratings[1]: 2 is outside"),
        ({"x": UNIT | {"bands": {"range": [0, 9], "limits": [5, 4], "ratings": [0, 1, 1]}}}, "limits: Each limit"),
    ],
)  # fmt: skip
def test_bad_input_is_refused_with_its_place(changes, refusal):
    with pytest.raises(InvalidInput, match=re.escape(refusal)):
        run(**changes)


def test_a_sound_system_passes_its_checks():
    checks = run()["checks"]
    assert checks["gaps"] == checks["contradictions"] == checks["non_monotone"] == []
    assert checks["notes"] == ['No rule uses the input "y".']


def test_a_contradiction_is_found_however_the_condition_is_written():
    both = [{"y": "low"}, {"x": "low"}]
    conditions = [{"x": "low", "y": "low"}, {"or": both}, {"and": [{"and": both}]}, {"anor": both}, {"not_anor": both}]
    rules = [{"if": condition, "then": level} for level, condition in enumerate(conditions)]
    assert [each["rules"] for each in run(rules)["checks"]["contradictions"]] == [[1, 3]]


def test_the_region_in_which_the_output_turns_back_is_found():
    terms = {"a": [0, 0, 0, 0.5], "b": [0, 0.5, 0.5, 0.75], "c": [0.5, 0.75, 0.75, 1], "d": [0.75, 1, 1, 1]}
    rules = [{"if": {"x": term}, "then": level} for term, level in zip(terms, (0, 5, 4, 9), strict=True)]
    [found] = run(rules, x={"range": [0, 1], "terms": terms})["checks"]["non_monotone"]
    assert (found["trend"], found["regions"]) == ("rising", [[0.5, 0.75]])


def test_a_stated_trend_is_held_to_even_across_a_gap():
    x = {"range": [0, 1], "terms": {"low": [0, 0, 0.2, 0.3], "high": [0.7, 0.8, 1, 1]}, "trend": "falling"}
    assert [each["reversals"] for each in run(x=x)["checks"]["non_monotone"]] == [1]


def test_every_step_against_the_trend_is_counted_and_the_greatest_is_named():
    """The output is 10 x², tried in 40 steps."""
    square = [{"if": {"x": "low"}, "then": 0}, {"if": {"x": "high"}, "then": {"coefficients": {"x": 10}}}]
    [found] = run(square, x=UNIT | {"trend": "falling"})["checks"]["non_monotone"]
    assert (found["steps"], found["reversals"], found["regions"]) == (40, 40, [[0, 1]])
    assert "from 9.50625 at 0.975 to 10 at 1." in found["text"]


@pytest.mark.parametrize(("corner", "steps", "rising"), [(0.51, 41, 21), (0.3, 40, 12)])
def test_a_corner_is_tried_once_whether_or_not_it_is_on_an_even_step(corner, steps, rising):
    x = {"range": [0, 1], "terms": {"low": [0, 0, 0, corner], "high": [0, corner, 1, 1]}, "trend": "falling"}
    [found] = run(x=x)["checks"]["non_monotone"]
    assert (found["steps"], found["reversals"], found["regions"]) == (steps, rising, [[0, corner]])


@pytest.mark.parametrize(("slope", "trend"), [(0.5, "rising"), (-0.5, "falling")])
def test_a_slight_trend_below_zero_is_sound(slope, trend):
    rules = [{"then": {"constant": -3, "coefficients": {"x": slope}}}]
    for x in (UNIT, UNIT | {"trend": trend}):
        assert run(rules, x=x)["checks"]["non_monotone"] == []


def test_a_level_output_below_zero_is_monotone():
    assert run([rule | {"then": -3} for rule in RAMP])["checks"]["non_monotone"] == []


def test_measurements_with_no_output_are_named_by_their_rows():
    result = run(RAMP[:1], [{"x": 1}, {"x": 0}, {"x": 1}])
    assert outputs(result) == [None, 0, None]
    assert result["warnings"][0].endswith("for 2 of the 3 measurements: rows 1, 3.")


def test_too_many_fuzzy_measurements_are_refused_where_numbers_are_not():
    rules = RAMP * 500
    assert outputs(run(rules, [{"x": 0.5}] * 2000)) == pytest.approx([5] * 2000)
    with pytest.raises(InvalidInput, match="measurements: These rules would take too long"):
        run(rules, [{"x": [0, 0, 0, 1]}] * 2000)
