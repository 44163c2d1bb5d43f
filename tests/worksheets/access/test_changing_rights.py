"""Rights that the table of routes cannot show: those lost midway, and the checks behind the first one."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from analysis.documents import InvalidInput
from tests.support.reference import reference
from tests.worksheets.access.cast import reports_as_jobs
from tests.worksheets.importing.support import upload
from worksheets.access import people
from worksheets.access.accounts import create_account
from worksheets.access.links import holder_of, issue_link, request_reset
from worksheets.access.tokens import issue_token
from worksheets.assets.services import create_components
from worksheets.errors import Forbidden, NotFound
from worksheets.history.editing import editing
from worksheets.history.services import undo
from worksheets.history.undoing import undo_change_set
from worksheets.jobs.services import cancel_job, stop_job
from worksheets.models import ApiToken, ChangeSet, Job, Membership, Project, StoredFile, User
from worksheets.projects.models import Role
from worksheets.projects.services import set_member
from worksheets.scales.services import create_scales
from worksheets.sheets.services import create_worksheets
from worksheets.studies.services import create_studies

SHEET = b"Failure mode,S,O,D\nStops,7,2,3"


def change(person, **values):
    """Behind the back of a request that has already read the account."""
    User.objects.filter(pk=person.user.pk).update(**values)


@pytest.mark.parametrize("lost", ["is_staff", "is_active"])
def test_an_administrator_who_was_removed_meanwhile_changes_no_account(owner, outsider, lost):
    outsider.user.is_staff = True
    change(outsider, **{"is_staff": True} | {lost: False})
    with pytest.raises(Forbidden):
        people.change_account(outsider.user, owner.user, email="", is_staff=True)
    for service in (people.deactivate, people.reactivate):
        with pytest.raises(Forbidden):
            service(outsider.user, owner.user)


def test_only_the_first_account_with_a_password_is_an_administrator(db):
    passwords = {"script": None, "first": "bearing cage 42", "second": "bearing cage 43"}
    made = [create_account(name=name, password=password) for name, password in passwords.items()]
    assert [user.is_staff for user in made] == [False, True, False]


def test_an_inactive_account_has_no_role_token_or_link(owner, editor, plant):
    key = issue_link(editor.user).split("/")[2]
    change(editor, is_active=False)
    editor.user.refresh_from_db()
    assert editor.request("GET", "projects/").status_code == 401
    assert holder_of(key) is None
    assert (
        "no account named"
        in owner.browser.post(f"/projects/{plant.project}/members/", {"name": "editor", "role": "owner"}).text
    )
    with pytest.raises(NotFound), editing(editor.user, plant.project):
        pass


def test_an_invitation_lasts_a_week_and_a_reset_a_day(owner):
    for password, days in ((None, 7), ("bearing cage 42", 1)):
        owner.user.set_password(password)
        issue_link(owner.user)
        assert round((owner.user.link_expires_at - timezone.now()) / timedelta(hours=1)) == 24 * days


def test_having_no_role_is_less_than_any_role():
    for role in Role:
        with pytest.raises(Forbidden):
            role.require_of(None)


def test_a_token_gives_no_role_outside_its_projects_or_its_account(owner, plant, other_plant):
    own, foreign = (Project.objects.get(pk=each.project) for each in (plant, other_plant))
    owner.user.token = ApiToken(read_only=True)
    assert (own.role_of(owner.user), foreign.role_of(owner.user)) == (Role.VIEWER, None)
    owner.user.token = ApiToken(projects=[foreign.pk])
    assert own.role_of(owner.user) is None
    with pytest.raises(InvalidInput, match=f"no project {foreign.pk} that you can see"):
        issue_token(user=User.objects.get(pk=owner.user.pk), name="Sync", projects=[foreign.pk])


def test_neither_an_editor_nor_an_owner_elsewhere_counts_as_another_owner(owner, editor, plant, other_plant):
    own = Membership.objects.get(user=owner.user)
    assert "must keep an owner" in owner.browser.post(f"/members/{own.pk}/remove/", follow=True).text
    assert [project.pk for project in people.owned_alone(owner.user)] == [plant.project]


def test_an_inactive_owner_does_not_count_as_another_owner(owner, editor, viewer, plant):
    Membership.objects.filter(user=editor.user).update(role=Role.OWNER)
    assert not people.owned_alone(owner.user)
    change(editor, is_active=False)
    assert [project.pk for project in people.owned_alone(owner.user)] == [plant.project]
    change(owner, is_active=False)
    assert not people.owned_alone(viewer.user)


@pytest.mark.parametrize("create", [create_components, create_worksheets, create_scales, create_studies])
def test_an_edit_creates_nothing_in_another_project(owner, plant, other_plant, create):
    more = {create_studies: {"document": reference("cooling")}}.get(create, {})
    with pytest.raises(InvalidInput, match="the project being edited"), editing(owner.user, plant.project) as edit:
        create(edit, [{"project": other_plant.project, "name": "Planted", **more}])


def test_an_edit_neither_undoes_nor_cancels_in_another_project(owner, studied_plant, outsider, other_plant):
    with editing(outsider.user, other_plant.project) as edit:
        with pytest.raises(NotFound):
            undo_change_set(edit, ChangeSet.objects.filter(project=studied_plant.project).latest("id"))
        with pytest.raises(NotFound):
            cancel_job(edit, Job.objects.get(pk=studied_plant.job))


def test_what_is_deleted_cannot_be_read_or_edited(owner, plant):
    owner.request("DELETE", f"worksheets/{plant.worksheet}/")
    assert owner.request("GET", f"failure-modes/{plant.row}/").status_code == 404
    owner.request("DELETE", f"projects/{plant.project}/")
    assert owner.get("projects/")["results"] == []
    with pytest.raises(NotFound), editing(owner.user, plant.project):
        pass


def test_only_its_owners_are_offered_a_deleted_project(owner, editor, outsider, plant):
    owner.request("DELETE", f"projects/{plant.project}/")
    offered = [
        f"/projects/{plant.project}/restore/" in each.browser.get("/").text for each in (owner, editor, outsider)
    ]
    assert offered == [True, False, False]


def test_a_viewer_has_no_file_read(viewer, plant):
    assert upload(viewer, plant.project, SHEET, dry_run=True).status_code == 403
    path = f"/api/v1/components/upsert/?project={plant.project}"
    assert viewer.api.post(path, b"\0 not a sheet", "application/octet-stream").status_code == 403


def test_an_upload_is_closed_to_someone_who_has_lost_the_role(editor, plant):
    editor.browser.post(f"/projects/{plant.project}/import/", {"file": SimpleUploadedFile("fans.csv", SHEET)})
    path, own = f"/uploads/{StoredFile.objects.get().pk}/", Membership.objects.filter(user=editor.user)
    assert editor.browser.get(path).status_code == 200
    own.update(role=Role.VIEWER)
    assert editor.browser.get(path).status_code == 403
    own.delete()
    assert editor.browser.get(path).url == "/"


def test_a_copy_is_offered_only_the_projects_that_one_may_edit(viewer, plant, other_plant):
    own = viewer.post("projects/", {"name": "Own"})["id"]
    form = viewer.browser.get(f"/worksheets/{plant.worksheet}/copy/").context["form"]
    assert list(form.fields["project"].choices) == [(own, "Own")]


def test_pages_offer_each_role_its_own_controls(owner, editor, viewer, plant):
    contexts = [each.browser.get(f"/projects/{plant.project}/members/").context for each in (owner, editor, viewer)]
    assert [(each["can_edit"], each["is_owner"]) for each in contexts] == [(True, True), (True, False), (False, False)]


def test_an_editor_cannot_undo_the_renaming_of_a_project(owner, editor, plant):
    owner.patch(f"projects/{plant.project}/", {"name": "Renamed"})
    with pytest.raises(Forbidden):
        undo(editor.user, ChangeSet.objects.latest("id"))


def test_an_undo_cannot_leave_an_inactive_owner_alone(owner, editor, plant):
    with editing(owner.user, plant.project) as edit:
        set_member(edit, name="editor", role=Role.OWNER)
    change(owner, is_active=False)
    with pytest.raises(InvalidInput, match="would have no owner"):
        undo(editor.user, ChangeSet.objects.latest("id"))


def test_a_new_password_ends_the_link_and_an_inactive_account_gets_no_link(owner, outsider):
    key = issue_link(owner.user).split("/")[2]
    owner.user.set_password("bearing cage 42")
    owner.user.save()
    assert holder_of(key) is None
    change(outsider, is_staff=True)
    change(owner, is_active=False)
    outsider.browser.post(f"/people/{owner.user.pk}/", {"link": ""})
    assert User.objects.get(pk=owner.user.pk).link_digest == ""


def test_an_editor_may_undo_their_own_comment(editor, plant):
    editor.post("comments/", {"failure_mode": plant.row, "text": "Too hasty"})
    undo(editor.user, ChangeSet.objects.latest("id"))
    assert editor.get("comments/")["results"] == []


def test_a_viewer_may_stop_only_their_own_job(viewer, studied_plant):
    with pytest.raises(Forbidden):
        stop_job(viewer.user, Job.objects.get())
    Job.objects.update(user=viewer.user)
    stop_job(viewer.user, Job.objects.get())
    assert Job.objects.get().status == Job.Status.CANCELLED


def test_two_accounts_that_choose_one_idempotency_key_each_get_their_own_reply(owner, outsider):
    def made(person):
        return person.request("POST", "projects/", {"name": "Same"}, {"Idempotency-Key": "1"}).json()["id"]

    first = [made(owner), made(outsider)]
    assert len(set(first)) == 2
    assert [made(owner), made(outsider)] == first


def test_an_inactive_account_cannot_ask_for_a_link(owner):
    change(owner, is_active=False, email="owner@example.org")
    request_reset("owner")
    assert User.objects.get().link_digest == ""


def test_only_its_sender_applies_an_uploaded_register(owner, editor, plant):
    path = f"/projects/{plant.project}/register/"
    owner.browser.post(path, {"file": SimpleUploadedFile("register.csv", b"external_id,name\nF1,Fan")})
    waiting = {"upload": StoredFile.objects.get().pk}
    assert "Choose the file again" in editor.browser.post(path, waiting).text
    assert owner.browser.post(path, waiting).status_code == 302


def test_the_report_page_lists_only_ones_own_reports(owner, editor, plant):
    with reports_as_jobs("pdf"):
        assert owner.request("GET", f"worksheets/{plant.worksheet}/export/?type=pdf").status_code == 202
    pages = [each.browser.get(f"/worksheets/{plant.worksheet}/report/") for each in (owner, editor)]
    assert [len(page.context["jobs"]) for page in pages] == [1, 0]


def test_a_viewer_is_offered_no_change_to_an_action(editor, viewer, plant):
    pages = [each.browser.get(f"/worksheets/{plant.worksheet}/actions/") for each in (editor, viewer)]
    assert [page.context["writable_projects"] for page in pages] == [{plant.project}, set()]


def test_a_scale_stays_in_its_project(owner, plant, other_plant):
    scale = owner.post("scales/", {"project": plant.project, "name": "Own"})["id"]
    assert "the project being edited" in owner.refusal("PATCH", f"scales/{scale}/", {"project": other_plant.project})
