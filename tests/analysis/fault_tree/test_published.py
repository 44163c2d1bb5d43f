"""The reference files, and Tables 4 to 6 of Verma and Kumar (2012) on the 66/11 kV substation."""

import pytest

from analysis.fault_tree.membership import degrees
from benchmarks.validation.substation import SCALES, TABLE_4, TABLE_5, TABLE_6_LEFT, TABLE_6_RIGHT
from tests.analysis.fault_tree.trees import run
from tests.support.reference import assert_contains, reference


@pytest.fixture(scope="module")
def substation():
    return run(reference("substation"))["vague"][0]


@pytest.mark.parametrize("name", ["substation", "cooling"])
def test_reference_results(name):
    result, expected = run(reference(name)), reference(f"{name}.expected")
    for key in ("cut_sets", "path_sets"):
        assert sorted(result[key]) == sorted(expected.pop(key))
    assert_contains(result, expected)


@pytest.mark.parametrize(("name", "table"), [("truth", TABLE_4), ("non_falsity", TABLE_5)], ids=["4", "5"])
def test_tables_agree_to_the_last_digit_printed(substation, name, table):
    for cut, line in zip(substation[name], table.strip().splitlines(), strict=True):
        ours = [cut[index][end] * scale for end in (0, 1) for index, scale in SCALES.items()]
        for value, printed in zip(ours, line.split(), strict=True):
            assert printed == "-" or abs(value - float(printed)) < 10 ** -len(printed.split(".")[1])


def test_the_plain_fuzzy_reliability_of_table_6(substation):
    left, right = zip(*(cut["reliability"] for cut in substation["fuzzy"]), strict=True)
    assert [*left, *right] == pytest.approx(TABLE_6_LEFT + TABLE_6_RIGHT, abs=2e-5)


def test_the_degrees_of_the_papers_example_as_corrected(substation):
    found = degrees(substation, "reliability", 0.99873)
    assert [round(found[name], 2) for name in ("truth", "falsity", "hesitation")] == [0.4, 0.47, 0.13]
