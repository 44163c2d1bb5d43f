import random

import pytest

from worksheets.grid import scores

FACTORS = ("severity", "occurrence", "detection")
METHODS = ("traditional", "cloud", "neutrosophic")


class Page:
    """Follows the replies as a browser does."""

    def __init__(self, state):
        self.state, self.change, self.scores = state, None, {}

    def catch_up(self):
        reply = self.state() if self.change is None else self.state(since=self.change)
        self.change = reply["change"]
        for key in reply.get("gone", ()):
            self.scores.pop(key, None)
        if "scores" in reply:
            self.scores |= {
                key: reply["scores"][at] for key, at in zip(reply["scored"], reply["score_of_row"], strict=True)
            }
            self.ranks = [dict(zip(*pairs, strict=True)) for pairs in reply["ranks"]]

    def check_against(self, ranking):
        assert self.scores.keys() == {row["id"] for row in ranking}
        for row in ranking:
            _, severe, *rated = self.scores[row["id"]]
            assert (severe, bool(rated)) == (row["high_severity"], bool(row["cloud"]))
            if rated:
                priority, texts, risks, _ = rated
                assert list(map(float, texts)) == pytest.approx([row[name]["score"] for name in METHODS], abs=0.006)
                assert [ranks[risk] for ranks, risk in zip(self.ranks, risks, strict=True)] == [
                    row[name]["rank"] for name in METHODS
                ]
                assert priority == row["action_priority"]


def test_scores_that_are_kept_up_change_by_change_are_those_of_a_fresh_ranking(state, owner, plant):
    pick = random.Random(1).choice

    def ratings():
        return {name: pick([None, 2, 2, 5.5, 9, 9]) for name in FACTORS}

    def new_row():
        return {"worksheet": plant.worksheet, "failure_mode": "", **ratings()}

    owner.post("failure-modes/", [new_row() for _ in range(40)])
    prompt, slow = Page(state), Page(state)
    prompt.catch_up()
    edits = [
        lambda row: owner.patch(f"failure-modes/{row}/", ratings()),
        lambda row: owner.patch(f"failure-modes/{plant.row}/", ratings() | {"severity": None}),
        lambda row: owner.post("failure-modes/", new_row()),
        lambda row: owner.request("DELETE", f"failure-modes/{row}/"),
        lambda row: owner.patch(f"ratings/{plant.rating}/", {"rating": pick([1, 4, 10])}),
    ]
    for turn in range(30):
        pick(edits)(pick(sorted(prompt.scores.keys() - {plant.row})))
        ranking = owner.get(f"worksheets/{plant.worksheet}/ranking/")["rows"]
        for page in [prompt] if turn % 7 else [slow, prompt]:
            page.catch_up()
            page.check_against(ranking)


def test_a_save_does_not_read_the_whole_worksheet_again(state, save, owner, plant, monkeypatch):
    since = state()["change"]
    monkeypatch.delattr(scores, "rank_worksheet")
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 2})
    assert state(since=since)["scores"][0][3][0] == "24"


def test_only_what_changed_is_sent_again(state, owner, plant):
    since = state()["change"]
    added = owner.post("failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "Shaft breaks"})["id"]
    reply = state(since=since)
    assert ([row[0] for row in reply["rows"]], reply["scored"]) == ([added], [added])
    owner.patch(f"failure-modes/{added}/", {"cause": "Fatigue"})
    assert "scores" not in state(since=reply["change"])


def test_asking_for_news_is_cheap_while_there_is_none(state, owner, outsider, plant, django_assert_num_queries):
    change, url = state()["change"], f"/worksheets/{plant.worksheet}/grid/news/"
    with django_assert_num_queries(3):  # The session, the account and the worksheet.
        assert owner.browser.get(url, {"since": change}).json() == {"change": change}
    owner.post("worksheets/", {"project": plant.project, "name": "Another"})
    assert owner.browser.get(url, {"since": change}).json() == {"change": change + 1}
    assert outsider.browser.get(url, {"since": change}).status_code == 404


def test_a_renamed_component_or_new_settings_send_everything(state, owner, plant):
    since = state()["change"]
    owner.patch(f"components/{plant.component}/", {"name": "Fan"})
    reply = state(since=since)
    assert "Fan" in reply["rows"][0]
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"uses_detection": False}})
    assert state(since=reply["change"])["layout"]["columns"][-1]["key"] == "occurrence"


def test_cr_follows_a_row_that_leaves_its_component(state, owner, plant):
    figures = {"severity_category": "II", "failure_rate": 7.2e-6, "effect_probability": 0.5, "operating_time": 1}
    owner.patch(f"failure-modes/{plant.row}/", figures | {"mode_ratio": 0.3})
    values = {"worksheet": plant.worksheet, "component": plant.component, "failure_mode": "", "mode_ratio": 0.2}
    other = owner.post("failure-modes/", values | figures)["id"]
    before = state()
    assert [before["criticality"][str(plant.row)][name] for name in ("cm", "cr")] == ["1.08e-06", "1.8e-06"]
    owner.patch(f"failure-modes/{other}/", {"component": None})
    after = state(since=before["change"])["criticality"]
    assert [after[str(row)]["cr"] for row in (plant.row, other)] == ["1.08e-06", ""]


def test_scores_after_action_follow_the_row_s_own_ratings(state, owner, plant):
    owner.patch(f"failure-modes/{plant.row}/", {"occurrence": 8, "detection": 5})
    since = state()["change"]
    owner.post("actions/", {"failure_mode": plant.row, "description": "Fit a guard", "occurrence": 6, "detection": 4})
    reply = state(since=since)
    shown = reply["all_actions"][str(plant.row)]
    assert (shown["lines"], shown["ratings"], shown["scores"][0]) == (["Open: Fit a guard"], "7 · 6 · 4", "168")
    owner.patch(f"failure-modes/{plant.row}/", {"severity": None})
    assert state(since=reply["change"])["actions"][str(plant.row)]["scores"][0] == "216"  # The expert's 9.


def test_the_grid_s_endpoint_is_not_in_the_public_schema(owner):
    assert not [path for path in owner.get("schema/")["paths"] if "grid" in path]
