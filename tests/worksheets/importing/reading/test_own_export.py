from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.ranking.scale import Scale
from tests.worksheets.importing.reading.sheet_files import as_csv, as_xlsx, read
from worksheets.importing.reading.own_export import fixed_labels, guard

SCALE = Scale(minimum=0, maximum=7)
EXPERTS = {"Expert ratings": [["Row", "Failure mode", "Factor", "Rating"], [1, "Leak", "severity", 7]]}
TEXT = st.text("=+-@'\",; \t\r\naé1字", max_size=8) | st.sampled_from(["Total", "Legend", "Failure mode", "_x000D_"])


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.tuples(TEXT, TEXT, st.sampled_from(["", 0, 2.5])), min_size=1, max_size=4))
def test_our_own_export_comes_back_unchanged(entries):
    header = [*fixed_labels(SCALE), "Severity", "Result: RPN"]
    rows = [["R", "A › B", "", mode, "", "", "", "", "", rating, 1, 1, note, 9] for mode, note, rating in entries]
    guarded = [[guard(str(cell)) for cell in row] for row in rows]
    for content in (as_csv([header, *guarded], encoding="utf-8-sig"), as_xlsx([header, *rows], before=EXPERTS)):
        reading = read(content)
        found = [
            (r.failure_mode, r.custom.get("Severity", ""), "" if r.severity is None else r.severity)
            for r in reading.rows
        ]
        assert (found, reading.scale, reading.custom_columns) == (entries, SCALE, ["Severity"])
        assert reading.rows[0].component == ("A", "B")


def test_an_apostrophe_stays_in_a_file_that_is_not_ours():
    assert read("Failure mode,S,O\n'=1+1,7,3").rows[0].failure_mode == "'=1+1"
