import pytest

from tests.worksheets.importing.reading.sheet_files import as_csv, ratings, read, refusal, warned

START = ["Failure mode", "S", "O", "D", "Recommended action"]


def with_column(label, *cells):
    return as_csv([[*START, label], *(["Leak", 7, 3, 2, "Seal it", cell] for cell in cells)])


def test_owner_date_status_and_ratings_after_action_become_an_action():
    header = [*START, "Verantwortlich", "Termin", "Status", "S", "O", "D"]
    rows = [["Leak", 7, 3, 2, "Seal it", "QS", "04.03.2027", "erledigt", 7, 1, 2], ["Rust", 4, 3, 2]]
    reading = read(as_csv([header, *rows]))
    action = {"description": "Seal it", "owner": "QS", "due": "2027-03-04", "status": "done"}
    after = {"severity": 7, "occurrence": 1, "detection": 2}
    assert [row.action_values for row in reading.rows] == [[action | after], []]
    assert (ratings(reading)[0], reading.custom_columns) == ((7, 3, 2), [])


@pytest.mark.parametrize(
    ("cells", "choices", "due"),
    [
        (["03/04/2027", "25/04/2027"], {}, "2027-04-03"),
        (["03/04/2027", "04/25/2027"], {}, "2027-03-04"),
        (["03/04/2027"], {"day_first": True}, "2027-04-03"),
        (["2027年3月4日"], {}, "2027-03-04"),
        (["Mar 4, 2027", "TBD"], {}, "2027-03-04"),
    ],
)
def test_a_date_is_read_where_it_can_be_only_one_day(cells, choices, due):
    assert read(with_column("Due date", *cells), **choices).rows[0].action_values[0]["due"] == due


@pytest.mark.parametrize(
    ("label", "cells"),
    [
        ("Due date", ["03/04/2027"]),
        ("Due date", ["03/04/2027", "25/04/2027", "04/25/2027"]),
        ("Due date", ["2027-03-04", "Week 12"]),
        ("Status", ["Open", "Waiting for parts"]),
        ("Failure rate", ["2.5"]),
        ("Failure rate (per 1000 h)", ["2.5"]),
        ("Failure mode ratio (%)", ["1"]),
        ("Operating time (h)", ["8,760"]),
        ("External id", ["A", "A"]),
    ],
)
def test_a_column_that_is_not_clean_stays_custom_with_a_warning(label, cells):
    reading = read(with_column(label, *cells))
    assert [row.custom for row in reading.rows] == [{label: cell} for cell in cells]
    assert "custom column" in warned(reading)


def test_a_chosen_meaning_that_does_not_fit_is_refused_with_its_cell():
    assert refusal(with_column("When", "soon"), columns={"F": "action_due"}).startswith('Cell F2: "soon" is not a date')


def test_a_criticality_worksheet_fills_the_fields_of_the_standard():
    reading = read(
        "Item,Failure mode,Mission phase,Local effects,Next higher level,End effects,Compensating provisions,"
        "Severity class,Failure effect probability (β),Failure mode ratio (α),Failure rate (per million hours),"
        "Operating time (h),Remarks\n"
        "Valve,Sticks,Climb,No flow,Pump starves,Engine stops,Second line,II,0.5,35%,2.5,10,Seen once"
    )
    assert (reading.rows[0].effects, reading.rows[0].component, reading.custom_columns) == (
        "Engine stops",
        ("Valve",),
        [],
    )
    assert reading.rows[0].further == {
        "mission_phase": "Climb",
        "local_effect": "No flow",
        "next_higher_effect": "Pump starves",
        "compensating_provisions": "Second line",
        "severity_category": "II",
        "effect_probability": 0.5,
        "mode_ratio": 0.35,
        "failure_rate": 2.5e-6,
        "operating_time": 10,
        "remarks": "Seen once",
    }


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("轴承磨损导致漏油", "gbk"),
        ("绕组过热", "gbk"),
        ("베어링 마모로 누유", "cp949"),
        ("軸承磨損導致漏油", "cp950"),
        ("ベアリングの摩耗", "cp932"),
        ("ベアリングの摩耗", "euc-jp"),
        ("Износ подшипника и утечка масла", "cp1251"),
        ("Over 80°C or 5µm", "cp1252"),
    ],
)
def test_a_code_page_is_told_from_its_text_under_an_english_header(text, encoding):
    assert read(as_csv([START, [text, 7, 3, 2]], encoding=encoding)).rows[0].failure_mode == text
