import csv
import io
import json
import math
import re
from itertools import combinations

import pytest
from django.urls import reverse
from pypdf import PdfReader

from analysis.documents import InvalidInput
from fmea_site.commands import study as command
from fmea_site.paths import ROOT
from tests.analysis.fault_tree.test_open_psa import define, model, number
from tests.support.reference import reference
from worksheets.reports.pdf.blocks import Charts
from worksheets.studies.kinds import parse_study
from worksheets.studies.kinds.fault_tree import KIND
from worksheets.studies.kinds.fault_tree.tree_sheets import tree_sheets
from worksheets.studies.kinds.fault_tree.words import figure

TWO_TOPS = model(more=define("gate", "K", '<event name="B"/>') + define("basic-event", "B", number(0.2)))


def example(name):
    return json.loads((ROOT / f"worksheets/examples/{name}.json").read_bytes())


def structure(document):
    return {key: document[key] for key in ("top", "gates", "events")}


@pytest.mark.parametrize("name", ["substation", "cooling"])
def test_the_examples_are_the_reference_trees(name):
    assert structure(example(name)) == structure(reference(f"{name}"))
    parse_study(example(name))


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.998811, "0.99881"), (1 - 1.23e-9, "0.99999999877"), (1.75e-5, "1.7500e-5"), (57142.9, "57,143"), (0, "0")],
)
def test_a_figure_keeps_the_digits_that_matter(value, text):
    assert figure(value) == text


def test_a_wide_and_deep_tree_is_printed_whole_with_no_box_on_another():
    gates = {f"g{n}": {"type": "and", "inputs": [f"g{n + 1}", "e0"]} for n in range(12)}
    gates["g12"] = {"type": "or", "inputs": [f"e{n}" for n in range(30)]}
    events = {f"e{n}": {"probability": 0.1} for n in range(30)}
    sheets = tree_sheets(parse_study({"kind": "fault_tree", "top": "g0", "gates": gates, "events": events}), {})
    assert {node.title for sheet in sheets for node in sheet.nodes if node.shape != "triangle"} == {*gates, *events}
    for sheet in sheets:
        assert all(a.y != b.y or abs(a.x - b.x) > 124 for a, b in combinations(sheet.nodes, 2))
        for transfer in (node for node in sheet.nodes if node.shape == "triangle"):
            assert transfer.title == sheets[int(transfer.mark) - 1].nodes[-1].title


def test_a_cut_set_marks_only_the_gates_that_it_fails():
    answer = KIND.preview(structure(example("cooling")), {"about": "marking", "events": ["fan 1", "fan 2", "pump 1"]})
    assert answer["marked"] == ["fan 1", "fan 2", "fans", "line 1", "no cooling", "pump 1"]


def test_an_unfinished_tree_has_no_net_and_says_why():
    assert "at least one input" in KIND.preview(structure(KIND.starter()), {"about": "petri_net"})["obstacle"]


def test_xml_goes_in_and_out_over_rest_with_a_choice_of_top(owner, plant, outsider):
    def send(person, query=""):
        return person.api.post(f"/api/v1/studies/import/?project={plant.project}{query}", TWO_TOPS, "application/xml")

    assert 'Choose one of "G", "K"' in send(owner).json()["detail"]
    assert send(outsider, "&top=K").status_code == 404
    study = send(owner, "&top=K").json()
    assert study["document"]["events"] == {"B": {"probability": 0.2}}
    assert b'<define-gate name="K">' in owner.request("GET", f"studies/{study['id']}/export/?type=xml").content
    assert outsider.request("GET", f"studies/{study['id']}/export/?type=xml").status_code == 404


def test_the_command_runs_the_chosen_top_gate(tmp_path, capsys):
    (path := tmp_path / "tree.xml").write_bytes(TWO_TOPS)
    with pytest.raises(InvalidInput, match="--top: The file has 2 top gates"):
        command.main([str(path)])
    command.main([str(path), "--top", "K"])
    printed = capsys.readouterr().out
    assert re.search(r"Top event probability +0\.200000", printed)
    assert "Lambda-tau does not apply" in printed


def timed_tree(tmp_path, time):
    """An event with a rate of 0.001 per hour, or one whose probability is the formula 0.0001 × time."""
    (path := tmp_path / "tree.xml").write_text(
        f"""<opsa-mef><define-fault-tree name="T">
        <define-gate name="G"><or><basic-event name="A"/><basic-event name="B"/></or></define-gate>
        <define-basic-event name="A"><exponential><float value="1e-3"/>{time}</exponential></define-basic-event>
        <define-basic-event name="B"><mul><float value="1e-4"/>{time}</mul></define-basic-event>
        </define-fault-tree></opsa-mef>"""
    )
    return str(path)


@pytest.mark.parametrize("hours", [100, 8760])
def test_the_commands_mission_time_reaches_rates_and_formulas(tmp_path, capsys, hours):
    command.main([timed_tree(tmp_path, "<system-mission-time/>"), "--mission-time", str(hours)])
    printed, warned = capsys.readouterr()
    probability = float(re.search(r"Top event probability +(\S+)", printed)[1])
    assert probability == pytest.approx(1 - math.exp(-hours / 1000) * (1 - hours / 10_000), abs=1e-6)
    assert "No mission time" not in warned


def test_a_mission_time_that_the_file_would_ignore_is_refused(tmp_path):
    with pytest.raises(InvalidInput, match="sets its own time, 50 h"):
        command.main([timed_tree(tmp_path, '<float value="50"/>'), "--mission-time", "100"])


def test_the_commands_mission_time_replaces_that_of_a_document(tmp_path, capsys):
    tree = {"kind": "fault_tree", "top": "G", "gates": {"G": {"type": "or", "inputs": ["A"]}}, "mission_time": 5}
    (path := tmp_path / "tree.json").write_text(json.dumps(tree | {"events": {"A": {"failure_rate": 1e-3}}}))
    command.main([str(path), "--mission-time", "1000"])
    assert "0.632121" in capsys.readouterr().out


@pytest.mark.parametrize("time", ["0", "nan", "8,760", "720 h"])
def test_a_bad_mission_time_is_refused(time, capsys):
    with pytest.raises(SystemExit):
        command.main(["tree.xml", "--mission-time", time])
    assert "is not allowed" in capsys.readouterr().err


@pytest.mark.parametrize(("content", "cause"), [(b"", "is empty"), (b"PK\3\4\xff", "no study"), (b"a,b", "no study")])
def test_a_wrong_file_is_told_what_is_wanted(tmp_path, content, cause):
    (path := tmp_path / "file").write_bytes(content)
    with pytest.raises(InvalidInput, match=f"{cause}.*Open-PSA XML"):
        command.main([str(path)])


def test_the_curves_span_the_papers_bounds_and_reach_its_heights():
    tree = parse_study(example("substation"))
    blocks = KIND.blocks(tree, tree.run())
    charts = {chart.title: chart for block in blocks if isinstance(block, Charts) for chart in block.charts}
    truth, non_falsity, *_ = charts["Repair time: truth and non-falsity"].series
    assert (truth.x[0], truth.x[-1]) == pytest.approx((1.1470, 4.0326), abs=1e-4)
    assert (max(truth.y), max(non_falsity.y)) == (0.6, 0.8)


def test_the_substation_shows_the_papers_twenty_events_as_a_table():
    tree = parse_study(example("substation") | {"vague": None})
    table = KIND.blocks(tree, tree.run())[-1]
    assert [row.cells[0].text for row in table.rows] == [f"V{number}" for number in range(1, 21)]
    assert [cell.text for cell in table.rows[5].cells] == ["V6", "0.0015", "not legible"]


def test_a_run_gives_its_files_and_a_linked_row_its_importance(owner, plant, work):
    study = owner.post("studies/", {"project": plant.project, "name": "Cooling", "document": example("cooling")})
    owner.post("study-links/", {"study": study["id"], "part": "power", "failure_mode": plant.row})
    job = owner.request("POST", f"studies/{study['id']}/run/").json()["id"]
    work()
    # The power supply's unavailability, 4e-5, over the top event's 1.226e-4.
    assert "Fussell-Vesely 0.326" in owner.browser.get(reverse("row", args=[plant.row])).text

    lines = list(csv.DictReader(io.StringIO(owner.request("GET", f"jobs/{job}/export/").content.decode("utf-8-sig"))))
    assert float(lines[0]["Value"]) == pytest.approx(reference("cooling.expected")["probability"])
    widest = next(line for line in lines if (line["Result"], line["Of"]) == ("Truth", "Repair time (h)"))
    assert [float(widest[end]) for end in ("Least", "Greatest")] == pytest.approx([2.66843096, 19.1160374])

    pdf = PdfReader(io.BytesIO(owner.request("GET", f"jobs/{job}/export/?type=pdf").content))
    sheet = next(text for page in pdf.pages if "sheet 1 of 1" in (text := page.extract_text()))
    assert "2/3" in sheet
