"""A prepared query must answer as Django does when it builds the query anew."""

import random

import pytest

from worksheets.history.models import Change
from worksheets.prepared import LONGEST_LIST, prepared
from worksheets.rows.models import FailureMode


def cells(worksheet, ids, above, fields):
    rows = FailureMode.objects.filter(worksheet=worksheet, pk__gt=above, severity__lt=9)
    return (rows if ids is None else rows.filter(pk__in=ids)).values_list(*fields)


@pytest.fixture
def ids(owner, plant):
    rows = [{"worksheet": plant.worksheet, "failure_mode": f"Mode {n}", "severity": n % 10 + 1} for n in range(200)]
    return [row["id"] for row in owner.post("failure-modes/", rows)]


def test_any_numbers_lists_and_constants_give_what_django_gives(plant, ids):
    chance, quick = random.Random(1), prepared(cells)
    for length in [None, 0, 1, 2, 3, 3, 4, 5, 7, 31, 33, LONGEST_LIST, LONGEST_LIST + 1] * 2:
        chosen = None if length is None else chance.sample(ids, length)
        fields = ("id", *chance.sample(["failure_mode", "severity", "custom", "created_at", "component"], 3))
        arguments = plant.worksheet, chosen, chance.choice(ids[:20]), fields
        assert quick(*arguments) == list(cells(*arguments))
    assert quick(plant.worksheet + 1, ids[:3], 0, ("id",)) == []


@pytest.mark.parametrize("number", [2**31, 2**63 - 1, 2**63, 10**30, -(10**30)])
def test_a_number_beyond_the_database_still_compares(plant, number):
    assert prepared(cells)(plant.worksheet, None, number, ("id",)) == ([(plant.row,)] if number < 0 else [])


def test_records_come_whole_and_as_they_stand_now(owner, plant):
    def row(key):
        return FailureMode.objects.filter(pk=key)

    quick = prepared(row)
    for cause in ("Wear", "Heat"):
        owner.patch(f"failure-modes/{plant.row}/", {"cause": cause})
        (found,), expected = quick(plant.row), row(plant.row).get()
        assert (found.cause, found.values(), found.updated_at) == (cause, expected.values(), expected.updated_at)


@pytest.mark.parametrize(
    "build",
    [
        lambda key: Change.objects.filter(pk=key + 1).values_list("id"),
        lambda key: Change.objects.filter(pk=key).values("id"),
        lambda key: Change.objects.filter(pk=key).values_list("id", flat=True),
        lambda key: Change.objects.filter(pk=key).select_related("change_set"),
    ],
)
def test_a_query_that_would_answer_wrongly_is_refused(db, build):
    with pytest.raises(TypeError, match="cannot be prepared"):
        prepared(build)(1)
