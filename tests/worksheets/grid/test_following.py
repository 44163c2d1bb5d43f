"""A page that only ever asks for the difference must show what a fresh one shows, whatever happened."""

import random

from worksheets.grid import scores
from worksheets.models import Action, ChangeSet, Component, Expert, ExpertRating, FailureMode

FACTORS = ("severity", "occurrence", "detection")


class Follower:
    """Takes replies as static/js/grid/stored.js does."""

    def take(self, reply):
        if "layout" in reply:
            self.layout, self.rows, self.scores, self.criticality = reply["layout"], {}, {}, {}
        self.change = reply["change"]
        self.actions = reply["all_actions"] if "all_actions" in reply else self.actions | reply.get("actions", {})
        self.criticality |= reply.get("criticality", {})
        self.rows |= {row[0]: row for row in reply.get("rows", ())}
        for key in reply.get("gone", ()):
            self.rows.pop(key, None)
            self.actions.pop(str(key), None)
        if "scores" in reply:
            self.ranks = reply["ranks"]
            self.scores |= {
                key: reply["scores"][at] for key, at in zip(reply["scored"], reply["score_of_row"], strict=True)
            }
        return self

    def shown(self):
        parts = {
            key: (row, self.scores[key], self.criticality.get(str(key)), self.actions.get(str(key)))
            for key, row in self.rows.items()
        }
        return self.layout, self.ranks, parts


def test_after_every_kind_of_change_and_its_undoing_a_follower_shows_what_a_fresh_page_does(
    state, owner, plant, monkeypatch
):
    generator = random.Random(2)
    pick, sheet = generator.choice, f"worksheets/{plant.worksheet}/"

    def any_of(model):
        return pick(list(model.objects.order_by("id").values_list("id", flat=True)) or [0])

    def values():
        figures = {"failure_rate": 1e-5, "effect_probability": 1, "operating_time": 10, "severity_category": "II"}
        figures |= {"mode_ratio": pick([None, 0.4, 0.7]), "component": any_of(Component) or None}
        return figures | {name: pick([None, 1, 2, 4, 5]) for name in FACTORS}

    def send(method, path, data=None):
        reply = owner.request(method, path, data)
        assert reply.status_code < 500, reply.content
        return reply.status_code < 300

    def rating():
        return {"failure_mode": any_of(FailureMode), "factor": pick(FACTORS), "rating": pick([1, 3, 5])}

    def hold_round():
        opened = owner.post("rounds/", {"worksheet": plant.worksheet, "name": "Round", "experts": [{"name": "Site"}]})
        send("PATCH", f"seats/{opened['experts'][0]['id']}/ballot/", {"ratings": [rating() | {"confidence": 0.5}]})
        return send("POST", f"rounds/{opened['id']}/close/", {})

    def change_scale():
        body = {"scale": {"maximum": pick([5, 7, 10])}}
        token = owner.request("POST", sheet + "scale-preview/", body).json()["token"]
        return send("POST", sheet + "scale-change/", body | {"token": token})

    def bring_back_row():
        row = any_of(FailureMode)
        return send("DELETE", f"failure-modes/{row}/") and send("POST", sheet + "restore-rows/", {"rows": [row]})

    def bring_back_project():
        send("DELETE", f"projects/{plant.project}/")
        return owner.browser.post(f"/projects/{plant.project}/restore/").status_code == 302

    changes = [
        lambda: send("PATCH", f"failure-modes/{any_of(FailureMode)}/", values()),
        lambda: send("POST", "failure-modes/", {"worksheet": plant.worksheet, "failure_mode": "", **values()}),
        lambda: send("DELETE", f"failure-modes/{any_of(FailureMode)}/"),
        lambda: send("POST", "ratings/", rating() | {"expert": any_of(Expert)}),
        lambda: send("DELETE", f"ratings/{any_of(ExpertRating)}/"),
        lambda: send("PATCH", f"experts/{any_of(Expert)}/", {"weight": generator.randint(1, 9)}),
        lambda: send("POST", "actions/", {"failure_mode": any_of(FailureMode), "occurrence": 1}),
        lambda: send("PATCH", f"actions/{any_of(Action)}/", {"status": pick(["done", "dropped"])}),
        lambda: send("POST", "components/", {"project": plant.project, "name": str(generator.random())}),
        lambda: send("DELETE", f"components/{any_of(Component)}/"),
        lambda: send("PATCH", sheet, {"settings": {"cloud": {"emphasis": pick([0, 0.5])}}}),
        hold_round,
        change_scale,
        bring_back_row,
        bring_back_project,
    ]
    owner.post("failure-modes/", [{"worksheet": plant.worksheet, "failure_mode": "", **values()} for _ in range(8)])
    prompt, slow, accepted = Follower().take(state()), Follower().take(state()), set()

    def check(*followers):
        with monkeypatch.context() as patch:
            patch.setattr(scores, "_boards", {})
            fresh = Follower().take(state()).shown()
        for follower in followers:
            assert follower.take(state(since=follower.change)).shown() == fresh

    for turn, change in enumerate(changes * 2):
        if change():
            accepted.add(change)
        check(prompt)
        if turn % 2 and change is not bring_back_project:
            send("POST", f"change-sets/{ChangeSet.objects.latest('id').pk}/undo/")
            check(prompt, *[slow] * (turn % 3 == 0))
    assert accepted == set(changes)
