import pytest


class Panel:
    """A round of the editor (weight 3), the viewer and Operations, whose ratings the owner enters."""

    def __init__(self, owner, editor, viewer, plant, **values):
        experts = [{"account": "editor", "weight": 3}, {"account": "viewer"}, {"name": "Operations"}]
        opened = owner.post("rounds/", {"worksheet": plant.worksheet, "name": "First", "experts": experts, **values})
        self.owner, self.plant, self.id = owner, plant, opened["id"]
        self.seats = dict(zip((editor, viewer, owner), (seat["id"] for seat in opened["experts"]), strict=True))

    def ballot(self, person):
        return f"seats/{self.seats[person]}/ballot/"

    def rate(self, person, rating, row=None, factor="severity", **others):
        given = {"failure_mode": row or self.plant.row, "factor": factor, "rating": rating, **others}
        return person.patch(self.ballot(person), {"ratings": [given]})

    def close(self, **values):
        reply = self.owner.request("POST", f"rounds/{self.id}/close/", values)
        assert reply.status_code == 200, reply.content
        return reply.json()["outcome"]

    def stored(self):
        names = {each["id"]: each["name"] for each in self.owner.get("experts/")["results"]}
        return {names[each["expert"]]: each["rating"] for each in self.owner.get("ratings/")["results"]}


@pytest.fixture
def open_panel(owner, editor, viewer, plant):
    return lambda **values: Panel(owner, editor, viewer, plant, **values)


@pytest.fixture
def panel(open_panel):
    return open_panel()
