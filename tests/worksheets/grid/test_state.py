import random

import pytest


def test_the_grid_s_scores_are_those_of_the_ranking(state, owner, plant):
    pick = random.Random(1).choice
    ratings = [{name: pick([None, 2, 5.5, 9]) for name in ("severity", "occurrence", "detection")} for _ in range(150)]
    owner.post("failure-modes/", [{"worksheet": plant.worksheet, "failure_mode": "", **row} for row in ratings])
    shown, ranking = state(), owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"]
    assert shown["order"] == [row["id"] for row in ranking]
    for entry, row in zip(shown["score_of_row"], ranking, strict=True):
        _, severe, *rated = shown["scores"][entry]
        assert (severe, bool(rated)) == (row["high_severity"], bool(row["cloud"]))
        if rated:
            methods = [row[method] for method in ("traditional", "cloud", "neutrosophic")]
            assert list(map(float, rated[1])) == pytest.approx([method["score"] for method in methods], abs=0.006)
            assert (rated[0], rated[2]) == (row["action_priority"], [method["rank"] for method in methods])


def test_only_rows_that_changed_are_sent_again(state, owner, plant):
    since = state()["change"]
    added = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Shaft breaks"})["id"]
    reply = state(since=since)
    assert ([row[0] for row in reply["rows"]], reply["order"]) == ([added], [plant.row, added])


def test_a_renamed_component_or_new_settings_send_everything(state, owner, plant):
    since = state()["change"]
    owner.patch(f"components/{plant.component}/", {"name": "Fan"})
    reply = state(since=since)
    assert "Fan" in reply["rows"][0]
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"uses_detection": False}})
    assert state(since=reply["change"])["layout"]["columns"][-1]["key"] == "occurrence"


def test_the_grid_s_endpoint_is_not_in_the_public_schema(owner):
    assert not [path for path in owner.get("schema/")["paths"] if "grid" in path]
