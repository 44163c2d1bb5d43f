import json
from pathlib import Path

import pytest

from tests.worksheets.importing.reading.sheet_files import ratings, read

FOLDER = Path(__file__).resolve().parents[5] / "shared" / "worksheets"
EXPECTED = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else []


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["file"])
def test_a_real_file_is_read_with_no_choice(expected):
    reading = read((FOLDER / expected["file"]).read_bytes())
    products = [s * o * d for s, o, d in ratings(reading) if None not in (s, o, d)]
    assert (reading.sheet, len(products), sum(products)) == tuple(map(expected.get, ("sheet", "rated_rows", "rpn_sum")))
    assert sum("the RPN is given as" in warning for warning in reading.warnings) == expected["own_rpn_differs"]
    assert (reading.scale.maximum != 10) == ("scale_not_1_to_10" in expected["quirks"])
    assert reading.uses_detection != ("no_detection_rating" in expected["quirks"])
