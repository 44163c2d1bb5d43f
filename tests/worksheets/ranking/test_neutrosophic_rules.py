from io import BytesIO

from python_calamine import CalamineWorkbook


def test_the_report_names_the_rules_that_gave_its_scores(plant, owner):
    rules = {"operator": "anor", "truth": "exponential", "decay": 2, "levels": [[[6, 5, 4]] * 3] * 3}
    owner.patch(f"worksheets/{plant.worksheet}/", {"settings": {"neutrosophic": rules}})
    content = owner.request("GET", f"worksheets/{plant.worksheet}/export/?type=xlsx").getvalue()
    book = CalamineWorkbook.from_filelike(BytesIO(content))
    text = str([book.get_sheet_by_name(name).to_python() for name in book.sheet_names])
    for fact in ("ANOR, with Mamdani", "Exponential, 1 up to 1, decay 2", "Edited", "severity F: 6 5 4 / 6 5 4"):
        assert fact in text
