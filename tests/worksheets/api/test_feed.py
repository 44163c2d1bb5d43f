from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.support.machine import wait_for
from worksheets.models import ChangeSet
from worksheets.projects.services import restore_project

STALL = """
CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON worksheets_component INITIALLY DEFERRED
FOR EACH ROW WHEN (NEW.name = 'slow') EXECUTE FUNCTION stall()
"""


class Follower:
    def __init__(self, person, project, cursor="start"):
        self.person, self.path, self.cursor = person, f"projects/{project}/changes/", cursor

    def read(self, size=1000):
        entries = []
        while True:
            page = self.person.get(f"{self.path}?cursor={self.cursor}&page_size={size}")
            entries, self.cursor = entries + page["results"], page["cursor"]
            if not page["more"]:
                return entries

    def news(self):
        return [(entry["action"], entry["kind"], entry["external_id"]) for entry in self.read()]


@pytest.fixture
def follower(viewer, plant):
    follower = Follower(viewer, plant.project, "latest")
    assert follower.read() == []
    return follower


def test_pages_of_any_size_give_each_change_once(owner, plant, other_plant):
    owner.post("components/", [{"project": plant.project, "name": f"{number}"} for number in range(5)])
    whole = Follower(owner, plant.project).read()
    assert [entry["new"]["name"] for entry in whole if entry["kind"] == "component"] == ["Pump", *"01234"]
    for size in (1, 2, 3):
        assert Follower(owner, plant.project).read(size) == whole


def test_large_values_shorten_a_page_and_lose_nothing(owner, plant, monkeypatch):
    whole = Follower(owner, plant.project).read()
    monkeypatch.setattr("worksheets.api.feed.PAGE_CHARACTERS", 1)
    assert len(owner.get(f"projects/{plant.project}/changes/")["results"]) == 1
    assert Follower(owner, plant.project).read() == whole


def test_a_deleted_record_keeps_its_external_id_in_every_entry(owner, plant, follower):
    path = f"components/{owner.post('components/', {'project': plant.project, 'name': 'A', 'external_id': 'V'})['id']}/"
    owner.patch(path, {"name": "B"})
    owner.request("DELETE", path)
    assert follower.news() == [(action, "component", "V") for action in ("created", "updated", "deleted")]
    assert follower.news() == []


def test_the_deletion_of_a_worksheet_and_of_the_project_itself_arrive(owner, outsider, plant, follower):
    owner.request("DELETE", f"worksheets/{plant.worksheet}/")
    owner.request("DELETE", f"projects/{plant.project}/")
    assert follower.news() == [("deleted", "worksheet", None), ("deleted", "project", None)]
    assert outsider.request("GET", follower.path).status_code == 404
    restore_project(owner.user, plant.project)
    assert follower.news() == [("restored", "project", None)]


def test_a_cursor_of_another_history_is_refused(owner, outsider, other_plant, follower):
    theirs = outsider.get(f"projects/{other_plant.project}/changes/")["cursor"]
    ChangeSet.objects.update(made_at="2020-01-01T00:00:00Z")  # As after a restore and new edits.
    for cursor, status in ((theirs, 410), (follower.cursor, 410), ("7", 400)):
        assert owner.request("GET", f"{follower.path}?cursor={cursor}").status_code == status


def test_nothing_is_missed_when_transactions_commit_out_of_order(postgres, start_server):
    url = postgres.new_database()
    server = start_server(DATABASE_URL=url)
    api = server.api(server.add_user("plant"))
    project, other = (api.post("projects/", {"name": name})["id"] for name in "AB")
    here, there = Follower(api, project, "latest"), Follower(api, other, "latest")
    assert here.read() == there.read() == []

    def add(project, name):
        api.post("components/", {"project": project, "name": name, "external_id": name})

    def names(follower):
        return [name for _, _, name in follower.news()]

    with ThreadPoolExecutor() as pool, psycopg.connect(url, autocommit=True) as database:

        def waiting():
            return database.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone()[0]

        # Holds one write at its commit, when it has drawn its ids, its number and its time.
        database.execute(STALL)
        database.execute("SELECT pg_advisory_lock(1)")
        slow = pool.submit(add, project, "slow")
        wait_for(waiting, "the slow write to reach its commit")
        add(other, "overtakes")
        rival = pool.submit(add, project, "rival")
        wait_for(lambda: rival.done() or waiting() == 2, "the rival to commit or to wait")
        early = names(here)
        assert names(there) == ["overtakes"]
        database.execute("SELECT pg_advisory_unlock(1)")
        slow.result(), rival.result()
    assert early + names(here) == ["slow", "rival"]
