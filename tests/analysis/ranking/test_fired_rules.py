import numpy as np
import pytest

from analysis.ranking.neutrosophic import fired_rules, nrpn, triples


@pytest.mark.parametrize("factors", [2, 3])
def test_the_fired_rules_add_up_to_the_score(factors):
    rows = np.random.default_rng(1).random((50, factors, 3))
    sums = [sum(rule.level * rule.share for rule in fired_rules(row)) for row in rows]
    assert sums == pytest.approx(nrpn(rows))


def test_extreme_ratings_fire_one_rule():
    assert fired_rules(triples(np.array([10.0, 1.0, 10.0]))) == [("FTF", 3, 1)]
