"""How far each kind of number is moved, as the method page states it."""

import pytest

from analysis.documents import Problem, parse
from analysis.maintenance.document import MaintenanceDocument
from analysis.maintenance.sensitivity import elicited_numbers
from tests.analysis.maintenance.models import actions, changed, one_state, two_states


def moves(document, step=0.1):
    numbers = elicited_numbers(parse(MaintenanceDocument, document), step)
    return {Problem(number.places[0], "").path: pytest.approx((number.low, number.high)) for number in numbers}


def loaded(distribution, corners=(10, 10, 50, 50)):
    load = {"range": [10, 50], "terms": {"any": corners}, "mean_time_between_changes": 20, "distribution": distribution}
    return two_states(300, 0.01, [100], factors={"load": load})


@pytest.mark.parametrize(("value", "ends"), [(30, (26, 34)), (11, (10, 15)), (48, (44, 50)), (60, (56, 60))])
def test_a_place_on_a_scale_moves_by_a_share_of_the_range_and_stops_at_its_ends(value, ends):
    assert moves(loaded({"type": "fixed", "value": value}))["factors.load.distribution.value"] == ends


@pytest.mark.parametrize(
    ("corners", "expected"),
    [
        ((20, 21, 30, 40), {0: (18, 21), 1: (20, 23), 2: (28, 32), 3: (38, 42)}),
        ((11, 30, 30, 49), {0: (10, 14.8), 1: (26.2, 33.8), 3: (45.2, 50)}),
        ((5, 20, 40, 55), {0: (5, 10), 1: (15, 25), 2: (35, 45), 3: (50, 55)}),
    ],
)
def test_a_corner_moves_by_a_share_of_its_term_and_no_further_than_its_neighbours(corners, expected):
    found = moves(loaded({"type": "fixed", "value": 30}, corners))
    own = {int(path[-2]): ends for path, ends in found.items() if path.startswith("factors.load.terms")}
    assert own == expected


def test_an_amount_moves_by_a_share_of_itself_and_a_weight_stops_at_one():
    document = loaded({"type": "truncated_normal", "low": 10, "high": 50, "mean": 30, "standard_deviation": 5})
    found = moves(changed(document, ("states", 0, "rules", 0, "weight"), 0.9), step=0.2)
    assert found["factors.load.distribution.standard_deviation"] == (4, 6)
    assert found["factors.load.mean_time_between_changes"] == (16, 24)
    assert found["states[0].rules[0].weight"] == (0.72, 1)


@pytest.mark.parametrize(
    ("clock", "duration", "ends"), [("time", 3, (2.7, 3.3)), ("operations", 3, (2, 4)), ("operations", 27, (24, 30))]
)
def test_a_duration_in_operations_moves_by_whole_ones(clock, duration, ends):
    found = moves(one_state(0.01, [100], clock=clock, actions=actions(failure=duration)))
    assert found["actions.failure.duration"] == ends
