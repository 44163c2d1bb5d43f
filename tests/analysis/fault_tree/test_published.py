"""The reference files, and Tables 4 to 6 of Verma and Kumar (2012) on the 66/11 kV substation."""

import pytest

from analysis.fault_tree.membership import degrees
from tests.analysis.fault_tree.trees import run
from tests.support.reference import assert_contains, reference

# Left, then right: λ × 100, τ, R, A, expected failures × 100, MTBF / 1000.
TABLE_4 = """
0.096 1.1470 0.99856 0.99872 0.096 0.696 0.143 4.0326 0.99903 0.99935 0.143 1.0391
0.100 1.2711 0.99860 0.99878 0.100 0.718 0.139 3.6139 0.99899 0.99930 0.139 1.0019
0.103 1.4084 0.99864 0.99883 0.103 0.741 0.135 3.2432 0.99896 0.99925 0.135 0.9667
0.107 1.5605 0.99869 0.99889 0.107 0.764 0.130 2.9141 0.99892 0.99920 0.130 0.9334
0.111 1.7294 0.99873 0.99894 0.111 0.789 0.126 2.6213 0.99888 0.99915 0.126 0.9018
0.115 1.9172 0.99877 0.99899 0.114 0.815 0.1228 2.3600 0.99885 0.99910 0.122 0.8717
0.118 2.1265 0.99881 0.99905 0.118 0.843 0.118 2.1265 0.99881 0.99905 0.118 0.8431
"""
# The right-hand availability is misprinted as the left-hand one.
TABLE_5 = """
0.096 1.147 0.99856 0.99872 0.096 0.696 0.143 4.032 0.99903 - 0.143 1.039
0.099 1.238 0.99859 0.99876 0.099 0.712 0.140 3.713 0.99900 - 0.140 1.011
0.101 1.338 0.99862 0.99881 0.101 0.729 0.137 3.423 0.99898 - 0.137 0.984
0.104 1.444 0.99865 0.99885 0.104 0.747 0.134 3.157 0.99895 - 0.134 0.958
0.107 1.560 0.99869 0.99889 0.107 0.764 0.130 2.914 0.99892 - 0.130 0.933
0.110 1.685 0.99872 0.99893 0.110 0.783 0.127 2.691 0.99889 - 0.127 0.909
0.113 1.820 0.99875 0.99897 0.113 0.802 0.124 2.486 0.99886 - 0.124 0.886
0.115 1.967 0.99878 0.99901 0.115 0.822 0.121 2.299 0.99884 - 0.121 0.864
0.118 2.126 0.99881 0.99905 0.118 0.843 0.118 2.126 0.99881 - 0.118 0.843
"""
SCALES = {
    "failure_rate": 100,
    "repair_time": 1,
    "reliability": 1,
    "availability": 1,
    "expected_failures": 100,
    "mtbf": 1e-3,
}
TABLE_6_LEFT = [0.99856, 0.99858, 0.99861, 0.99863, 0.99866, 0.99868, 0.99871, 0.99873, 0.99876, 0.99878, 0.99881]
TABLE_6_RIGHT = [0.99903, 0.99900, 0.99898, 0.99896, 0.99894, 0.99892, 0.99889, 0.99887, 0.99885, 0.99883, 0.99881]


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
