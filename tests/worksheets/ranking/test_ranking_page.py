import pytest


@pytest.fixture
def names(owner, plant):
    ratings = {"Rare disaster": (10, 1, 1), "Nuisance": (3, 9, 9), "Unknown": (5, None, 5)}
    rows = [
        {"worksheet": plant.worksheet, "failure_mode": name, "severity": s, "occurrence": o, "detection": d}
        for name, (s, o, d) in ratings.items()
    ]
    owner.post("failure-modes/", rows)
    url = f"/worksheets/{plant.worksheet}/ranking/"
    return lambda **query: [row["name"] for row in owner.browser.get(url, query).context["rows"]]


def test_rows_are_listed_by_the_chosen_method(names):
    assert names() == ["Nuisance", "Seal leaks", "Rare disaster", "Unknown"]
    assert names(by="cloud") == ["Rare disaster", "Seal leaks", "Nuisance", "Unknown"]


def test_rows_can_be_narrowed(names):
    assert names(show="disputed") == ["Nuisance", "Rare disaster"]
    assert names(show="severe") == ["Rare disaster"]
    assert names(show="unrated") == ["Unknown"]


def test_the_table_gives_the_row_numbers_by_which_the_charts_name_rows(owner, plant, names):
    page = owner.browser.get(f"/worksheets/{plant.worksheet}/ranking/", {"show": "severe"})
    assert "Row 2</div>" in page.text and "Row 2: Rare disaster" in page.text
