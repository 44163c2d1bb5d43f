import pytest


@pytest.fixture
def opened(owner, plant):
    return lambda **query: owner.browser.get(f"/worksheets/{plant.worksheet}/", query)


def test_a_link_selects_rows_by_name_or_by_id(opened, owner, plant):
    seal = owner.post("components/", {"project": plant.project, "name": "Seal", "parent": plant.component})["id"]
    worst = {"component": seal, "severity": 10, "occurrence": 10, "detection": 10}
    rows = [{"worksheet": plant.worksheet, "failure_mode": "", **values} for values in (worst, {})]
    urgent, unrated = (owner.post("failure-modes/", row)["id"] for row in rows)
    for key, expected in {
        "unrated": [unrated],
        "strategy:neutrosophic:immediate": [urgent],
        f"component:{plant.component}": [plant.row, urgent],
        f"component:{seal}": [urgent],
    }.items():
        assert opened(only=key).context["linked"].row_ids == expected
    assert opened(rows=f"{urgent},{unrated}").context["linked"].row_ids == [urgent, unrated]


def test_a_faulty_link_shows_every_row_and_says_so(opened, other_plant):
    for query in {"only": "x"}, {"only": "strategy:x"}, {"only": f"component:{other_plant.component}"}, {"rows": "1,x"}:
        page = opened(**query).text
        assert "the link is faulty" in page and "linked-rows" not in page
