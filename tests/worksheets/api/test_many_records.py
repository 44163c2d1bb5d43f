"""SQLite takes only so many parameters in a statement: 32,766 as it is usually built."""

import sqlite3
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from worksheets.history.editing import BATCH
from worksheets.models import ChangeSet, Component, Project
from worksheets.projects.deleted import purge_deleted

LIMIT = BATCH + 50
COUNT = LIMIT + 50


@pytest.fixture
def few_parameters(db):
    if connection.vendor != "sqlite":
        yield
        return
    usual = connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, LIMIT)
    yield
    connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, usual)


def test_no_statement_has_a_parameter_for_each_record(owner, plant, few_parameters):
    def upsert(route, scope, values):
        items = [{"external_id": str(number), **values(str(number))} for number in range(COUNT)]
        assert owner.request("POST", f"{route}/upsert/?{scope}", items).json()["created"] == COUNT

    owner.patch(f"components/{plant.component}/", {"external_id": "top"})
    sheet, rated = f"worksheet={plant.worksheet}", {"failure_mode": "x", "severity": 9, "occurrence": 9, "detection": 9}
    upsert("components", f"project={plant.project}", lambda key: {"name": key, "parent_external_id": "top"})
    upsert("failure-modes", sheet, lambda key: rated | {"component_external_id": key})
    upsert("actions", sheet, lambda key: {"failure_mode_external_id": key, "severity": 2})
    assert owner.get(f"failure-modes/?branch={plant.component}&strategy=immediate")["count"] == COUNT
    assert len(owner.get("actions/?page_size=5000")["results"]) == COUNT
    assert owner.get(f"projects/{plant.project}/changes/?page_size=5000")["more"]

    owner.post(f"worksheets/{plant.worksheet}/copy/", {"name": "Copy", "component": plant.component})
    owner.post(f"change-sets/{ChangeSet.objects.latest('id').pk}/undo/", None)
    owner.post(f"components/{plant.component}/copy/", {"name": "Copy"})
    assert Component.objects.count() == 2 * (COUNT + 1)
    owner.post(f"change-sets/{ChangeSet.objects.latest('id').pk}/undo/", None)
    Project.objects.update(deleted_at=timezone.now() - timedelta(days=365))
    purge_deleted()
    assert not Project.objects.exists()
