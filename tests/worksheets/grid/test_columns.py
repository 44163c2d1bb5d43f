import pytest

from worksheets.models import FailureMode


@pytest.fixture
def call(owner, plant):
    def send(method, path, data=None, by=owner):
        url = f"/worksheets/{plant.worksheet}/grid/{path}/"
        return (
            by.browser.get(url, data) if method == "get" else getattr(by.browser, method)(url, data, "application/json")
        )

    return send


def test_a_renamed_column_keeps_its_texts_and_only_an_empty_one_is_removed(call, save, plant, viewer):
    for name in ("2027", "Due"):
        call("post", "columns", {"new": name})
    save(("custom:2027", "", "Shift A"))
    assert "already" in call("post", "columns", {"old": "2027", "new": "Due"}).text
    assert call("post", "columns", {"old": "2027", "new": "Owner"}, by=viewer).status_code == 403
    call("post", "columns", {"old": "2027", "new": "Owner"})
    assert "still has text" in call("post", "columns", {"old": "Owner"}).text
    call("post", "columns", {"old": "Due"})
    row = FailureMode.objects.get(pk=plant.row)
    assert (row.custom, row.worksheet.custom_columns) == ({"Owner": "Shift A"}, ["Owner"])


def test_preferences_are_each_person_s_own(call, plant, owner, viewer, outsider):
    assert call("put", "preferences", {"lines": 4}, by=viewer).status_code == 204
    assert call("put", "preferences", {"widths": {"cause": 10**6}}).status_code == 400
    assert call("put", "preferences", {}, by=outsider).status_code == 404
    pages = [each.browser.get(f"/worksheets/{plant.worksheet}/") for each in (viewer, owner)]
    assert [page.context["preferences"]["lines"] for page in pages] == [4, 2]


def test_suggestions_come_from_this_project_alone_the_most_used_first(call, owner, plant, outsider, other_plant):
    sheet = owner.post("worksheets/", {"project": plant.project, "name": "Fans"})["id"]
    owner.post("failure-modes/", [{"worksheet": sheet, "failure_mode": text} for text in ("Bent", "", "Worn", "Worn")])
    assert call("get", "texts", {"column": "failure_mode"}).json() == ["Worn", "Bent"]
    assert call("get", "texts", {"column": "worksheet"}).status_code == 400
    assert call("get", "texts", {"column": "cause"}, by=outsider).status_code == 404
    assert outsider.browser.get(f"/failure-modes/{plant.row}/explanation/").status_code == 404
