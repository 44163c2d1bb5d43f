import json
from datetime import UTC, datetime
from io import BytesIO

import pytest
import xlsxwriter
from pypdf import PdfReader

from analysis.documents import InvalidInput
from fmea_site.commands.study import main
from worksheets.examples.catalogue import EXAMPLES, open_example
from worksheets.examples.transformer_rules import CAUSE, CONTROL, PARTS, PUMP, SAMPLING, clauses_document, oil_document
from worksheets.reports.pdf.blocks import Document
from worksheets.reports.pdf.render import render
from worksheets.studies.kinds import parse_study
from worksheets.studies.kinds.inference import KIND
from worksheets.studies.kinds.inference.table import read_measurements
from worksheets.studies.models import StudyLink

HEAD = f"{PUMP},{SAMPLING}\n"


def outputs(result):
    return [row["output"] for row in result["measurements"]]


def read(content):
    document = oil_document()
    document["inputs"][PUMP] |= {"unit": "%"}
    return read_measurements(parse_study(document), content.encode() if isinstance(content, str) else content)


def test_the_oil_rules_have_the_printed_weights_and_levels():
    rules = oil_document()["rules"]
    assert [rule["weight"] for rule in rules] == [0.9, 0.8, 0.7, 0.6, 0.4, 0.3, 0.2, 0.1, 0.5, 0.213, 0.785, 0.46, 0.1]
    assert [int(rule["note"][-2]) for rule in rules] == [6, 5, 4, 4, 3, 3, 2, 1, 3, 2, 4, 3, 1]


def test_the_oil_rules_give_their_worked_values_and_show_their_faults():
    result = parse_study(oil_document()).run()
    assert outputs(result) == pytest.approx([0.4876, 0.6011, 0.5053, None], abs=5e-5)
    assert "row 4" in result["warnings"][0]
    checks = result["checks"]
    assert checks["gaps"] == [f'No rule fires when "{SAMPLING}" is at least 0.5 and at most 1, and "{PUMP}" is 0.']
    assert [each["rules"] for each in checks["contradictions"]] == [[1, 2, 4], [3, 5], [6, 7], [8, 13], [11, 12]]
    assert len(checks["non_monotone"]) == 2


def test_the_63_clauses_give_their_worked_values_and_a_limit_takes_the_worse_term():
    documents = list(map(clauses_document, PARTS))
    assert sum(len(rule["if"]["anor"]) for document in documents for rule in document["rules"]) == 63
    cases = [(0, 1), (0.0009, 10), (0.3, 10), (0.001, 1), (0.009, 1)]
    rows = [{"values": {CAUSE: chance, CONTROL: rating}} for chance, rating in cases]
    for document in documents:
        *worked, on_limit, above = outputs(parse_study(document | {"measurements": rows}).evaluate())
        assert worked == [6, 3.5, 1]
        assert on_limit == above < 6


def test_the_report_and_the_sheet_say_where_no_rule_fires():
    document = parse_study(oil_document())
    result = document.run()
    pdf = render(Document("Oil", "", datetime.now(UTC), "", KIND.blocks(document, result)))
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())
    assert all(
        part in text
        for part in ("2 Monitoring only 1 0 0.6011", "Response surface", "Rules 1, 2 and 4", "illustrative")
    )
    assert list(KIND.sheet(document, result)[1])[3] == ["Sampling only", 0, 1, None, "No rule fires"]


def test_a_table_is_read_by_its_headings_wherever_they_stand():
    rows, notes = read(f"Survey\n\nTag;Oil Sampling;{PUMP} (%);Date\nT1;0,25;1;May\n\nT2;1e-1;0;June\n")
    assert rows == [
        {"name": "T1", "values": {SAMPLING: 0.25, PUMP: 1}},
        {"name": "T2", "values": {SAMPLING: 0.1, PUMP: 0}},
    ]
    assert notes == ['These columns were not read: D ("Date").']


def test_a_tab_in_a_name_is_not_taken_for_the_separator():
    assert read(f"Name,{HEAD}Failure mode\tSeverity\tOccurrence,1,0").rows[0]["values"] == {PUMP: 1, SAMPLING: 0}


def test_a_workbook_is_read_from_the_sheet_with_the_headings():
    with xlsxwriter.Workbook(file := BytesIO()) as book:
        book.add_worksheet("Cover").write(0, 0, "Survey")
        sheet = book.add_worksheet("Data")
        sheet.write_column(2, 1, [PUMP, 0.125])
        sheet.write_column(2, 2, [SAMPLING, 1])
    assert read(file.getvalue()) == (
        [{"name": "", "values": {PUMP: 0.125, SAMPLING: 1}}],
        ['The sheet "Cover" was not read.'],
    )


@pytest.mark.parametrize(
    ("content", "refusal"),
    [
        (HEAD + "0,0\n1,7", 'Cell B3: for "oil sampling", 7 is outside the range'),
        (HEAD + "nan,0", 'Cell A2: "nan" is not a number'),
        (HEAD + "1e999,0", "Cell A2: .* is outside the range"),
        (HEAD + "1,", "Cell B2: .* is blank"),
        (HEAD + '"1,000",0', "Cell A2: .* two ways"),
        (HEAD + '1.000,"0,5"', "Cell A2: .* two ways"),
        (HEAD + "0,1,0,5", "Cell D2: this cell has no heading"),
        (HEAD + "1;0.5;0.2;0,0", "Cell A2: .* out of order"),
        (HEAD, "Row 1: give from 1 to 100,000 rows"),
        (f"{PUMP},{SAMPLING},{SAMPLING}\n0,0,0", "Cell C1: a second column"),
        (f"{PUMP} (ppm),{SAMPLING}\n0,0", 'Cell A1: .* is not in "%"'),
        (f"{PUMP},other\n0,0", 'No column is headed "oil sampling"'),
    ],
)
def test_a_bad_table_is_refused_with_its_place(content, refusal):
    with pytest.raises(InvalidInput, match=refusal):
        read(content)


def test_the_command_evaluates_a_table(tmp_path, capsys):
    (study := tmp_path / "oil.json").write_text(json.dumps(oil_document()))
    (table := tmp_path / "oil.csv").write_text(HEAD + "1,0")
    assert main([str(study), "--measurements", str(table), "--format", "json"]) == 0
    assert outputs(json.loads(capsys.readouterr().out)) == pytest.approx([0.6011], abs=5e-5)


def test_rest_evaluates_json_and_files_for_members_alone(plant, owner, viewer, outsider):
    study = owner.post("studies/", {"project": plant.project, "name": "Oil", "document": oil_document()})["id"]
    path, body = f"studies/{study}/evaluate/", {"measurements": [{"values": {PUMP: 1, SAMPLING: 0}}]}
    from_file = viewer.api.post(f"/api/v1/{path}", HEAD + "1,0", "text/csv")
    for reply in (viewer.request("POST", path, body), from_file):
        assert outputs(reply.json()) == pytest.approx([0.6011], abs=5e-5)
    assert outsider.request("POST", path, body).status_code == 404
    body["measurements"][0]["values"][PUMP] = 2
    assert f"measurements[0].values.{PUMP}: 2 is outside" in owner.refusal("POST", path, body)


def test_the_seven_components_open_with_a_linked_study_each(plant, owner):
    project = open_example(owner.user, EXAMPLES["transformer-knowledge"])
    links = StudyLink.objects.filter(study__project=project)
    assert sorted(link.failure_mode.component.name for link in links) == sorted(part.name for part in PARTS)
    assert [study.draft for study in project.studies.all()] == [False] * 8
    scale = project.worksheets.get().ranking_settings().scale
    assert "MIL-STD-1629A" in scale.name
    tank = links.get(failure_mode__component__name="Tank").failure_mode.values()
    assert scale.step_at("severity", tank["severity"]).name == "Marginal, high"
