import io

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook


@pytest.fixture
def export(owner, plant):
    owner.post("comments/", {"failure_mode": plant.row, "text": "=Seen twice"})
    return lambda query: io.BytesIO(owner.request("GET", f"worksheets/{plant.worksheet}/export/?{query}").getvalue())


def sheets(file):
    book = CalamineWorkbook.from_filelike(file)
    return {name: book.get_sheet_by_name(name).to_python()[1:] for name in book.sheet_names}


@pytest.mark.parametrize("query", ["type=xlsx", "type=xlsx&form=aiag-vda"])
def test_a_workbook_has_the_plan_and_the_comments(export, query):
    found = sheets(export(query))
    [(row, name, author, _, text)], [line] = found["Comments"], found["Maintenance plan"]
    assert (row, name, author, text) == (1, "Seal leaks – Pump", "owner", "=Seen twice")
    assert line[:5] == ["Pump", "Time-based", "Seal leaks", 1, "Traditional RPN 84"]


def test_comments_can_be_left_out_and_those_of_hidden_rows_are(export, owner, plant):
    values = {"failure_mode": "Rusts", "component": plant.component, "severity": 1, "occurrence": 1, "detection": 1}
    owner.post("failure-modes/", {"worksheet": plant.worksheet, **values})
    assert "Comments" not in sheets(export("type=xlsx&columns=cause"))
    filtered = sheets(export("type=xlsx&text=rusts"))
    assert "Comments" not in filtered
    assert filtered["Maintenance plan"][0][1:3] == ["Time-based", "A row that the filter hides"]


def test_a_revision_prints_the_comments_of_its_day_and_a_later_one_is_no_difference(export, owner, plant):
    owner.post(f"worksheets/{plant.worksheet}/revisions/", {})
    owner.post("comments/", {"failure_mode": plant.row, "text": "Seen thrice"})
    text = " ".join(page.extract_text() for page in PdfReader(export("type=pdf&revision=1")).pages)
    assert "=Seen twice" in text and "Seen thrice" not in text
    assert owner.get(f"worksheets/{plant.worksheet}/compare/?from=1")["rows"] == []
