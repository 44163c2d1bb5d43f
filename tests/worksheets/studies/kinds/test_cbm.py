from datetime import UTC, datetime
from io import BytesIO

import pytest
from pypdf import PdfReader

from analysis.documents import InvalidInput
from tests.support.study import breaker
from worksheets.charts.plotly import figure
from worksheets.reports.pdf.blocks import Charts, Document, Paragraph, Table
from worksheets.reports.pdf.render import render
from worksheets.studies.kinds import parse_study
from worksheets.studies.kinds.cbm import KIND
from worksheets.studies.kinds.cbm.words import with_error

NO_WEAR = {
    "kind": "cbm",
    "mission_time": 1000,
    "trials": 200,
    "inspection_intervals": [100],
    "states": [{"name": "working", "failure_rate": 0}],
    "actions": {"inspection": {"duration": 25, "cost": 3}, "failure": {"duration": 1, "cost": 1}},
}


def run(document):
    parsed = parse_study(document)
    return parsed, parsed.run()


def charts_of(blocks):
    return {chart.title: chart for block in blocks if isinstance(block, Charts) for chart in block.charts}


@pytest.fixture(scope="module")
def breaker_run():
    return run(breaker(inspection_intervals=[3500, 500, 8000], sensitivity={"trials": 20}))


def test_the_recommendation_comes_first_and_is_the_finding(breaker_run):
    assert KIND.blocks(*breaker_run)[0].text.startswith("Inspect every 3,500 h for the least unavailability")
    assert KIND.links.findings(*breaker_run) == {"": "Inspect every 3,500 h"}


def test_the_causes_drawn_add_up_to_the_total_at_rising_intervals(breaker_run):
    _, total, *causes, _ = charts_of(KIND.blocks(*breaker_run))["Unavailability by cause"].series
    assert total.x == [500, 3500, 8000]
    assert [sum(parts) for parts in zip(*(cause.y for cause in causes), strict=True)] == pytest.approx(total.y)


def test_a_longer_failure_raises_unavailability_in_the_tornado(breaker_run):
    tornado = charts_of(KIND.blocks(*breaker_run))["Which numbers matter most"]
    row = [label.partition(". ")[2] for label in tornado.x.categories].index("Failure duration")
    lowered, raised = (bars.y[bars.x.index(row)] for bars in tornado.series)
    assert lowered < 0 < raised


def test_a_component_that_never_fails_is_left_alone():
    document, result = run(NO_WEAR)
    header, rows = KIND.sheet(document, result)
    inspected, never = (dict(zip(header, row, strict=True)) for row in rows)
    assert (inspected["unavailability"], inspected["cost"], inspected["inspections"]) == pytest.approx((0.2, 24, 8))
    assert (never["interval"], never["share_working"]) == ("never", 1)
    assert KIND.links.findings(document, result) == {"": "Run to failure"}
    assert len([figure(chart) for chart in charts_of(KIND.blocks(document, result)).values()]) == 4


def test_a_variant_is_named_under_the_recommendation_and_in_a_comparison():
    usual, held = run(breaker()), run(breaker(variants={"fixed_factors": {"current": 50}}))
    assert KIND.blocks(*held)[1] == Paragraph(
        "This run is a variant of the expert's model. The factor current is held at 50 kA.", "warning"
    )
    [table] = (block for block in KIND.comparison([("A", *usual), ("B", *held)]) if isinstance(block, Table))
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        ["Variants", "None.", "The factor current is held at 50 kA."]
    ]


def test_a_comparison_keeps_the_warnings_of_its_runs():
    rough = run(NO_WEAR | {"trials": 5})
    warning = Paragraph("B: With 5 histories the estimates are rough. Run more before you decide.", "warning")
    assert warning in KIND.comparison([("A", *run(NO_WEAR)), ("B", *rough)])


def test_two_rows_of_charts_share_a_printed_page(breaker_run):
    rows = [block for block in KIND.blocks(*breaker_run) if isinstance(block, Charts)]
    assert len(PdfReader(BytesIO(render(Document("Breaker", "", datetime.now(UTC), "", rows[:2])))).pages) == 1


def test_a_linked_row_says_when_its_interval_answers_a_what_if():
    varied = run(breaker(inspection_intervals=[1500], variants={"fixed_factors": {"current": 50}, "rules": "crisp"}))
    assert KIND.links.findings(*varied) == {
        "": "Inspect every 1,500 h (what if: the factor current is held at 50 kA; the rules are crisp)"
    }


def test_a_new_study_cannot_run_before_the_expert_has_spoken():
    with pytest.raises(InvalidInput, match=r"states\[0\].failure_rate: This is required"):
        parse_study(KIND.starter())


def test_complete_terms_are_drawn_beside_unfinished_ones():
    variable = {"range": [0, 9], "terms": {"open": [1, None, 2, 3], "box": [2, 2, 4, 4]}}
    [line] = KIND.preview(variable, {"about": "sets"})["charts"][0]["figure"]["data"]
    inside = [x for x, y in zip(line["x"], line["y"], strict=True) if y > 0]
    assert (line["name"], min(inside), max(inside)) == ("box", 2, 4)


def test_rules_that_never_fire_have_an_empty_curve():
    draft = breaker(states=[{"rules": [{"if": {"current": "good"}, "then": "long", "weight": 0}]}])
    [chart] = KIND.preview(draft, {"about": "ageing"})["charts"]
    assert set(chart["figure"]["data"][0]["y"]) == {None}


def test_a_gap_breaks_the_previewed_curve():
    draft = breaker()
    draft["states"] = [{"rules": draft["states"][1]["rules"][:1]}]
    [chart] = KIND.preview(draft, {"about": "ageing", "unit": "h"})["charts"]
    assert chart["caption"] == "The state lasts 5,156 h at 10 kA. Where the line breaks off, no rule fires."


@pytest.mark.parametrize("about", ["sets", "ageing", "repairs"])
@pytest.mark.parametrize("draft", [{}, {"states": 5, "terms": 5}, {"states": []}, KIND.starter()])
def test_an_unfinished_draft_has_an_empty_preview(about, draft):
    assert KIND.preview(draft, {"about": about}) == {"charts": [], "sentences": []}


@pytest.mark.parametrize(
    ("mean", "error", "text"), [(22.147, 0.0098, "22.15 ± 0.01"), (25284.2, 66.1, "25,284 ± 66"), (8, 0, "8.00")]
)
def test_a_mean_is_rounded_to_its_error(mean, error, text):
    assert with_error(mean, error) == text
