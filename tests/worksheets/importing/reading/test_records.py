import pytest

from tests.worksheets.importing.reading.sheet_files import as_ods, as_xlsx, ratings, read, refusal, warned

HEADER = "ID,Item,Failure mode,Cause,S,O,D\n"
FIRST = "1,Pump,Leak,Wear,7,3,2\n"


def outline(reading):
    return [(*row.component, row.failure_mode) for row in reading.rows]


def test_blanks_take_the_text_above_but_never_the_rating():
    reading = read(HEADER + FIRST + "2,,,Heat,,4,5\n3,Valve,,Dirt,6,1,1\n4,〃,Sticks,Rust,5,1,1")
    assert outline(reading) == [("Pump", "Leak"), ("Pump", "Leak"), ("Valve", ""), ("Valve", "Sticks")]
    assert ratings(reading)[1] == (None, 4, 5)
    assert "Cell E3: the severity is blank" in warned(reading)


@pytest.mark.parametrize("write", [as_xlsx, as_ods])
def test_merged_ratings_are_shared_and_mere_tails_are_not_rows(write):
    rows = [["Failure mode", "Effect", "S", "O"], ["Leak", "Wet", 7, 3], ["", "Slip", "", ""], [""], ["", "", "", 4]]
    reading = read(write(rows, [(1, 0, 4, 0), (1, 2, 4, 2), (1, 3, 3, 3)]))
    assert ratings(reading) == [(7, 3, None), (7, 4, None)]
    assert reading.rows[0].effects == "Wet\nSlip"


def test_sections_and_item_rows_become_components():
    reading = read(HEADER + "Hydraulics\n" + FIRST + "Drive\n,Motor\n2,,Stall,Load,8,2,2")
    assert outline(reading) == [("Hydraulics", "Pump", "Leak"), ("Drive", "Motor", "Stall")]


@pytest.mark.parametrize(
    "tail",
    [
        HEADER,
        "2,,,,,,\n3,,,,0,0,0",
        "Approved by:,Quality,Date:,2024-01-07",
        "\n,,Prepared by: Quality",
        "Total,,,,7,3,2",
        "\nLegend\n10,Hazardous,No warning\n1,None,No effect",
        "\n,,Severity,,Score\n,,Hazardous,,10\n,,Minor,,2",
    ],
)
def test_other_rows_are_not_failure_modes(tail):
    assert outline(read(HEADER + FIRST + tail)) == [("Pump", "Leak")]


def test_a_row_that_is_left_out_is_reported_and_kept_as_a_note():
    reading = read(HEADER + FIRST + "Approved by:,Quality")
    assert "Row 3" in warned(reading)
    assert reading.header_fields == {"Notes": "Approved by: | Quality"}


def test_items_named_like_a_legend_or_a_total_are_still_rows():
    reading = read(
        HEADER.removeprefix("ID,") + "Key,Shears,Load,7,3,2\n\nScale,Drifts,Age,,,\n,Total failure,Age,9,1,1"
    )
    assert outline(reading) == [("Key", "Shears"), ("Scale", "Drifts"), ("Scale", "Total failure")]


def test_a_second_table_with_other_columns_is_refused():
    assert "Row 3: a second table" in refusal(HEADER + FIRST + "ID,Item,Failure mode,Cause,O,S,D\n" + FIRST)


def test_a_name_that_is_too_long_is_shortened_and_kept_whole():
    [row] = read(HEADER + FIRST.replace("Pump", "x" * 300)).rows
    assert (row.component, row.custom) == (("x" * 200,), {"Item": "x" * 300})
