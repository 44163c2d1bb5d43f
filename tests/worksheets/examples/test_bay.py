import pytest

from worksheets.projects.models import Project
from worksheets.studies.kinds import KIND_NAMES, kind_named
from worksheets.studies.links import findings
from worksheets.studies.models import StudyLink


@pytest.fixture
def bay(owner):
    assert "model-labelled" in owner.browser.post("/examples/bay/", follow=True).text
    return Project.objects.get()


def test_a_study_of_each_kind_is_queued_and_reports_on_what_it_is_linked_to(bay, work):
    linkable = {name for name in KIND_NAMES if kind_named(name).links}
    assert {link.study.kind_name for link in StudyLink.objects.all()} == linkable
    work()
    assert [study.jobs.get().status for study in bay.studies.all()] == ["succeeded"] * len(linkable)
    texts = [finding.text for finding in findings(StudyLink.objects.all())]
    assert not [text for text in texts if text.startswith("Not ") or "out of date" in text]


def test_the_worksheet_is_rated_by_its_panel_and_was_frozen_before_its_actions(bay, owner):
    worksheet = bay.worksheets.get()
    rows = owner.get(f"worksheets/{worksheet.pk}/ranking/")["rows"]
    assert all(row["traditional"] for row in rows)
    # An agreed 9, and the means of 5, 5, 4 and of 6, 7, 6 with the weights 2, 1, 1.
    assert rows[0]["traditional"]["score"] == pytest.approx(9 * 4.75 * 6.25)
    assert {action.status for action in worksheet.actions.all()} == {"open", "in_progress", "done"}
    assert worksheet.revisions.get().name == "As first rated"
