import csv
import io
import json
import math
from itertools import combinations

import pytest
from django.urls import reverse
from pypdf import PdfReader

from fmea_site.commands import study as command
from fmea_site.paths import ROOT
from tests.support.network import edge, grid, network
from tests.support.reference import REFERENCE, reference
from worksheets.studies.kinds import parse_study
from worksheets.studies.kinds.network import KIND
from worksheets.studies.kinds.network.drawing import diagram
from worksheets.studies.kinds.network.words import chance


@pytest.mark.parametrize("name", ["network-bridge", "network-indeterminate", "network-two-way"])
def test_the_examples_are_the_papers_networks(name):
    example = json.loads((ROOT / f"worksheets/examples/{name}.json").read_bytes())
    assert example.items() >= reference(name).items()
    parse_study(example)


def test_the_command_prints_the_working(capsys):
    assert command.main([str(REFERENCE / "network-bridge.json")]) == 0
    text = capsys.readouterr().out
    assert "is 0.9112 + 0.0513I" in text
    assert "a = y1·y3 + y2·y4 − y1·y2·y3·y4" in text
    assert "b = y1·y4 − y1·y2·y4 − y1·y3·y4 + y1·y2·y3·y4" in text


@pytest.mark.parametrize(("value", "text"), [(0.9112, "0.9112"), (1 - 1.23e-9, "0.99999999877"), (1.0, "1"), (0, "0")])
def test_a_chance_below_one_never_reads_as_one(value, text):
    assert chance(value) == text


def test_a_layout_keeps_nodes_apart_and_edges_clear_of_them():
    document = grid(3, 3)
    document["edges"] += [edge("skip", 2, 6), edge("twin", 1, 0), edge("loop", 4, 4), edge("apart", "x", "y")]
    drawn = diagram(document)
    spots = [(node.x, node.y) for node in drawn.nodes]
    assert min(math.dist(*pair) for pair in combinations(spots, 2)) >= 100
    assert min(math.dist(spot, point) for spot in spots for line in drawn.edges for point in line.points) > 15
    assert len({frozenset(line.points) for line in drawn.edges}) == len(document["edges"])


def test_indeterminate_parts_are_marked_without_colour():
    nodes = [{"name": "s", "indeterminate": True}]
    drawn = diagram(network([edge("a", "s", "t", None), edge("b", "s", "t")], nodes=nodes))
    assert [(line.dashed, line.label) for line in drawn.edges] == [(True, "a · ?"), (False, "b · 0.9")]
    assert [(node.shape, node.note) for node in drawn.nodes] == [("diamond", "source · ?"), ("circle", "sink")]


@pytest.mark.parametrize(
    "draft",
    [
        {},
        {"edges": 3, "nodes": [None, {"name": 4}], "source": []},
        {"edges": [{"from": "a", "to": "a", "reliability": 10**400}, {"from": "a"}]},
        {"edges": [edge("e", "a", "b")], "nodes": [{"name": name, "x": 0, "y": 0} for name in "ab"]},
        {"edges": [edge("e", "a", "b")], "nodes": [{"name": "a", "x": "left", "y": 1e999}], "source": "b", "sink": "b"},
    ],
)
def test_an_unfinished_draft_is_drawn_and_gets_no_number(draft):
    json.dumps(KIND.preview(draft, "diagram"), allow_nan=False)
    assert KIND.preview(draft, "reliability") == {}


def test_a_preview_of_a_large_network_gives_way_to_a_run():
    assert "Run the study" in KIND.preview(grid(10, 10), "reliability")["sentences"][0]


def test_a_run_gives_its_files_and_a_linked_component_its_importance(owner, plant, work):
    document = reference("network-bridge") | {"what_if": {"y3": "failed"}}
    study = owner.post("studies/", {"project": plant.project, "name": "Feeders", "document": document})
    cable = owner.post("components/", {"project": plant.project, "name": "Cable"})["id"]
    for part in ("y3", "I"):
        owner.post("study-links/", {"study": study["id"], "part": part, "component": cable})
    job = owner.request("POST", f"studies/{study['id']}/run/").json()["id"]
    work()
    page = owner.browser.get(reverse("component", args=[cable])).text
    assert "Birnbaum importance 0.216 at the lower bound" in page  # 0.9 × (1 − 0.8 × 0.95)
    assert "0.9625 if it works and 0.9112 if it has failed" in page

    _, *lines = csv.reader(io.StringIO(owner.request("GET", f"jobs/{job}/export/").content.decode("utf-8-sig")))
    values = {tuple(line[:3]): line[3] for line in lines}
    assert float(values["reliability", "", "upper"]) == pytest.approx(0.9625)
    assert float(values["what_if", "", "reliability lower"]) == pytest.approx(0.76)
    assert values["minimal_paths", "1", "parts"] == "y1, y4, I"

    pdf = PdfReader(io.BytesIO(owner.request("GET", f"jobs/{job}/export/?type=pdf").content))
    assert "y4 · 0.95" in pdf.pages[0].extract_text()  # A label of the diagram.
    assert "After removing node 3" in "".join(page.extract_text() for page in pdf.pages)
