import math

import pytest

from tests.support.reference import assert_contains, reference


@pytest.mark.parametrize(
    ("rating", "shown"), [(11, "11"), (-1, "-1"), (True, "true"), (math.nan, "NaN"), ("high", '"high"')]
)
def test_a_bad_rating_is_refused_with_the_field_the_value_and_what_is_allowed(owner, plant, rating, shown):
    message = f"{shown} is not a rating: give a number from 1 to 10."
    new = {"worksheet": plant.worksheet, "failure_mode": "x", "severity": rating}
    assert owner.refusal("POST", "failure-modes/", new) == f"severity: {message}"
    assert owner.refusal("PATCH", f"failure-modes/{plant.row}/", {"detection": rating}) == f"detection: {message}"
    assert owner.refusal("PATCH", f"ratings/{plant.rating}/", {"rating": rating}) == f"rating: {message}"


def test_another_projects_records_are_refused_as_if_they_did_not_exist(owner, plant, other_plant):
    for component in (other_plant.component, 999_999):
        refusal = owner.refusal("PATCH", f"failure-modes/{plant.row}/", {"component": component})
        assert refusal == f"component: {component} is not allowed: give the id of a component in this project."
    rating = {"failure_mode": plant.row, "expert": other_plant.expert, "factor": "detection", "rating": 2}
    assert owner.refusal("POST", "ratings/", rating).startswith(f"expert: {other_plant.expert} is not allowed")


def test_a_row_cannot_move_to_another_worksheet(owner, plant, other_plant):
    assert "cannot move" in owner.refusal("PATCH", f"failure-modes/{plant.row}/", {"worksheet": other_plant.worksheet})


def test_a_list_across_projects_keeps_its_order_and_is_all_or_nothing(owner, plant):
    project = owner.post("projects/", {"name": "Second"})["id"]
    second = owner.post("worksheets/", {"project": project, "name": "Five", "settings": {"scale": {"maximum": 5}}})[
        "id"
    ]
    items = [
        {"worksheet": sheet, "failure_mode": str(index), "severity": 5}
        for index, sheet in enumerate([second, plant.worksheet, second])
    ]
    refusal = owner.refusal("POST", "failure-modes/", [*items, items[0] | {"severity": 6}])
    assert refusal == "[3].severity: 6 is not a rating: give a number from 1 to 5."
    assert owner.get("failure-modes/")["count"] == 1
    assert [row["failure_mode"] for row in owner.post("failure-modes/", items)] == ["0", "1", "2"]


def test_lists_are_paged_and_filtered(owner, plant):
    owner.post("failure-modes/", [{"worksheet": plant.worksheet, "failure_mode": f"Wear {n}"} for n in range(5)])
    page = owner.get(f"failure-modes/?worksheet={plant.worksheet}&search=wear&page_size=2&page=2")
    assert [row["failure_mode"] for row in page["results"]] == ["Wear 2", "Wear 3"]
    assert (page["count"], "page=3" in page["next"]) == (5, True)
    assert owner.get(f"failure-modes/?component={plant.component}&min_severity=7")["count"] == 1
    assert owner.refusal("GET", "failure-modes/?worksheet=first").startswith("worksheet: ")


def test_custom_values_merge_and_need_their_column(owner, plant):
    path = f"failure-modes/{plant.row}/"
    assert "custom.Owner" in owner.refusal("PATCH", path, {"custom": {"Owner": "Shift A"}})
    owner.patch(f"worksheets/{plant.worksheet}/", {"custom_columns": ["Owner", "Area"]})
    owner.patch(path, {"custom": {"Owner": "Shift A"}})
    assert owner.patch(path, {"custom": {"Area": "North"}})["custom"] == {"Owner": "Shift A", "Area": "North"}
    assert "still has text" in owner.refusal("PATCH", f"worksheets/{plant.worksheet}/", {"custom_columns": ["Area"]})
    assert owner.patch(path, {"custom": {"Owner": None}})["custom"] == {"Area": "North"}


def test_a_stored_panel_ranks_as_its_document_does(owner, plant):
    document = reference("expert-panel")
    sheet = owner.post("worksheets/", {"project": plant.project, "name": "Panel", "settings": document["settings"]})[
        "id"
    ]
    for row in document["rows"]:
        agreed = {key: value for key, value in row.items() if not isinstance(value, list)}
        stored = owner.post("failure-modes/", {"worksheet": sheet, **agreed})["id"]
        for factor in row.keys() - agreed.keys():
            for seat, opinion in enumerate(row[factor]):
                values = {"worksheet": sheet, "name": f"{stored} {seat}", "weight": opinion.pop("weight", 1)}
                expert = owner.post("experts/", values)["id"]
                owner.post("ratings/", {"failure_mode": stored, "expert": expert, "factor": factor, **opinion})
    assert_contains(owner.get(f"worksheets/{sheet}/ranking/"), reference("expert-panel.expected"))


def test_clearing_the_agreed_rating_brings_back_the_pool(owner, plant):
    ranking = f"worksheets/{plant.worksheet}/ranking/"
    assert owner.get(ranking)["rows"][0]["traditional"]["score"] == 7 * 4 * 3
    owner.patch(f"failure-modes/{plant.row}/", {"severity": None})
    assert owner.get(ranking)["rows"][0]["traditional"]["score"] == 9 * 4 * 3


def test_a_ranked_row_carries_the_callers_own_id_which_may_not_be_padded(owner, plant):
    assert "ends with a space" in owner.refusal("PATCH", f"failure-modes/{plant.row}/", {"external_id": "FM-1 "})
    owner.patch(f"failure-modes/{plant.row}/", {"external_id": "FM-1"})
    assert owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"][0]["external_id"] == "FM-1"


def test_an_expert_rates_a_factor_of_a_row_once(owner, plant):
    again = {"failure_mode": plant.row, "expert": plant.expert, "factor": "severity", "rating": 2}
    assert "has rated" in owner.refusal("POST", "ratings/", again)
    assert "already" in owner.refusal("POST", "experts/", {"worksheet": plant.worksheet, "name": "Operations"})
