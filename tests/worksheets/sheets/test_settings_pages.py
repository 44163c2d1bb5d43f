import pytest

from worksheets.models import Worksheet


def entries(person, url):
    """What a browser would send for the untouched form."""
    return {field.name: field.value() for field in person.browser.get(url).context["form"] if field.value() is not None}


@pytest.fixture
def methods(plant):
    return f"/worksheets/{plant.worksheet}/methods/"


def test_saving_the_untouched_forms_keeps_what_the_api_set(owner, plant, methods):
    settings = {
        "scale": {"name": "Site"},
        "cloud": {"judgements": {"severity_over_detection": [[2, 0.1, 0], [5, 0.2, 0]]}},
        "thresholds": {"neutrosophic": [5, 4.123456789, 3, 2]},
    }
    values = {"settings": settings, "header_fields": [{"name": "Team", "value": "A\nB"}], "custom_columns": ["Area"]}
    stored = owner.patch(f"worksheets/{plant.worksheet}/", values)
    for url in (methods, f"/worksheets/{plant.worksheet}/details/"):
        assert owner.browser.post(url, entries(owner, url)).status_code == 302
    assert owner.get(f"worksheets/{plant.worksheet}/") == stored


def test_one_typed_threshold_keeps_the_defaults_of_the_others(owner, methods):
    owner.browser.post(methods, entries(owner, methods) | {"traditional_1": "100"})
    assert Worksheet.objects.get().settings["thresholds"]["traditional"] == [8, 100, 216, 512]


def test_typing_the_defaults_as_they_are_shown_changes_no_strategy(owner, plant, methods):
    owner.patch(f"failure-modes/{plant.row}/", {"severity": 8, "occurrence": 8, "detection": 8})
    owner.browser.post(methods, entries(owner, methods) | {"neutrosophic_0": "5", "neutrosophic_3": "1.3316"})
    result = owner.get(f"worksheets/{plant.worksheet}/ranking/")
    assert (result["thresholds"]["neutrosophic"][0], result["rows"][0]["neutrosophic"]["strategy"]) == (5, "immediate")


def test_a_rounded_threshold_that_the_api_set_survives_the_form(owner, plant, methods):
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"thresholds": {"neutrosophic": [5, 4, 3, 1.3316]}}})
    assert owner.browser.post(methods, entries(owner, methods)).status_code == 302
    assert Worksheet.objects.get().settings["thresholds"]["neutrosophic"] == [5, 4, 3, 1.3316]


def test_restoring_a_worksheet_whose_id_no_database_could_hold_is_not_found(owner):
    assert owner.browser.post(f"/worksheets/{10**25}/restore/").status_code == 404


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("traditional_1", "5", "5 is out of order"),
        ("emphasis", "-1", "at least 0"),
        ("immediate", "Corrective", "Two strategies"),
    ],
)
def test_a_refusal_stands_beside_its_field(owner, methods, field, value, message):
    form = owner.browser.post(methods, entries(owner, methods) | {field: value}).context["form"]
    assert message in form.errors[field][0]
    assert (form[field].value(), Worksheet.objects.get().version) == (value, 1)


def test_a_title_block_line_needs_a_name(owner, plant):
    url = f"/worksheets/{plant.worksheet}/details/"
    lines = {"field_0": "", "value_0": "", "field_1": "", "value_1": "Rev. B"}
    assert list(owner.browser.post(url, entries(owner, url) | lines).context["form"].errors) == ["field_1"]
