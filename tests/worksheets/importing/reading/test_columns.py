import pytest

from tests.worksheets.importing.reading.sheet_files import as_xlsx, ratings, read, refusal, warned


@pytest.mark.parametrize(
    "text",
    [
        "Failure mode,S,O,D,Action,S,O,D\nLeak,7,3,2,Seal,7,1,1",
        "Failure mode,S,O,D,S,O,D\nLeak,7,3,2,7,1,1",
        "Failure mode,S1,O1,D1,S2,O2,D2\nLeak,7,3,2,7,1,1",
        "Failure mode,New S,New O,New D,S,O,D\nLeak,7,1,1,7,3,2",
        "Failure mode,Sev,Revised sev,Occ,Revised occ,Det,Revised det\nLeak,7,6,3,1,2,1",
        ",After action,,,Before action,,\nFailure mode,S,O,D,S,O,D\nLeak,7,1,1,7,3,2",
        "Failure mode,Severity,Occurrence,Detection,Action,S,O,D\nLeak,7 - High,Low (3),2: Easy,Seal,7,1,1",
        "Failure mode,Detection,SEV,OCC,DET\nLeak,1 - By eye,7,3,2",
        "Failure mode,Severity,S,Occurrence,O,Detection,D\nLeak,High,7,Low,3,By eye,2",
        "Failure mode,Detection time (h),Frequency (Hz),Severity,Occurrence,Detection\nLeak,5,6,7,3,2",
        "Failure mode,Severity of effect,Probability of occurrence,Probability of detection\nLeak,7,3,2",
        "FALIURE MODE,Severty,Ocurrance,Detecton\nLeak,7,3,2",
        "Mode de défaillance / Failure mode,Fréquence / Occurrence,Gravité / Severity,D\nLeak,3,7,2",
        "Fehlerart;A;B;E;RPZ\nLeak;3;7;2;42",
        'Failure mode,"S\ne\nv","O\nc\nc","D\ne\nt"\nLeak,7,3,2',
        ",S,O,D\n,e,c,e\nFailure mode,v,c,t\nLeak,7,3,2",
        "Failure mode,S,O,D\n,E,C,E\n,V,C,T\nLeak,7,3,2",
        "Potential,,,\nFailure,Severity,Occurrence,Detection\nMode,(1-10),(1-10),(1-10)\nLeak,7,3,2",
        "Failure mode,Rating,,,Cause\n,S,O,D,\nLeak,7,3,2,Wear",
        "Failure mode,Cause,Effect,S,O,D\n1,2,3,4,5,6\nLeak,Wear,Wet,7,3,2",
        "| Failure mode | S | O | D |\n|---|---|---|---|\n| Leak | 7 | 3 | 2 |",
        "Failure mode,Severity,Occurrence,Lot,Havaittavuus,RPN\nLeak,7,3,5,2,42",
        "Failure mode,Vakavuus (S),Esiintyvyys (O),Havaittavuus (D)\nLeak,7,3,2",
        "Failure mode,S,O,D\n1,Leak,7,3,2",
        "Failure mode,S,O,D\nLeak,7,3,2,A remark",
        "Name,Severity,Occurrence,Detection\nLeak,7,3,2",
        "Failure mode,Likelihood,Likelihood of non-detection,Severity\nLeak,3,2,7",
        "Failure mode,S,O,D\nWhat can go wrong?,How bad is it?,How often?,How well is it found?\nLeak,7,3,2",
        "Failure mode,S,O,D\n-,-,-,-\nLeak,7,3,2\nRPN = S x O x D",
        "Revised,2024-03-01,,\nFailure mode,S,O,D\nLeak,7,3,2",
    ],
)
def test_the_ratings_are_found_among_their_lookalikes(text):
    [row] = read(text).rows
    assert (row.failure_mode, row.severity, row.occurrence, row.detection) == ("Leak", 7, 3, 2)


def test_ratings_after_action_never_stand_in_for_missing_ones():
    assert ratings(read("Failure mode,S,O,D,Action,S,O,D\nLeak,,,,Seal,7,1,1")) == [(None, None, None)]
    assert ratings(read("Failure mode,S,O,Detection,Action,S,O,D\nLeak,7,3,By eye,Seal,7,1,1")) == [(7, 3, None)]
    assert ratings(read("Failure mode,S,O,D,Sev,Occ,Det\nLeak,,,,7,1,1")) == [(None, None, None)]
    assert ratings(read("Failure mode,S,O,Detection,S,O,D\nLeak,7,3,By eye,7,1,1")) == [(7, 3, None)]
    assert "choose `columns`" in refusal("Failure mode,Residual severity,Residual occurrence\nLeak,7,1")


def test_a_letter_over_the_product_is_not_the_detection():
    assert ratings(read("Failure mode,S,O,R\nLeak,3,2,6\nCrack,2,4,8")) == [(3, 2, None), (2, 4, None)]


def test_no_column_is_dropped():
    reading = read("Failure mode,S,O,D,RPN,Owner,Owner,,Action,S,O\nLeak,7,3,2,42,Plant,Lab,x,Seal,6,1")
    action = {"description": "Seal", "owner": "Plant", "status": "open", "severity": 6, "occurrence": 1}
    custom = {"Owner": "Lab", "Column H": "x"}
    assert reading.rows[0].action_values == [action]
    assert (reading.rows[0].custom, reading.custom_columns) == (custom, list(custom))


def test_a_wrong_rpn_is_reported_and_kept():
    reading = read("Failure mode,S,O,D,RPN\nLeak,7,3,2,24")
    assert 'Cell E2: the RPN is given as "24", but 7 × 3 × 2 is 42' in warned(reading)
    assert reading.rows[0].custom == {"RPN": "24"}


def test_a_short_header_is_mended_only_where_the_values_show_how():
    assert ratings(read("ID,S,O,D,RPN\n0,1,7,3,2,42\n1,2,9,2,6,108")) == [(7, 3, 2), (9, 2, 6)]
    unclear = "Failure mode,S,O,D\nLeak,5,7,3,2"
    assert "one label short" in refusal(unclear)
    assert ratings(read(unclear, columns={"C": "severity", "D": "occurrence", "E": "detection"})) == [(7, 3, 2)]


def test_a_line_that_a_stray_separator_has_shifted_is_refused():
    assert "Row 3: it has more cells" in refusal("Failure mode,S,O,D\nA,7,3,2\nB,7,5,3,2\nC,7,3,2")


@pytest.mark.parametrize(
    "text",
    [
        ",Process,,,Service,,\nFailure mode,S,O,D,S,O,D\nLeak,7,3,2,8,4,1",
        "Failure mode,S (Process),O (Process),D (Process),S (Service),O (Service),D (Service)\nLeak,7,3,2,8,4,1",
        "Failure mode,Expert A S,Expert A O,Expert A D,Expert D S,Expert D O,Expert D D\nLeak,7,3,2,8,4,1",
        "Failure mode,Severity,,Occurrence,,Detection,\n,E1,E2,E1,E2,E1,E2\nLeak,7,8,3,4,2,1",
        ",Expert 1,,,Expert 2,,\nFailure mode,S,O,D,S,O,D\nLeak,7,3,2,8,4,1",
    ],
)
def test_each_expert_keeps_their_own_ratings(text):
    [row] = read(text).rows
    by_expert = {}
    for expert, factor, rating in row.expert_ratings:
        by_expert.setdefault(expert, {})[factor[0]] = rating
    assert list(by_expert.values()) == [{"s": 7, "o": 3, "d": 2}, {"s": 8, "o": 4, "d": 1}]
    assert row.severity is None


def test_a_merged_header_under_a_title_block_is_read():
    rows = [
        ["Pump FMEA"],
        ["Project:", "P-7", "Revision: B"],
        ["Item / Function", "Failure mode", "Current controls", "", "Rating"],
        ["", "", "Prevention", "Detection", "S", "O", "D"],
        ["Seal", "Leak", "Grease", "By eye", 7, 3, 2],
    ]
    reading = read(as_xlsx(rows, [(0, 0, 0, 6), (2, 0, 3, 0), (2, 1, 3, 1), (2, 2, 2, 3), (2, 4, 2, 6)]))
    [row] = reading.rows
    assert (row.component, row.prevention_controls, row.detection_controls) == (("Seal",), "Grease", "By eye")
    assert ratings(reading) == [(7, 3, 2)]
    assert reading.header_fields == {"Title": "Pump FMEA", "Project": "P-7", "Revision": "B"}


def test_chosen_columns_read_a_header_in_an_unknown_language():
    text, columns = "Taulukko\nVika,X,Y\nVuoto,7,3", {"a": "failure_mode", "B": "severity", "C": "occurrence"}
    assert ratings(read(text, header_row=2, columns=columns)) == [(7, 3, None)]
    assert "severity already" in refusal(text, header_row=2, columns={"B": "severity", "C": "severity"})
    assert "Column Z is empty" in refusal(text, header_row=2, columns={"Z": "cause"})
