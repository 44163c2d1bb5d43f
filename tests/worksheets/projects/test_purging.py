from datetime import timedelta

import pytest
from django.apps import apps
from django.db.models import F

from worksheets.models import ChangeSet, FailureMode, Job, Project, Study, Worksheet
from worksheets.projects.deleted import purge_deleted


def days_pass(days):
    for model in (Project, Worksheet, Study):
        model.objects.update(deleted_at=F("deleted_at") - timedelta(days=days))
    purge_deleted()


def counts():
    return {model.__name__: model.objects.count() for model in apps.get_app_config("worksheets").get_models()}


@pytest.mark.parametrize(
    ("route", "name"), [("projects", "project"), ("worksheets", "worksheet"), ("studies", "study")]
)
def test_a_deletion_can_be_undone_for_thirty_days(owner, studied_plant, route, name):
    page = f"/{route}/{getattr(studied_plant, name)}/"
    for days, status in ((29.9, 302), (30.1, 404)):
        assert "can be restored from the list below until" in owner.browser.post(f"{page}delete/", follow=True).text
        days_pass(days)
        assert owner.browser.post(f"{page}restore/").status_code == status


def test_a_purged_project_leaves_nothing_and_takes_nothing_else(owner, other_plant, request):
    before = counts()
    plant = request.getfixturevalue("studied_plant")
    owner.post("components/", {"project": plant.project, "parent": plant.component, "name": "Seal"})
    owner.post("actions/", {"failure_mode": plant.row})
    owner.post(f"worksheets/{plant.worksheet}/revisions/", {})
    owner.request("DELETE", f"projects/{plant.project}/")
    days_pass(31)
    assert counts() == before


def test_history_outlives_a_purge_and_brings_back_no_empty_shell(owner, studied_plant):
    owner.patch(f"failure-modes/{studied_plant.row}/", {"cause": "Wear"})
    for path in (f"ratings/{studied_plant.rating}/", f"failure-modes/{studied_plant.row}/"):
        owner.request("DELETE", path)
    owner.request("DELETE", f"worksheets/{studied_plant.worksheet}/")
    owner.request("DELETE", f"studies/{studied_plant.study}/")
    days_pass(31)
    assert owner.browser.get(f"/projects/{studied_plant.project}/history/").status_code == 200
    for change_set in ChangeSet.objects.order_by("-id")[:5]:
        assert owner.browser.get(f"/change-sets/{change_set.pk}/").status_code == 200
        assert owner.refusal("POST", f"change-sets/{change_set.pk}/undo/")
    assert [model.objects.count() for model in (Worksheet, FailureMode, Study, Job)] == [0, 0, 0, 0]
