from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError
from django.test.client import encode_multipart
from django.utils import timezone

from worksheets.models import IdempotencyKey, Job, Membership, Project, Worksheet

KEY = {"Idempotency-Key": "night 41"}


def create(person, name="New"):
    return person.request("POST", "projects/", {"name": name}, KEY)


def test_a_retry_gets_the_first_reply_and_writes_nothing(owner):
    first, second = create(owner), create(owner)
    assert (second.status_code, second.content, second["Location"]) == (201, first.content, first["Location"])
    assert (first.get("Idempotent-Replayed"), second["Idempotent-Replayed"]) == (None, "true")
    assert Project.objects.count() == 1


def test_another_body_or_route_is_refused(owner):
    create(owner)
    assert create(owner, "Other").status_code == 422
    assert owner.request("POST", "worksheets/", {"name": "New"}, KEY).status_code == 422


def test_each_account_has_its_own_keys(owner, outsider):
    assert create(owner).json()["id"] != create(outsider).json()["id"]


def test_a_refusal_leaves_the_key_free(owner):
    assert [create(owner, name).status_code for name in ("", "New")] == [400, 201]


def test_a_key_expires(owner):
    create(owner)
    for hours, status in ((47, 422), (49, 201)):
        IdempotencyKey.objects.update(made_at=timezone.now() - timedelta(hours=hours))
        assert create(owner, "Other").status_code == status


def test_the_write_is_undone_if_its_reply_cannot_be_stored(owner, monkeypatch):
    def fail(*_):
        raise DatabaseError

    monkeypatch.setattr("worksheets.api.idempotency.zlib.compress", fail)
    owner.api.raise_request_exception = False
    assert create(owner).status_code >= 500
    assert (Project.objects.count(), IdempotencyKey.objects.count()) == (0, 0)


def test_a_former_member_gets_no_replay(editor, plant):
    post = ("POST", "worksheets/", {"project": plant.project, "name": "New"}, KEY)
    assert editor.request(*post).status_code == 201
    Membership.objects.filter(user=editor.user).delete()
    assert editor.request(*post).status_code == 422


def test_a_run_is_queued_once(owner, studied_plant):
    Job.objects.all().delete()
    replies = [owner.request("POST", f"studies/{studied_plant.study}/run/", None, KEY) for _ in range(2)]
    assert [(reply.status_code, reply.json()["id"]) for reply in replies] == [(202, Job.objects.get().pk)] * 2


def test_an_upload_is_known_again_under_another_boundary(owner, plant):
    def upload(boundary, severity):
        file = SimpleUploadedFile("a.csv", b"Failure mode,S,O,D\nLeaks,%d,2,3\n" % severity)
        body = encode_multipart(boundary, {"project": plant.project, "file": file})
        kind = f"multipart/form-data; boundary={boundary}"
        return owner.api.generic("POST", "/api/v1/imports/", body, kind, headers=KEY).status_code

    assert [upload("one", 4), upload("two", 4), upload("two", 5)] == [201, 201, 422]
    assert Worksheet.objects.count() == 2


@pytest.mark.parametrize("key", ["", "k" * 256, "é"])
def test_an_unusable_key_is_refused(owner, key):
    reply = owner.request("POST", "projects/", {"name": "New"}, {"Idempotency-Key": key})
    assert reply.json()["errors"][0]["field"] == "Idempotency-Key"


def test_simultaneous_retries_write_once(shared_server):
    api = shared_server.api(shared_server.add_user("retrying"))
    project = api.post("projects/", {"name": "Plant"})["id"]
    items = [{"project": project, "name": "Valve"}] * 500
    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(lambda _: api.request("POST", "components/", items, KEY), range(4)))
    assert {(reply.status, reply.content) for reply in replies} == {(201, replies[0].content)}
    assert api.get("components/?page_size=1")["count"] == 500
