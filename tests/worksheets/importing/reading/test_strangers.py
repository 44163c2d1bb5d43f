"""Small sheets in the manner of other languages and trades."""

import pytest

from tests.worksheets.importing.reading.sheet_files import as_csv, ratings, read, warned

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
