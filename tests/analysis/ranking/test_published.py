import csv

import numpy as np
import pytest

from analysis.documents import parse
from analysis.ranking.action_priority import action_priority
from analysis.ranking.document import RankingDocument
from analysis.ranking.judgements import PUBLISHED_PRESET
from tests.support.reference import REFERENCE, assert_contains, reference

TABLE_6 = [(4, 4, 1), (6, 4, 8), (8, 6, 8), (6, 8, 6), (4, 4, 4), (2, 6, 2), (4, 6, 6), (2, 4, 2)]


@pytest.mark.parametrize("name", ["transformer-published", "expert-panel"])
def test_reference_documents_give_their_expected_results(name):
    assert_contains(parse(RankingDocument, reference(name)).run(), reference(f"{name}.expected"))


def test_traditional_rpn_is_table_6_of_the_cloud_paper(run):
    rows = [row["traditional"] for row in run(*TABLE_6)["rows"]]
    assert [row["score"] for row in rows] == [16, 192, 384, 288, 64, 24, 144, 16]
    assert [row["rank"] for row in rows] == [7, 3, 1, 2, 5, 6, 4, 7]


def test_the_published_preset_comes_near_table_7(run):
    rows = [row["cloud"] for row in run(*TABLE_6, cloud=PUBLISHED_PRESET)["rows"]]
    printed = [1.8310, 6.7588, 7.7184, 7.2076, 4.0004, 2.5020, 5.3258, 2.2682]
    assert [row["score"] for row in rows] == pytest.approx(printed, abs=0.06)
    assert [row["rank"] for row in rows] == [8, 3, 1, 2, 5, 6, 4, 7]


def test_the_papers_judgements_give_the_default_weights(run):
    result = run()
    assert [cloud[0] for cloud in result["cloud_weights"].values()] == pytest.approx([0.6144, 0.2684, 0.1172], abs=5e-5)
    assert result["consistency_ratio"] == pytest.approx(0.063, abs=5e-4)


def test_the_default_judgements_are_saatys_with_a_third_of_a_step_as_entropy(run):
    pairs = {"severity_over_occurrence": 3, "severity_over_detection": 4, "occurrence_over_detection": 3}
    stated = run(cloud={"judgements": {pair: [times, 1 / 3, 0.005] for pair, times in pairs.items()}})
    assert run()["cloud_weights"] == stated["cloud_weights"]


def test_action_priority_agrees_with_all_thousand_lines_of_the_table():
    _, *lines = csv.reader((REFERENCE / "action-priority.csv").read_text().splitlines())
    assert len(lines) == 1000
    found = action_priority(np.array([line[:3] for line in lines], dtype=float))
    assert found.tolist() == [line[3] for line in lines]
