from worksheets.models import Membership, Project


def test_an_owner_adds_promotes_and_removes_a_member(owner, outsider, plant):
    for role, status in (("viewer", 403), ("editor", 200)):
        owner.browser.post(f"/projects/{plant.project}/members/", {"name": "Outsider", "role": role})
        assert outsider.request("PATCH", f"failure-modes/{plant.row}/", {"cause": "Wear"}).status_code == status
    owner.browser.post(f"/members/{Membership.objects.get(user=outsider.user).pk}/remove/")
    assert outsider.request("GET", f"projects/{plant.project}/").status_code == 404


def test_an_editor_cannot_manage_members(editor, plant):
    reply = editor.browser.post(f"/projects/{plant.project}/members/", {"name": "editor", "role": "owner"})
    removal = editor.browser.post(f"/members/{Membership.objects.get(role='owner').pk}/remove/")
    assert (reply.status_code, removal.status_code) == (403, 403)


def test_a_project_keeps_an_owner(owner, plant):
    demoted = owner.browser.post(f"/projects/{plant.project}/members/", {"name": "owner", "role": "editor"})
    removed = owner.browser.post(f"/members/{Membership.objects.get().pk}/remove/", follow=True)
    assert all("must keep an owner" in reply.text for reply in (demoted, removed))
    assert Membership.objects.get().role == "owner"


def test_a_deleted_worksheet_and_project_come_back_whole(owner, editor, plant):
    before = owner.get(f"worksheets/{plant.worksheet}/ranking/")
    owner.browser.post(f"/worksheets/{plant.worksheet}/delete/")
    owner.browser.post(f"/projects/{plant.project}/delete/")
    assert editor.browser.post(f"/projects/{plant.project}/restore/").status_code == 403
    owner.browser.post(f"/projects/{plant.project}/restore/")
    editor.browser.post(f"/worksheets/{plant.worksheet}/restore/")
    assert owner.get(f"worksheets/{plant.worksheet}/ranking/") == before


def test_a_stale_form_saves_nothing_keeps_its_entries_and_can_be_sent_again(owner, plant):
    owner.patch(f"projects/{plant.project}/", {"name": "Theirs"})
    reply = owner.browser.post(f"/projects/{plant.project}/settings/", {"name": "Mine", "version": 1})
    assert ("someone else changed" in reply.text, Project.objects.get().name) == (True, "Theirs")
    owner.browser.post(f"/projects/{plant.project}/settings/", reply.context["form"].data)
    assert Project.objects.get().name == "Mine"


def test_the_example_opens_with_one_click(outsider):
    worksheet = outsider.browser.post("/examples/transformer/").url
    rows = outsider.get(f"{worksheet[1:]}ranking/")["rows"]
    assert [row["traditional"]["score"] for row in rows] == [16, 192, 384, 288, 64, 24, 144, 16]


def test_adding_a_member_again_leaves_their_role_alone(owner, viewer, plant):
    reply = owner.browser.post(f"/projects/{plant.project}/members/", {"add": "", "name": "Viewer", "role": "owner"})
    assert "is a member already" in reply.text
    assert Membership.objects.get(user=viewer.user).role == "viewer"
