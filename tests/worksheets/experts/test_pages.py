import re
from html import unescape

import pytest

from worksheets.models import ChangeSet, Expert, ExpertRating, FailureMode


def boxes(reply):
    """What a browser would send from the ratings form."""
    found = re.findall(r'<input[^>]* name="([\w-]+)"(?: value="([^"]*)")?', reply.text)
    return {name: unescape(value) for name, value in found}


@pytest.fixture
def url(plant):
    return f"/failure-modes/{plant.row}/"


@pytest.fixture
def form(owner, url):
    return boxes(owner.browser.get(url))


def test_ratings_and_a_new_expert_are_one_change_set(owner, plant, url, form):
    before = ChangeSet.objects.count()
    typed = {"new-name": "Design", "new-severity-rating": "6,5", "new-severity-confidence": "0,5"}
    owner.browser.post(url, form | typed | {f"{plant.expert}-severity-rating": "", "agreed-severity-rating": ""})
    assert list(ExpertRating.objects.values_list("expert__name", "rating", "confidence")) == [("Design", 6.5, 0.5)]
    assert (FailureMode.objects.get().severity, ChangeSet.objects.count()) == (None, before + 1)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"rating": "11"}, "rating: 11 is not a rating"),
        ({"rating": "5", "confidence": "2"}, "confidence: 2 is not allowed"),
        ({"rating": "5", "truth": "0.5"}, "Give all three"),
        ({"rating": "5", "truth": "0", "indeterminacy": "0", "falsity": "0"}, "may not all be 0"),
        ({"confidence": "0.5"}, "Give a rating"),
    ],
)
def test_a_refusal_stores_nothing_and_keeps_the_typing(owner, url, form, typed, words):
    typed = {f"new-detection-{part}": text for part, text in typed.items()}
    typed |= {"new-name": "Design", "agreed-severity-rating": "2"}
    reply = owner.browser.post(url, form | typed)
    assert words in reply.text and boxes(reply).items() >= typed.items()
    assert (Expert.objects.count(), FailureMode.objects.get().severity) == (1, 7)


def test_an_untouched_box_does_not_undo_someone_else_s_change(owner, editor, plant, url, form):
    editor.patch(f"ratings/{plant.rating}/", {"rating": 3})
    assert owner.browser.post(url, form | {"agreed-detection-rating": "5"}).status_code == 302
    assert (ExpertRating.objects.get().rating, FailureMode.objects.get().detection) == (3, 5)


def test_someone_else_s_rating_is_shown_before_it_can_be_replaced(owner, editor, plant, url, form):
    editor.patch(f"ratings/{plant.rating}/", {"rating": 3})
    reply = owner.browser.post(url, form | {f"{plant.expert}-severity-rating": "5"})
    assert "changed this to rating 3" in reply.text and ExpertRating.objects.get().rating == 3
    owner.browser.post(url, boxes(reply))
    assert ExpertRating.objects.get().rating == 5


def test_a_rating_for_a_removed_expert_is_not_dropped_in_silence(owner, plant, url, form):
    owner.browser.post(f"/experts/{plant.expert}/remove/")
    assert "rating 5 cannot be kept" in owner.browser.post(url, form | {f"{plant.expert}-detection-rating": "5"}).text


def test_the_row_page_shows_the_pool_beside_the_agreed_rating_and_the_threshold_crossed(owner, url):
    page = owner.browser.get(url)
    assert page.context["pooled"] == [9, None, None]
    assert "7 × 4 × 3 = 84" in page.text and "threshold of 64." in page.text


def test_an_unrated_row_says_what_is_missing(owner, plant, url):
    owner.patch(f"failure-modes/{plant.row}/", {"occurrence": None})
    assert "lacks a rating for occurrence." in owner.browser.get(url).text


@pytest.mark.parametrize("weight", ["0", "-1", "NaN", "heavy"])
def test_a_bad_weight_is_refused(owner, plant, weight):
    reply = owner.browser.post(f"/experts/{plant.expert}/", {"name": "Operations", "weight": weight})
    assert weight in reply.context["form"].errors["weight"][0]


def test_viewers_cannot_write_and_outsiders_see_nothing(plant, viewer, outsider, url):
    pages = [url, f"/worksheets/{plant.worksheet}/experts/", f"/experts/{plant.expert}/"]
    assert {viewer.browser.get(page).status_code for page in pages} == {200}
    assert {outsider.browser.get(page).status_code for page in pages} == {404}
    for page in [*pages, f"/experts/{plant.expert}/remove/"]:
        replies = [caller.browser.post(page, {"name": "X", "weight": "1"}) for caller in (viewer, outsider)]
        assert [reply.status_code for reply in replies] == [403, 404]
