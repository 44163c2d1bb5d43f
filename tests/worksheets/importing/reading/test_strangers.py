"""Small sheets in the manner of other languages and trades."""

import pytest

from tests.worksheets.importing.reading.sheet_files import as_csv, as_xlsx, ratings, read, refusal, warned

HEADERS = {
    "cp1250": "Operacja;Potencjalna wada;Zn;Przyczyny wady;Cz;Obecna kontrola;Wy;Skutki błędu",
    "cp1251": "Наименование узла;Вид отказа;Балл S;Причина;Балл О;Меры обнаружения;Балл D;Последствие",
    "cp1254": "PROSES ADIMI;OLASI HATA TÜRÜ;Ş;HATA NEDENİ;O;MEVCUT KONTROLLER;K;HATANIN ETKİSİ",
    "utf-16": "Step;What could go wrong?;How bad? (1-10);Cause;How often?;Controls;How likely to be missed?;Effect",
}
ROWS = [["Pump", "Leak", 8, "Wear", 3, "Look", 4, "Stop"], ["Fan", "Noise", 5, "Dust", 2, "Listen", 6, "Heat"]]


@pytest.mark.parametrize("encoding", HEADERS)
def test_abbreviations_mixed_alphabets_capitals_and_questions_are_labels(encoding):
    reading = read(as_csv([HEADERS[encoding].split(";"), *ROWS], ";", encoding))
    assert (ratings(reading), reading.encoding) == ([(8, 3, 4), (5, 2, 6)], encoding)
    assert (reading.rows[0].component, reading.rows[0].failure_mode) == (("Pump",), "Leak")


def test_three_unknown_labels_that_multiply_to_the_rpn_are_the_ratings_with_a_warning():
    reading = read("Failure mode,Qty,Allv,Sann,Uppt,RPN\nLeak,2,8,3,4,96\nNoise,9,5,2,6,60")
    assert ratings(reading) == [(8, 3, 4), (5, 2, 6)]
    assert '"Allv" is read as the severity' in warned(reading)


@pytest.mark.parametrize(
    "content",
    [
        "Mode de défaillance;Détection;F;G;N\nLeak;À l'œil nu;3;8;4\nNoise;Au bruit;2;5;6",
        "Failure mode,Severity class,Severity,O,D\nLeak,2,8,3,4\nNoise,3,5,2,6",
        "Failure mode,Probability,Severity,Occurrence,Detection\nLeak,0.01,8,3,4\nNoise,0.2,5,2,6",
        "Felsätt;Po;S;Pd;Risktal\nLeak;3;8;4;96\nNoise;2;5;6;60",
        "Mode kegagalan,Keparahan,Kejadian,Deteksi\nLeak,8,3,4\nNoise,5,2,6",
        "失效模式,严重度,频度,探测度\nLeak,8分,3分,4分\nNoise,5分,2分,6分",
        "Failure mode,S,O,D,RPN\n,1-10,1-10,1-10,1-1000\nLeak,8,3,4,96\nNoise,5,2,6,60",
        "Failure mode (what fails and its effect),S,O,Detection (probability that we miss it)\nLeak,8,3,4\nNoise,5,2,6",
        "Failure mode,S,O,D\nLeak,8/10,3/10,4/10\nNoise,5/10,2 / 10,6/10",
        "Failure mode,O/S/D\nLeak,3/8/4\nNoise,2 / 5 / 6",
        "Failure mode,RPN (Sev x Occ x Det),Note\nLeak,8 x 3 x 4 = 96\nNoise,5×2×6=60,a",
        "Failure mode,Leak,Noise\nSeverity,8,5\nOccurrence,3,2\nDetection,4,6",
    ],
)
def test_other_layouts_give_the_same_rows(content):
    reading = read(content)
    assert ratings(reading) == [(8, 3, 4), (5, 2, 6)]
    assert [row.failure_mode for row in reading.rows] == ["Leak", "Noise"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Failure mode,S,O\nLeak,8/10,3\nNoise,5,2", 'Cell B2: "8/10" is not a rating'),
        ("Failure mode,S,O\nLeak,4/5,3/10", 'Cell B2: "4/5" is not a rating'),
        ("Failure mode,S/O/D\nLeak,8/3/4\nDrip,8/3/4\nNoise,5/2", 'Cell B4: "5/2" is not three ratings'),
        ("Failure mode,S/O/D\nLeak,8/3/4\nNoise,5/22/6", 'Cell B3: "22" is not a rating'),
        ("Failure mode,Leak,Noise,Drip\nSeverity,8,5,77\nOccurrence,3,2,1", 'Cell D2: "77" is not a rating'),
    ],
)
def test_a_doubtful_rating_in_such_a_layout_is_refused_at_its_cell_in_the_file(content, message):
    assert message in refusal(content)


def test_marks_out_of_five_set_the_scale():
    assert read("Failure mode,S,O\nLeak,4/5,3/5").scale.maximum == 5


def test_a_healthcare_decision_tree_is_no_detection_rating():
    above = "Failure Mode: evaluate it before the potential causes,Potential Causes,Scoring,,Decision Tree Analysis"
    reading = read(f"{above}\n,,Severity,Probability,Detectability\nWrong dose,Haste,4,3,N\nLate,Queue,2,2,Y")
    assert ratings(reading) == [(4, 3, None), (2, 2, None)]
    assert (reading.rows[0].failure_mode, reading.rows[0].cause) == ("Wrong dose", "Haste")


def test_plurals_are_labels_and_the_focus_element_has_the_function():
    labels = "1. Next Higher Level Function,2. Focus Element Function,Failure modes,S,O,Actions"
    [row] = read(f"{labels}\nCool,Pump oil,Leak,8,3,Reseal").rows
    assert (row.function, row.recommended_action) == ("Pump oil", "Reseal")


def test_a_row_that_rates_a_cause_again_is_reported():
    rows = [["Fehlerart", "Ursache", "B", "A", "E"], ["Leck", "Riss", 8, 3, 4], ["", "", "", 2, 2]]
    reading = read(as_xlsx([*rows, ["Leck", "Rost", 8, 2, 2]], [(1, at, 2, at) for at in range(3)]))
    assert warned(reading).count(" again") == 1
    assert "row 3: it rates the failure mode of row 2 again" in warned(reading)


def test_the_number_of_a_row_is_no_detection_rating():
    reading = read("N°;Mode de défaillance;F;G\n1;Fuite;3;8\n2;Bruit;2;5")
    assert ratings(reading) == [(8, 3, None), (5, 2, None)]


def test_a_vague_letter_that_no_rpn_confirms_is_reported():
    assert '"R" is read as the detection' in warned(read("Failure mode,S,O,R\nLeak,8,3,1\nNoise,5,2,2"))
