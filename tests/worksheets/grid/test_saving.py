import random

import pytest

from worksheets.grid.steps import MAX_STEP_ROWS
from worksheets.models import ChangeSet, Component, FailureMode


def key(number):
    return f"n{number:032x}"


def stored(plant):
    return FailureMode.objects.get(pk=plant.row)


@pytest.mark.parametrize("typed", ["11", "-1", "true", "NaN", "high", "inf", "1_0", "1²", "7,5,1"])
def test_a_bad_rating_is_named_and_the_rest_of_the_step_is_stored(save, plant, typed):
    [unsaved] = save(("cause", "", "Wear"), ("severity", "7", typed))["unsaved"]
    assert unsaved["cell"] == 1 and typed in unsaved["message"] and "from 1 to 10" in unsaved["message"]
    assert (stored(plant).severity, stored(plant).cause) == (7, "Wear")


@pytest.mark.parametrize(("typed", "rating"), [("7,5", 7.5), (" 8.0 ", 8), ("９", 9), ("", None)])
def test_ratings_are_read_as_people_type_them(save, plant, typed, rating):
    save(("severity", "7", typed))
    assert stored(plant).severity == rating


def test_an_edit_may_replace_a_value_as_it_was_typed(save, plant):
    save(("severity", "7", "7,50"), ("component", "Pump", "Pump>Seal"))
    assert save(("severity", "7,50", "8"), ("component", "Pump>Seal", "Pump"))["unsaved"] == []


def test_a_stale_edit_meets_the_other_value_and_one_to_another_cell_is_merged(save, plant, editor):
    save(("severity", "7", "9"))
    [conflict] = save(("severity", "7", "2"), ("cause", "", "Wear"), by=editor)["unsaved"]
    assert conflict["theirs"] == "9"
    assert (stored(plant).severity, stored(plant).cause) == (9, "Wear")


def test_a_step_is_one_change_set_and_sending_it_again_changes_nothing(save):
    before = ChangeSet.objects.count()
    for _ in range(2):
        reply = save(("cause", "", "Wear"), (key(1), "component", "", "Fan > Blade"), new_rows=[key(1)])
        assert reply["unsaved"] == []
    assert (FailureMode.objects.count(), ChangeSet.objects.count()) == (2, before + 1)


def test_a_path_reuses_components_and_creates_the_missing_ones(save, owner, plant):
    odd = owner.post("components/", {"project": plant.project, "name": "Line > 10 bar"})["id"]
    save(("component", "Pump", "Pump > Seal › Spring"))
    assert stored(plant).component.parent.parent_id == plant.component
    save(("component", "Pump › Seal › Spring", "Line > 10 bar"))
    assert (stored(plant).component_id, Component.objects.count()) == (odd, 4)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (("component", "Pump", "a>" * 31), "30 levels"),
        (("reference", "", "x" * 201), "200 characters"),
        (("cause", "", "\0"), "NUL"),
        (("custom:Owner", "", "x"), "column is no longer there"),
    ],
)
def test_a_cell_past_a_limit_is_refused_alone(save, cell, words):
    assert words in save(cell)["unsaved"][0]["message"]


def test_a_custom_cell_leaves_the_other_custom_cells_alone(save, owner, plant):
    owner.patch(f"worksheets/{plant.worksheet}/", {"custom_columns": ["Owner", "Due"]})
    save(("custom:Owner", "", "Shift A"), ("custom:Due", "", "May"))
    save(("custom:Due", "May", ""))
    assert stored(plant).custom == {"Owner": "Shift A"}


def test_rows_can_be_inserted_at_one_place_without_end(save, plant):
    save(new_rows=[key(0)], above=str(plant.row))
    for number in range(1, 70):
        save(new_rows=[key(number)], above=str(plant.row))
    assert list(FailureMode.objects.values_list("grid_key__key", flat=True)) == [*map(key, range(70)), None]


def test_a_row_that_someone_else_has_just_edited_is_not_deleted(save, state, plant, editor):
    seen = state()["change"]
    save(("cause", "", "Wear"), by=editor)
    reply = save(deleted_rows=[str(plant.row)], seen=seen)
    assert reply["kept_rows"] == [str(plant.row)]
    assert save(deleted_rows=[str(plant.row)], seen=reply["change"])["kept_rows"] == []
    assert not FailureMode.objects.exists()


def test_another_project_s_row_cannot_be_reached(save, other_plant):
    row = str(other_plant.row)
    assert "row is no longer there" in save((row, "cause", "", "x"), deleted_rows=[row])["unsaved"][0]["message"]
    assert FailureMode.objects.get(pk=row).cause == ""


def test_too_large_a_step_is_refused_with_its_limit(save):
    reply = save(new_rows=list(map(key, range(MAX_STEP_ROWS + 1))), status=400)
    assert reply["errors"][0]["field"] == "new_rows" and "10,000" in reply["detail"]


def test_only_editors_write_and_only_members_read(save, plant, viewer, outsider, client):
    save(("cause", "", "x"), by=viewer, status=403)
    save(("cause", "", "x"), by=outsider, status=404)
    url = f"/worksheets/{plant.worksheet}/grid/"
    assert [caller.get(url).status_code for caller in (viewer.browser, outsider.browser, client)] == [200, 404, 401]


@pytest.mark.parametrize(
    ("column", "typed", "value"),
    [("failure_rate", "7.20E-06", 7.2e-6), ("mode_ratio", "0,300", 0.3), ("severity_category", "critical", "II")],
)
def test_criticality_figures_are_read_as_people_type_them(save, plant, column, typed, value):
    save((column, "", typed))
    assert getattr(stored(plant), column) == value


@pytest.mark.parametrize(
    ("column", "typed", "words"),
    [
        ("operating_time", "8,760", "8760 or 8.760"),
        ("operating_time", "８，７６０", "8760 or 8.760"),
        ("mode_ratio", "30", "1"),
        ("severity_category", "V", "III or IV"),
    ],
)
def test_a_doubtful_criticality_figure_is_refused(save, plant, column, typed, words):
    assert words in save((column, "", typed))["unsaved"][0]["message"]
    assert not getattr(stored(plant), column)


def test_a_deleted_row_comes_back_with_all_that_belonged_to_it(save, state, owner, plant, editor):
    save(new_rows=[key(1)])
    owner.post("actions/", {"failure_mode": plant.row, "description": "Fit a guard"})
    before, rows = state(), [str(plant.row), key(1)]
    save(deleted_rows=rows)
    save(restored_rows=rows, by=editor, status=400)
    save(restored_rows=rows[:1], status=400)
    save(new_rows=[key(1)])
    assert not FailureMode.objects.exists()
    for _ in range(2):
        after = save(restored_rows=rows)
    assert sorted(after["rows"]) == sorted(before["rows"])
    assert after["all_actions"] == before["all_actions"] and owner.get(f"ratings/{plant.rating}/")["rating"] == 9


def test_a_row_to_which_someone_else_has_just_added_an_action_is_not_deleted(save, state, plant, editor):
    seen = state()["change"]
    editor.post("actions/", {"failure_mode": plant.row})
    assert save(deleted_rows=[str(plant.row)], seen=seen)["kept_rows"] == [str(plant.row)]


def test_moved_rows_stand_as_they_would_in_a_list(save, plant):
    generator, order = random.Random(2), list(map(key, range(6)))
    save(new_rows=order, deleted_rows=[str(plant.row)])
    FailureMode.objects.update(position=1)  # As an API client may leave them, with no room between.
    for _ in range(25):
        moved = generator.sample(order, 2)
        order = [row for row in order if row not in moved]
        at = generator.randrange(len(order) + 1)
        save(moved_rows=moved, above=[*order, None][at])
        order[at:at] = moved
        assert list(FailureMode.objects.values_list("grid_key__key", flat=True)) == order


def test_a_row_whose_action_someone_else_has_just_changed_is_not_deleted(save, state, plant, editor):
    action = editor.post("actions/", {"failure_mode": plant.row})["id"]
    seen = state()["change"]
    editor.patch(f"actions/{action}/", {"action_taken": "Fitted a guard"})
    assert save(deleted_rows=[str(plant.row)], seen=seen)["kept_rows"] == [str(plant.row)]
