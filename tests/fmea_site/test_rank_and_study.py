import csv
import io
import json

import pytest

from tests.support.reference import REFERENCE, assert_contains, reference
from tests.support.server import fmea


def test_rank_gives_the_reference_result_and_touches_no_data_folder(tmp_path):
    result = fmea(
        "rank", REFERENCE / "transformer.csv", "--format", "json", environment={"FMEA_DATA_DIR": tmp_path / "d"}
    )
    assert_contains(json.loads(result.stdout), reference("transformer.expected"))
    assert list(tmp_path.iterdir()) == []


def test_rank_prints_the_riskiest_row_first():
    assert fmea("rank", REFERENCE / "transformer.csv").stdout.splitlines()[2].split()[:6] == [
        "Core",
        "8",
        "6",
        "8",
        "H",
        "384",
    ]


def test_rank_takes_choices_and_keeps_warnings_out_of_its_result(tmp_path):
    (tmp_path / "words.csv").write_text("Failure mode,Severity,Occurrence,Detection\nLeak,high,2,3\nJam,2,,3\n")
    result = fmea("rank", tmp_path / "words.csv", "--format", "csv", "--rating-words", "high=8")
    _, leak, _ = csv.reader(io.StringIO(result.stdout))
    assert "48" in leak
    assert "1 row is unrated" in result.stderr


def test_study_gives_the_reference_result():
    result = fmea("study", REFERENCE / "expert-panel.json", "--format", "json")
    assert_contains(json.loads(result.stdout), reference("expert-panel.expected"))


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("study", '{"kind": "ranking", "rows": [{"failure_mode": "x", "severity": 11}]}', "rows[0].severity: 11 is"),
        ("study", '{"kind": "horoscope"}', 'kind: "horoscope" is not allowed'),
        ("rank", "Failure mode,S,O,D\nLeak,2,3,4\nJam,2,-1,3\n", "C3"),
        ("rank", None, "Cannot read"),
    ],
)
def test_bad_input_gets_its_place_and_no_traceback(tmp_path, command, content, message):
    if content:
        (tmp_path / "input").write_text(content)
    result = fmea(command, tmp_path / "input")
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr
