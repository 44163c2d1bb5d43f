import pytest

from analysis.ranking.criticality import Group, Mode, item_criticality


def mode(ratio, category="II", **others):
    figures = {"failure_rate": 7.2e-6, "effect_probability": 0.5, "operating_time": 1}
    return Mode(**{"item": "relay", "severity_category": category, "mode_ratio": ratio} | figures | others)


def test_the_standards_example():
    modes = [mode(0.3), mode(0.2), mode(0.5, "IV")]
    assert [each.criticality for each in modes[:2]] == pytest.approx([1.08e-6, 0.72e-6], rel=1e-12, abs=0)
    found = item_criticality(modes)
    assert found.items[Group("relay", "", "II")] == pytest.approx((1.80e-6, 0), rel=1e-12, abs=0)
    assert not found.excess_ratios


@pytest.mark.parametrize(
    ("ratio", "level"), [(1, "A"), (0.2, "A"), (0.19, "B"), (0.1, "B"), (0.01, "C"), (0.001, "D"), (0.0009, "E")]
)
def test_a_boundary_takes_the_more_frequent_level(ratio, level):
    assert mode(ratio).level == level


def test_a_missing_figure_is_never_read_as_zero_or_one():
    found = item_criticality([mode(0.3), mode(0.2, operating_time=None), mode(None, "I"), mode(0.1, item=None)])
    assert found.items == {
        Group("relay", "", "II"): (pytest.approx(1.08e-6, abs=0, rel=1e-12), 1),
        Group("relay", "", "I"): (None, 1),
    }


def test_ratios_are_totalled_per_item_and_mission_phase():
    modes = [mode(0.1)] * 10 + [mode(0.7, mission_phase="Launch"), mode(0.4, "I", mission_phase="Launch")]
    assert item_criticality(modes).excess_ratios == {("relay", "Launch"): 1.1}
