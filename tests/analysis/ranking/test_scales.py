import numpy as np
import pytest

from analysis.documents import InvalidInput
from analysis.ranking.rescaling import Rescaling
from analysis.ranking.scale import FACTORS, Scale
from analysis.ranking.shipped_scales import shipped_scales

TEN, FIVE, GRADES, MIL = shipped_scales().values()


def test_the_adapted_standard_has_its_terms_evenly_spaced_with_their_biases():
    for factor, biases in zip(FACTORS, ("tif" * 4, "ttiiff", "ttiiff"), strict=True):
        steps = MIL.steps_of(factor)
        assert "".join(step.bias[0] for step in steps) == biases
        assert [step.rating for step in steps] == pytest.approx(np.linspace(1, 10, len(biases)))


def test_the_five_grades_cover_the_published_ratings():
    assert [step.span for step in GRADES.steps_of("severity")] == ["0 to 1", "2 to 5", "6 to 7", "8 to 9", "10"]
    assert GRADES.rating("severity", "hazardous") == 10
    with pytest.raises(InvalidInput, match="covers 2 to 5"):
        GRADES.rating("severity", "Moderate")


@pytest.mark.parametrize(
    ("old", "new", "conversion", "rating", "expected"),
    [
        (FIVE, TEN, "proportional", 2, 3.25),
        (FIVE, TEN, "nearest", 3, 6),
        (TEN, MIL, "nearest", 5, 4.6),
        (GRADES, TEN, "proportional", 0, None),
        (GRADES, TEN, "nearest", 0, 1),
        (GRADES, Scale(minimum=0, maximum=5), "proportional", 0, 0),
        (FIVE, Scale(steps=[{"factor": "occurrence", "rating": 2.5, "name": "Rare"}]), "nearest", 4, 8),
        (TEN, FIVE, "names", 5, 3),
        (TEN, FIVE, "names", 2, None),
        (TEN, FIVE, "keep", 6, None),
    ],
)
def test_a_rating_on_another_scale(old, new, conversion, rating, expected):
    assert Rescaling(old, new, conversion).rating("occurrence", rating) == expected
