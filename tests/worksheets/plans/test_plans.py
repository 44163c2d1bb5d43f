from worksheets.plans.tables import worksheet_plan_blocks
from worksheets.ranking.stored import rank_worksheet
from worksheets.reports.options import ReportOptions
from worksheets.reports.project_pdf import project_document
from worksheets.reports.selection import Selection
from worksheets.reports.stored import worksheet_report
from worksheets.reports.stored_project import project_report
from worksheets.rows.selections import select


def add_row(owner, worksheet, component, name, rating=None):
    ratings = dict.fromkeys(("severity", "occurrence", "detection"), rating)
    return owner.post(
        "failure-modes/", {"worksheet": worksheet, "component": component, "failure_mode": name} | ratings
    )["id"]


def test_unrated_rows_never_make_a_component_look_safe(owner, plant):
    fan, valve, _ = (
        owner.post("components/", {"project": plant.project, "name": name})["id"] for name in ("Fan", "Valve", "Tank")
    )
    add_row(owner, plant.worksheet, fan, "Rattles", 1)
    unrated = add_row(owner, plant.worksheet, fan, "Stops")
    add_row(owner, plant.worksheet, valve, "Sticks")
    lines = owner.get(f"projects/{plant.project}/plan/")["components"]
    assert [(line["name"], line["driver"] and line["driver"]["strategy"], line["provisional"]) for line in lines] == [
        ("Valve", None, True),
        ("Pump", "time_based", False),
        ("Fan", "corrective", True),
        ("Tank", None, True),
    ]
    blocks = project_document(project_report(owner.user, plant.project), ReportOptions()).blocks
    for text in (
        owner.request("GET", f"projects/{plant.project}/plan/?type=csv").text,
        owner.browser.get(f"/projects/{plant.project}/plan/").text,
        repr(blocks),
    ):
        assert all(words in text for words in ("At least: Corrective", "Not rated", "Not analysed"))
    assert select(rank_worksheet(plant.worksheet), f"unrated:{fan}").row_ids == [unrated]


def test_between_worksheets_the_strategy_decides_and_not_the_score(owner, outsider, plant):
    values = {"project": plant.project, "name": "Five steps", "settings": {"scale": {"maximum": 5}}}
    driver = add_row(owner, owner.post("worksheets/", values)["id"], plant.component, "Seizes", 4)
    (line,) = owner.get(f"projects/{plant.project}/plan/")["components"]
    assert (line["driver"]["id"], line["driver"]["score"], line["driver"]["strategy"]) == (
        driver,
        64,
        "as_soon_as_possible",
    )
    (line,) = owner.get(f"worksheets/{plant.worksheet}/plan/")["components"]
    assert (line["driver"]["id"], line["driver"]["score"]) == (plant.row, 84)
    for path in (f"projects/{plant.project}/plan/", f"worksheets/{plant.worksheet}/plan/"):
        assert outsider.request("GET", path).status_code == 404


def test_a_linked_studys_interval_is_marked_once_the_study_has_changed(owner, studied_plant, work):
    def study():
        return owner.get(f"worksheets/{studied_plant.worksheet}/plan/")["components"][0]["studies"][0]

    assert (study()["finding"], study()["interval"]) == ("Not run yet", None)
    work()
    result = owner.get(f"jobs/{studied_plant.job}/")["result"]
    assert (study()["interval"], study()["out_of_date"]) == (result["recommendation"]["interval"], False)
    path = f"studies/{studied_plant.study}/"
    owner.patch(path, {"document": owner.get(path)["document"] | {"trials": 60}})
    assert study()["out_of_date"]
    report = worksheet_report(owner.user, studied_plant.worksheet)
    *_, table = worksheet_plan_blocks(Selection(report, ReportOptions()))
    assert table.rows[0].cells[-1].text.endswith("(out of date) · Breaker")
