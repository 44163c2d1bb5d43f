import pytest

from worksheets.models import Action


def opened(person, url, form="form"):
    """What a browser would send from the page, untouched."""
    context = person.browser.get(url).context
    return context[form].stored | {"seen": context[form].shown, "change": context["project"].last_change}


@pytest.fixture
def action(owner, plant):
    return owner.post("actions/", {"failure_mode": plant.row, "description": "Fit a filter", "occurrence": 2})["id"]


def test_a_bad_entry_is_named_and_nothing_typed_is_lost(owner, plant):
    url = f"/failure-modes/{plant.row}/new-action/"
    reply = owner.browser.post(url, opened(owner, url) | {"description": "Fit a filter", "occurrence": "11"})
    assert list(reply.context["form"].errors) == ["occurrence"]
    assert "Fit a filter" in reply.text
    assert not Action.objects.exists()


def test_edits_to_different_fields_both_stay_and_a_clash_is_shown_first(owner, editor, action):
    url = f"/actions/{action}/"
    form = opened(editor, url)
    owner.patch(f"actions/{action}/", {"owner": "Stores"})
    assert editor.browser.post(url, form | {"due": "2030-01-31"}).status_code == 302
    assert Action.objects.values_list("owner", "due__day").get() == ("Stores", 31)
    refused = editor.browser.post(url, form | {"owner": "Design"})
    assert "changed this to “Stores”" in refused.text
    again = refused.context["form"]
    editor.browser.post(url, again.data | {"seen": again.shown})
    assert Action.objects.values_list("owner", "due__day").get() == ("Design", 31)


def test_a_form_opened_before_a_change_of_scale_stores_no_old_rating(owner, plant, action):
    owner.patch(f"actions/{action}/", {"occurrence": 10})
    url = f"/actions/{action}/"
    form = opened(owner, url)
    change = {"scale": {"maximum": 5}}
    token = owner.request("POST", f"worksheets/{plant.worksheet}/scale-preview/", change).json()["token"]
    assert (
        owner.request("POST", f"worksheets/{plant.worksheet}/scale-change/", change | {"token": token}).status_code
        == 200
    )
    assert "The scale has changed to 1 to 5" in owner.browser.post(url, form | {"severity": "4"}).text
    assert owner.browser.post(url, form | {"owner": "Stores"}).status_code == 302
    assert Action.objects.values_list("severity", "occurrence", "owner").get() == (None, 5, "Stores")


def test_my_actions_are_mine_alone_with_the_overdue_first(owner, plant, outsider, other_plant):
    outsider.post("actions/", {"failure_mode": other_plant.row, "owner": "owner", "description": "Hidden"})
    given = [
        {"description": "Finished", "due": "2019-01-01", "status": "done"},
        {"description": "Undated"},
        {"description": "Later", "due": "2999-01-01"},
        {"description": "Late", "due": "2020-01-01", "owner": "OWNER"},
        {"description": "Theirs", "owner": "Stores"},
    ]
    late = owner.post("actions/", [{"failure_mode": plant.row, "owner": "owner"} | each for each in given])[3]["id"]
    lines = owner.browser.get("/my-actions/").context["lines"]
    assert [(str(line["action"]), line["overdue"]) for line in lines] == [
        ("Late", True),
        ("Later", False),
        ("Undated", False),
        ("Finished", False),
    ]
    assert owner.browser.post(f"/actions/{late}/done/?next=/my-actions/").url == "/my-actions/"
    assert owner.get(f"actions/{late}/")["completed"]
    assert not owner.browser.get("/my-actions/?show=overdue").context["lines"]
