import pytest

from worksheets.ranking.stored import rank_worksheet
from worksheets.rows.selections import select


@pytest.fixture
def example(owner, plant):
    """The example of MIL-STD-1629A."""
    shared = {"worksheet": plant.worksheet, "component": plant.component, "failure_mode": "Mode"}
    shared |= {"failure_rate": 7.2e-6, "effect_probability": 0.5, "operating_time": 1}
    modes = [("II", 0.3), ("II", 0.2), ("IV", 0.5)]
    rows = [shared | {"severity_category": category, "mode_ratio": ratio} for category, ratio in modes]
    return [row["id"] for row in owner.post("failure-modes/", rows)]


def test_the_standards_example_over_rest_and_on_the_pages(owner, outsider, plant, example):
    path = f"worksheets/{plant.worksheet}/criticality/"
    found = owner.get(path)
    assert [row["criticality"] for row in found["rows"][:3]] == [None, pytest.approx(1.08e-6), pytest.approx(0.72e-6)]
    assert (found["items"][0]["criticality"], found["items"][0]["rows"]) == (pytest.approx(1.8e-6), example[:2])
    assert found["warnings"] == []
    assert outsider.request("GET", path).status_code == 404
    for url in (f"/{path}", f"/failure-modes/{example[0]}/"):
        text = owner.browser.get(url).text
        assert "1.08e-06" in text
        assert "1.8e-06" in text
    ranked = rank_worksheet(plant.worksheet)
    assert select(ranked, "matrix:II:A").row_ids == select(ranked, f"item:{example[1]}").row_ids == example[:2]


def test_figures_are_saved_from_the_row_page_and_excess_ratios_are_warned_of(owner, plant, example):
    url = f"/failure-modes/{plant.row}/"
    form = {"part": "criticality", "seen": owner.browser.get(url).context["figures_form"].shown, "mode_ratio": "0,25"}
    owner.patch(f"failure-modes/{plant.row}/", {"remarks": "Typed meanwhile"})
    assert "could mean 8760 or 8.760" in owner.browser.post(url, form | {"operating_time": "8,760"}).text
    assert list(owner.browser.post(url, form | {"mode_ratio": "25"}).context["figures_form"].errors) == ["mode_ratio"]
    assert "total 1.25" in owner.browser.post(url, form | {"remarks": "", "failure_rate": "2E-6"}, follow=True).text
    row = owner.get(f"failure-modes/{plant.row}/")
    assert (row["mode_ratio"], row["failure_rate"], row["remarks"]) == (0.25, 2e-6, "Typed meanwhile")
