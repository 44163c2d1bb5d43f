import re
from urllib.parse import unquote

from worksheets.ranking.stored import rank_worksheet
from worksheets.rows.selections import select


def add_rows(owner, worksheet, *rows):
    names = ("failure_mode", "severity", "occurrence", "detection", "effects")
    items = [{"worksheet": worksheet, **dict(zip(names, row, strict=False))} for row in rows]
    return [row["id"] for row in owner.post("failure-modes/", items)]


def test_the_checks_and_stages_and_every_count_leads_to_as_many_rows(owner, outsider, plant):
    dropped, covered, half_rated, _ = add_rows(
        owner,
        plant.worksheet,
        ("Dropped", 9, 8, 8, "Loss of  cooling."),
        ("Covered", 10, 8, 8, "loss of cooling"),
        ("Half rated", 9, None, None, "Fire"),
        ("Same severity", 9, 1, 1, "Fire"),
    )
    actions = [
        {"failure_mode": dropped, "status": "dropped", "occurrence": 1, "due": "2020-01-01"},
        {"failure_mode": covered, "status": "done", "occurrence": 4},
        {"failure_mode": covered, "detection": 1, "due": "2020-01-01", "owner": "Stores"},
        {"failure_mode": _},
    ]
    owner.post("actions/", actions)
    path = f"projects/{plant.project}/dashboard/"
    found = owner.get(path)
    (group,) = found["groups"]
    assert group["worksheets"][0]["checks"] == {
        "unrated": [half_rated],
        "severe_no_action": [dropped, half_rated],
        "differing_severities": [dropped, covered],
        "overdue": [covered],
        "unassigned": [_],
    }
    assert (found["unfinished_actions"], found["overdue_actions"]) == (2, 1)
    assert [
        [stage["traditional"]["score"] for stage in risk["stages"].values()] for risk in group["top_risks"][:2]
    ] == [
        [640, 320, 40],
        [576, 576, 576],
    ]
    assert [counts["immediate"] for counts in group["worksheets"][0]["strategies"].values()] == [2, 1, 1]
    assert outsider.request("GET", path).status_code == 404
    links = re.findall(r'class="count" href="[^"]*only=([^"]*)">(\d+)<', owner.browser.get(f"/{path}").text)
    ranked = rank_worksheet(plant.worksheet)
    assert len(links) == 15
    assert all(len(select(ranked, unquote(key)).row_ids) == int(count) for key, count in links)


def test_only_worksheets_whose_scores_mean_the_same_are_ranked_together(owner, plant):
    settings = {
        "Same": {},
        "Five": {"scale": {"maximum": 5}},
        "Neutrosophic": {"leading_method": "neutrosophic"},
        "No detection": {"uses_detection": False},
    }
    for name, each in settings.items():
        sheet = owner.post("worksheets/", {"project": plant.project, "name": name, "settings": each})["id"]
        add_rows(owner, sheet, ("Mild", 2, 2, 2), ("Worst", 5, 5, 5))
    groups = owner.get(f"projects/{plant.project}/dashboard/")["groups"]
    assert [[sheet["name"] for sheet in group["worksheets"]] for group in groups] == [
        ["Cooling", "Same"],
        ["Five"],
        ["Neutrosophic"],
        ["No detection"],
    ]
    ranks = [[(risk["rank"], risk["failure_mode"]) for risk in group["top_risks"]] for group in groups]
    assert ranks[0] == [(1, "Worst"), (2, "Seal leaks"), (3, "Mild")]
    assert ranks[2] == [(1, "Worst"), (2, "Mild")]
    assert "4 separate groups" in owner.browser.get(f"/projects/{plant.project}/dashboard/").text
