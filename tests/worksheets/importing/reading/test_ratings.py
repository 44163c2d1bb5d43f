from datetime import date

import pytest

from tests.worksheets.importing.reading.sheet_files import as_csv, as_xlsx, ratings, read, refusal, warned

HEADER = ["Failure mode", "Severity", "Occurrence", "Detection"]
SMALL = "Failure mode,S,O,D\nLeak,4,3,2\nCrack,1,2,3\n"


@pytest.mark.parametrize("column", [1, 3])
@pytest.mark.parametrize("value", [11, -1, True, "high", "NaN", "7-Jan", "3-4", "5 (was 7)", date(2024, 1, 7), 0.5])
def test_a_stray_value_is_refused_with_its_cell(value, column):
    rows = [HEADER, ["Leak", 7, 3, 2], ["Crack", 9, 2, 6]]
    rows[2][column] = value
    for content in (as_csv(rows), as_xlsx(rows)):
        assert f"ell {'ABCD'[column]}3: " in refusal(content)
        assert "is not a rating: give a number from 1 to 10" in refusal(content)


@pytest.mark.parametrize(("result", "message"), [("#REF!", '"#REF!" is not a rating'), ("", "no stored result")])
def test_a_formula_without_a_number_is_not_taken_for_a_blank(result, message):
    content = as_xlsx(
        [HEADER, ["Leak", 7, 3, 2]], change=lambda _, sheet: sheet.write_formula("B2", "=Z1", None, result)
    )
    assert message in refusal(content)


@pytest.mark.parametrize("value", ["", "-", "n/a", "TBD", "?"])
def test_a_missing_rating_stays_missing_and_is_reported(value):
    reading = read(as_csv([HEADER, ["Leak", 7, 3, 2], ["Crack", value, 2, 6]]))
    assert ratings(reading) == [(7, 3, 2), (None, 2, 6)]
    assert "Cell B3" in warned(reading)


def test_ratings_in_words_are_asked_for():
    text = "Failure mode,Severity,Occurrence,Detection\nLeak,High,Low,low"
    assert "choose `rating_words`" in refusal(text)
    assert ratings(read(text, rating_words={"high": 8, "Low": 2})) == [(8, 2, 2)]


@pytest.mark.parametrize(
    "content",
    [
        "Failure mode,S (1-5),O (1-5),D (1-5)\nLeak,4,3,2",
        "All ratings are on a scale of 1 to 5\n" + SMALL,
        SMALL + "\nSeverity: 1 = minor; 5 = catastrophic",
        SMALL + "\nSeverity,Meaning\n1,None\n2,Minor\n3,Moderate\n4,Major\n5,Catastrophic",
        as_xlsx(
            [HEADER, ["Leak", 4, 3, 2]], after={"Key": [["Severity", "Score"], *(["x", n] for n in range(5, 0, -1))]}
        ),
    ],
    ids=range(5),
)
def test_a_stated_scale_is_used(content):
    reading = read(content)
    assert (reading.scale.minimum, reading.scale.maximum) == (1, 5)
    assert {row.failure_mode for row in reading.rows} <= {"Leak", "Crack"}


def test_a_band_of_a_legend_is_not_the_scale():
    assert read("Severity 1-3: minor\nSeverity 4-10: major\n" + SMALL).scale.maximum == 10


def test_low_ratings_on_an_unstated_scale_bring_a_warning_and_a_choice():
    assert (read(SMALL).scale.maximum, read(SMALL, scale_maximum=5).scale.maximum) == (10, 5)
    assert "choose `scale_maximum`" in warned(read(SMALL))
    assert not read(SMALL, scale_maximum=5).warnings


def test_a_stated_scale_is_never_widened():
    assert "from 1 to 5" in refusal("Failure mode,S (1-10),O (1-5)\nLeak,9,6")
    assert "from 1 to 10" in refusal("Failure mode,S (1-10),O (1-10)\nLeak,9,0")


def test_a_zero_starts_an_unstated_scale_at_zero():
    reading = read("Failure mode,S,O\nLeak,9,0")
    assert reading.scale.minimum == 0
    assert "starts at 0" in warned(reading)


@pytest.mark.parametrize(
    "text",
    [
        "Scale: 1 = worst; 5 = best\n" + SMALL,
        SMALL + "\nSeverity,Meaning\n1,Catastrophic\n2,Critical\n3,Marginal\n4,Minor",
        SMALL.replace("Crack,1", "Crack,1 - Catastrophic"),
    ],
)
def test_a_scale_on_which_1_is_worst_is_asked_about(text):
    assert "`reversed_scale`" in refusal(text)
    assert ratings(read(text, reversed_scale=False))[0] == (4, 3, 2)
    assert ratings(read(text, reversed_scale=True, scale_maximum=5))[0] == (2, 3, 4)
    assert ratings(read(text, reversed_factors=["severity"], scale_maximum=5))[0] == (2, 3, 2)


def test_many_warnings_are_summed_up():
    reading = read(as_csv([HEADER, *[["Leak", 7, 3, "?"]] * 500]))
    assert reading.warnings[10:] == ["And 490 more about cells that hold no rating."]
