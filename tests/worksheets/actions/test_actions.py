import pytest

from worksheets.actions.scoring import after_actions, score_actions
from worksheets.models import Action, Change
from worksheets.ranking import stored
from worksheets.ranking.stored import rank_worksheet


def scores(ranking, index=0):
    return {method: found.scores[index] for method, found in ranking.methods.items()}


def test_a_revised_row_scores_as_a_row_with_those_ratings_would(owner, plant):
    owner.patch(f"failure-modes/{plant.row}/", {"occurrence": 8, "detection": 5})
    owner.post("actions/", {"failure_mode": plant.row, "severity": 7, "occurrence": 6, "detection": 4})
    twin = {"worksheet": plant.worksheet, "failure_mode": "Twin", "severity": 7, "occurrence": 6, "detection": 4}
    owner.post("failure-modes/", twin)
    ranked = rank_worksheet(plant.worksheet)
    _, after = score_actions(ranked, list(Action.objects.all()))
    assert (scores(ranked.ranking)["traditional"], scores(after)["traditional"]) == (280, 168)
    assert scores(after) == scores(ranked.ranking, 1)


def test_a_blank_factor_keeps_the_panels_rating_and_doubt(owner, plant):
    owner.patch(f"failure-modes/{plant.row}/", {"severity": None})
    owner.patch(f"ratings/{plant.rating}/", {"rating": 5, "confidence": 0.3})
    owner.post("actions/", {"failure_mode": plant.row, "occurrence": 2})
    _, after = score_actions(rank_worksheet(plant.worksheet), list(Action.objects.all()))
    owner.patch(f"failure-modes/{plant.row}/", {"occurrence": 2})
    assert scores(after) == scores(rank_worksheet(plant.worksheet).ranking)


def test_the_last_action_that_rates_a_factor_counts_unless_it_was_dropped(owner, plant):
    changes = [{"occurrence": 3, "detection": 2, "status": "done"}, {"occurrence": 2}, {}]
    changes.append({"severity": 1, "status": "dropped"})
    owner.post("actions/", [{"failure_mode": plant.row} | change for change in changes])
    ranked, actions = rank_worksheet(plant.worksheet), list(Action.objects.all())
    assert after_actions(ranked, actions).ranking.ratings.tolist() == [[7, 2, 2]]
    assert after_actions(ranked, actions, ["done"]).ranking.ratings.tolist() == [[7, 3, 2]]
    assert not after_actions(ranked, actions[2:]).revised_rows
    assert score_actions(ranked, actions[2:3])[0] == []


@pytest.mark.parametrize(
    ("values", "refusal"),
    [
        ({"severity": 11}, "severity: 11 is not a rating"),
        ({"due": "01/02/2027"}, 'due: "01/02/2027" is not allowed: give a date such as 2027-03-31.'),
        ({"due": "2027-02-30"}, 'due: "2027-02-30" is not allowed'),
        ({"completed": 0}, "completed: 0 is not allowed"),
        ({"status": "late"}, 'status: "late" is not allowed'),
        ({"external_id": "WO-1"}, 'external_id: "WO-1" is the external id of another action'),
    ],
)
def test_a_bad_action_is_refused(owner, plant, values, refusal):
    owner.post("actions/", {"failure_mode": plant.row, "external_id": "WO-1"})
    assert owner.refusal("POST", "actions/", {"failure_mode": plant.row} | values).startswith(refusal)


def test_the_history_keeps_the_actions_of_a_deleted_row(owner, plant):
    owner.post("actions/", {"failure_mode": plant.row, "due": "2027-03-31"})
    owner.request("DELETE", f"failure-modes/{plant.row}/")
    assert Change.objects.get(kind="action", action="deleted", worksheet_id=plant.worksheet).old["due"] == "2027-03-31"


def test_the_reply_scores_the_row_before_and_after_and_can_be_sent_back(owner, plant):
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 7, "occurrence": 8, "detection": 5})
    action = owner.post("actions/", {"failure_mode": plant.row, "occurrence": 6, "detection": 4, "due": "2020-01-01"})
    before, after = action["scores"]["before"], action["scores"]["after"]
    assert before["traditional"] == {"score": 280, "strategy": "as_soon_as_possible"}
    assert after["traditional"] == {"score": 168, "strategy": "time_based"}
    twin = {"failure_mode": "Twin", "severity": 7, "occurrence": 6, "detection": 4}
    expected = owner.request("POST", "rankings/", {"kind": "ranking", "rows": [twin]}).json()["rows"][0]
    assert [after[name]["score"] for name in ("cloud", "neutrosophic")] == [
        expected[name]["score"] for name in ("cloud", "neutrosophic")
    ]
    assert owner.request("PUT", f"actions/{action['id']}/", action).json() == action
    plain = owner.post("actions/", {"failure_mode": plant.row})
    assert plain["scores"]["after"] is None
    assert owner.get("actions/?overdue=true")["results"] == [action]
    assert owner.get("actions/?overdue=false")["results"] == [plain]


def test_a_reply_scores_only_its_own_row_and_agrees_with_the_whole_ranking(owner, plant, monkeypatch):
    others = [{"worksheet": plant.worksheet, "failure_mode": "", "severity": 2, "position": 0}] * 3
    other = owner.post("failure-modes/", others)[0]["id"]
    owner.post("ratings/", {"failure_mode": other, "expert": plant.expert, "factor": "detection", "rating": 2})
    owner.patch(f"failure-modes/{plant.row}/", {"severity": None})
    [whole] = (row for row in owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"] if row["id"] == plant.row)
    sizes, rank = [], stored.rank
    monkeypatch.setattr(
        stored, "rank", lambda given, settings: sizes.append(len(given.agreed)) or rank(given, settings)
    )
    before = owner.post("actions/", {"failure_mode": plant.row})["scores"]["before"]
    assert sizes == [1]
    for method in ("traditional", "cloud", "neutrosophic"):
        assert before[method]["score"] == pytest.approx(whole[method]["score"])
