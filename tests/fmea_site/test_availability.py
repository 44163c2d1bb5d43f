import errno

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from worksheets.jobs.models import Worker


def test_readiness_needs_a_worker_and_health_does_not(client, db):
    reply = client.get("/readyz")
    assert (reply.status_code, reply.json()["workers"], client.get("/healthz").status_code) == (503, "none", 200)
    Worker.objects.create(name="elsewhere:1", seen_at=timezone.now())
    assert client.get("/readyz").json() == {"status": "ok", "database": "ok", "broker": "ok", "workers": "ok"}


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OperationalError("connection refused"), 503, "cannot be reached"),
        (OSError(errno.ENOSPC, "No space left"), 503, "disk is full"),
        (None, 500, "trace-1"),
    ],
)
def test_an_outage_is_told_from_a_fault_of_the_product(client, django_user_model, error, status, words):
    def fail(execute, sql, *arguments):
        if error:
            raise error
        return execute("SELECT * FROM no_such_table", (), *arguments[1:])

    client.force_login(django_user_model.objects.create(username="someone"))
    client.raise_request_exception = False
    with connection.execute_wrapper(fail):
        page = client.get("/", headers={"Accept": "text/html", "X-Request-ID": "trace-1"})
        reply = client.get("/api/v1/projects/", headers={"X-Request-ID": "trace-1"})
    assert page.status_code == reply.status_code == status
    assert words in page.text
    assert words in reply.json()["detail"]
    assert ("Retry-After" in reply) == (status == 503)
