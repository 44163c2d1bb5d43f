"""Who may use each route. A new route needs one line in `ROUTES`."""

from dataclasses import dataclass, field

from tests.worksheets.access.cast import RANKING, RULES, SHEET, picture

OWNER = frozenset({"owner"})
EDITOR = OWNER | {"editor"}
VIEWER = EDITOR | {"viewer"}
ADMINISTRATOR = frozenset({"administrator"})
ACCOUNT = VIEWER | ADMINISTRATOR | {"outsider"}
ANYONE = ACCOUNT | {None}


@dataclass(frozen=True)
class Route:
    """In `send` and `query`, "{row}" stands for the id of that record of the cast."""

    write: frozenset | None = None  # Who may change something by it. None means that it changes nothing.
    send: object = field(default_factory=dict)  # A body that does so. A page's own fields are filled in for you.
    read: frozenset = VIEWER
    query: str = ""
    of: str | None = None  # The record in the address, where `RECORDS` would name the wrong one.
    refusal: int = 404  # What an outsider gets.
    works: bool = True  # False where the cast lacks what a success takes. Refusals are checked all the same.
    new_project: bool = False


RECORDS = {
    **{f"{name}s": name for name in ("project", "component", "worksheet", "expert", "rating", "round", "seat")},
    **{f"{name}s": name for name in ("action", "comment", "scale", "job", "revision", "member", "token", "upload")},
    **{"failure-modes": "row", "studies": "study", "study-links": "link", "change-sets": "change_set"},
    **{"imports": "import", "import-jobs": "import_job", "reports": "report_job", "people": "person"},
    **{"examples": "example", "password": "key", "setup": "key", "manual": "page"},
}

READ, EDIT, OWN, OPEN = Route(), Route(EDITOR), Route(OWNER), Route(read=ANYONE)
NAME = {"name": "New"}
IN_PROJECT, IN_SHEET = {"project": "{project}"} | NAME, {"worksheet": "{worksheet}"}
OF_ROW = {"failure_mode": "{row}"}
RATING = OF_ROW | {"factor": "detection", "rating": 2}
CELL = {"row": "{row!s}", "column": "severity", "old": "7", "new": "2"}
BOXES = {"{row}-detection-rating": "2", "{row}-detection-seen": "||||"}
FILE = {"file": SHEET}
PASSWORD = {"password": "bearing cage 42", "repeated": "bearing cage 42"}
NAMED_IN_PROJECT, NAMED_IN_SHEET = "project={project}&external_id=E", "worksheet={worksheet}&external_id=E"
PROJECT_FILE = "{project_file}"


def listing(send, write=EDITOR):
    return Route(write, send, read=ACCOUNT)


API = {
    "": Route(read=ANYONE, works=False),
    "schema/": OPEN,
    "docs/": OPEN,
    "rankings/": Route(send=RANKING, read=ACCOUNT),
    "projects/": Route(ACCOUNT, NAME, read=ACCOUNT, new_project=True),
    "projects/import/": Route(ACCOUNT, PROJECT_FILE, read=ACCOUNT, new_project=True),
    "projects/#/": Route(OWNER, NAME),
    "projects/#/changes/": READ,
    "projects/#/dashboard/": READ,
    "projects/#/export/": READ,
    "projects/#/history/": READ,
    "projects/#/logo/": Route(EDITOR, picture()),
    "projects/#/plan/": READ,
    "projects/#/report/": READ,
    "components/": listing(IN_PROJECT | {"parent": "{component}"}),
    "components/upsert/": Route(EDITOR, [{"external_id": "N"} | NAME], query="project={project}"),
    "components/by-external-id/": Route(EDITOR, NAME, query=NAMED_IN_PROJECT),
    "components/#/": Route(EDITOR, {"parent": "{component}"}, of="spare_component"),
    "components/#/copy/": Route(EDITOR, NAME | {"parent": "{spare_component}"}),
    "worksheets/": listing(IN_PROJECT | {"rating_scale": "{scale}"}),
    "worksheets/#/": Route(EDITOR, NAME),
    "worksheets/#/compare/": Route(query="from=1"),
    "worksheets/#/copy/": Route(EDITOR, IN_PROJECT | {"component": "{component}"}),
    "worksheets/#/criticality/": READ,
    "worksheets/#/deleted-rows/": READ,
    "worksheets/#/export/": Route(query="type=csv"),
    "worksheets/#/history/": READ,
    "worksheets/#/plan/": READ,
    "worksheets/#/ranking/": READ,
    "worksheets/#/restore-rows/": Route(EDITOR, {"rows": ["{deleted_row}"]}),
    "worksheets/#/revisions/": Route(EDITOR, NAME),
    "worksheets/#/scale-change/": Route(EDITOR, {"rating_scale": "{scale}"}, of="spare_worksheet"),
    "worksheets/#/scale-preview/": Route(send={"rating_scale": "{scale}"}),
    "failure-modes/": listing(IN_SHEET | {"failure_mode": "New", "component": "{component}"}),
    "failure-modes/upsert/": Route(EDITOR, [{"external_id": "E", "cause": "New"}], query="worksheet={worksheet}"),
    "failure-modes/by-external-id/": Route(EDITOR, {"cause": "New"}, query=NAMED_IN_SHEET),
    "failure-modes/#/": Route(EDITOR, {"component": "{spare_component}"}),
    "failure-modes/#/history/": READ,
    "failure-modes/#/restore-cell/": Route(EDITOR, {"field": "cause", "change": "{change}"}),
    "experts/": listing(IN_SHEET | NAME),
    "experts/#/": Route(EDITOR, NAME),
    "ratings/": listing(RATING | {"expert": "{expert}"}),
    "ratings/#/": Route(EDITOR, {"expert": "{expert}", "rating": 2}),
    "rounds/": listing({"worksheet": "{spare_worksheet}", "experts": [NAME]} | NAME, OWNER),
    "rounds/#/": READ,
    "rounds/#/cancel/": OWN,
    "rounds/#/close/": OWN,
    "rounds/#/experts/": Route(OWNER, NAME),
    "rounds/#/results/": READ,
    "seats/#/": Route(OWNER, {"weight": 3}),
    "seats/#/ballot/": Route(OWNER, {"ratings": [RATING]}, read=OWNER),
    "actions/": listing(OF_ROW),
    "actions/upsert/": Route(EDITOR, [{"external_id": "E", "description": "New"}], query="worksheet={worksheet}"),
    "actions/by-external-id/": Route(EDITOR, {"description": "New"}, query=NAMED_IN_SHEET),
    "actions/#/": Route(EDITOR, OF_ROW | {"description": "New"}),
    "comments/": listing(OF_ROW | {"text": "New"}),
    "comments/#/": Route(OWNER, {"text": "New"}),
    "scales/": listing(IN_PROJECT),
    "scales/shipped/": Route(read=ACCOUNT),
    "scales/#/": Route(EDITOR, NAME),
    "scales/#/change/": Route(EDITOR, {"scale": {"maximum": 5}}),
    "scales/#/preview/": Route(send={"scale": {"maximum": 5}}),
    "studies/": listing(IN_PROJECT | {"document": RANKING}),
    "studies/import/": Route(EDITOR, b'{"kind": "ranking", "rows": []}', query="project={project}&name=New"),
    "studies/#/": Route(EDITOR, NAME),
    "studies/#/evaluate/": Route(send={"measurements": RULES["measurements"]}, of="rules"),
    "studies/#/export/": READ,
    "studies/#/run/": EDIT,
    "study-links/": listing({"study": "{study}", "failure_mode": "{spare_row}"}),
    "study-links/#/": Route(EDITOR, {"failure_mode": "{spare_row}"}),
    "jobs/": Route(read=ACCOUNT),
    "jobs/#/": READ,
    "jobs/#/cancel/": Route(EDITOR, of="waiting_job"),
    "jobs/#/export/": Route(of="report_job"),
    "change-sets/#/changes/": READ,
    "change-sets/#/undo/": EDIT,
    "revisions/#/": READ,
    "revisions/#/approve/": OWN,
    "revisions/#/ranking/": READ,
    "revisions/#/rows/": READ,
    "imports/": Route(EDITOR, FILE | {"project": "{project}"}),
    "imports/#/undo/": EDIT,
}

PAGES = {
    "healthz": OPEN,
    "readyz": OPEN,
    "manual/": Route(read=ACCOUNT),
    "manual/#": Route(read=ACCOUNT),
    "sign-in/": OPEN,
    "sign-out/": Route(read=ACCOUNT),
    "setup/#/": Route(read=ANYONE, works=False),
    "password/": OPEN,
    "password/#/": Route(ANYONE, PASSWORD, read=ANYONE),
    "account/": Route(ACCOUNT, NAME | {"make_token": "", "projects": []}, read=ACCOUNT),
    "tokens/#/revoke/": OWN,
    "people/": Route(ADMINISTRATOR, NAME, read=ADMINISTRATOR, refusal=403),
    "people/#/": Route(ADMINISTRATOR, {"link": ""}, read=ADMINISTRATOR, refusal=403),
    "": Route(ACCOUNT, NAME, read=ACCOUNT),
    "my-actions/": Route(read=ACCOUNT),
    "examples/#/": Route(ACCOUNT, read=ACCOUNT),
    "projects/import/": Route(ACCOUNT, {"file": PROJECT_FILE}, read=ACCOUNT),
    "projects/#/": Route(EDITOR, NAME),
    "projects/#/actions/": READ,
    "projects/#/components/": Route(EDITOR, NAME | {"add": "", "add-name": "New"}),
    "projects/#/dashboard/": READ,
    "projects/#/delete/": OWN,
    "projects/#/export/": READ,
    "projects/#/history/": READ,
    "projects/#/import/": Route(EDITOR, FILE, read=EDITOR),
    "projects/#/logo/": Route(EDITOR, {"remove": ""}),
    "projects/#/members/": Route(OWNER, {"name": "viewer", "role": "owner"}),
    "projects/#/plan/": READ,
    "projects/#/register/": Route(EDITOR, {"file": b"External id,Name\nN,New\n"}, read=EDITOR),
    "projects/#/report/": Route(VIEWER, {"type": "pdf"}),
    "projects/#/restore/": Route(OWNER, of="deleted_project"),
    "projects/#/scales/": READ,
    "projects/#/scales/new/": Route(EDITOR, NAME, query="worksheet={worksheet}"),
    "projects/#/settings/": Route(OWNER, NAME, read=OWNER),
    "projects/#/studies/": Route(EDITOR, NAME | {"create": ""}),
    "members/#/remove/": OWN,
    "components/#/": Route(EDITOR, {"save": "", "edit-parent": "{component}"}, of="spare_component"),
    "components/#/copy/": Route(EDITOR, {"parent": "{spare_component}"}, read=EDITOR),
    "components/#/delete/": Route(EDITOR, of="spare_component"),
    "worksheets/#/": READ,
    "worksheets/#/actions/": READ,
    "worksheets/#/compare/": Route(query="from=1"),
    "worksheets/#/copy/": Route(EDITOR, IN_PROJECT | {"component": "{component}"}),
    "worksheets/#/criticality/": READ,
    "worksheets/#/delete/": EDIT,
    "worksheets/#/deleted-rows/": Route(EDITOR, {"row": "{deleted_row}"}),
    "worksheets/#/details/": Route(EDITOR, NAME),
    "worksheets/#/download/": Route(query="type=csv"),
    "worksheets/#/experts/": Route(EDITOR, NAME),
    "worksheets/#/grid/": Route(EDITOR, {"cells": [CELL]}),
    "worksheets/#/grid/columns/": Route(EDITOR, {"new": "New"}),
    "worksheets/#/grid/news/": READ,
    "worksheets/#/grid/preferences/": Route(VIEWER),
    "worksheets/#/grid/texts/": Route(query="column=cause"),
    "worksheets/#/history/": READ,
    "worksheets/#/imported/": READ,
    "worksheets/#/methods/": Route(EDITOR, {"seed": 12345}),
    "worksheets/#/methods/preview/": READ,
    "worksheets/#/plan/": READ,
    "worksheets/#/ranking/": READ,
    "worksheets/#/report/": Route(VIEWER, {"type": "pdf"}),
    "worksheets/#/restore/": Route(EDITOR, of="deleted_worksheet"),
    "worksheets/#/revisions/": EDIT,
    "worksheets/#/rounds/new/": Route(
        OWNER, NAME | {"chosen": 0, "expert-name": "New"}, read=OWNER, of="spare_worksheet"
    ),
    "worksheets/#/scale/": Route(EDITOR, {"choice": "rating_scale:{scale}"}, of="spare_worksheet"),
    "failure-modes/#/": Route(EDITOR, {"part": "comments", "text": "New"}),
    "failure-modes/#/explanation/": READ,
    "failure-modes/#/history/": Route(EDITOR, {"value": "{change} cause"}),
    "failure-modes/#/new-action/": Route(EDITOR, {"description": "New"}),
    "actions/#/": Route(EDITOR, {"description": "New"}),
    "actions/#/delete/": EDIT,
    "actions/#/done/": EDIT,
    "comments/#/delete/": OWN,
    "experts/#/": Route(EDITOR, NAME),
    "experts/#/remove/": EDIT,
    "rounds/#/": Route(OWNER, NAME),
    "rounds/#/cancel/": OWN,
    "rounds/#/close/": OWN,
    "rounds/#/results/": READ,
    "seats/#/": Route(read=OWNER),
    "seats/#/change/": Route(OWNER, {"weight": 3}),
    "seats/#/entries/": Route(OWNER, {"entries": {"{row}-detection": BOXES}}),
    "seats/#/finish/": OWN,
    "scales/#/": Route(EDITOR, NAME),
    "scales/#/delete/": EDIT,
    "studies/#/": READ,
    "studies/#/comparison/": Route(query="run={job}&run={waiting_job}"),
    "studies/#/delete/": EDIT,
    "studies/#/details/": Route(EDITOR, NAME | {"rename": ""}),
    "studies/#/document/": READ,
    "studies/#/draft/": Route(EDITOR, {"document": {"kind": "cbm"}, "version": 1}),
    "studies/#/links/": Route(EDITOR, {"target": "{spare_row}"}),
    "studies/#/preview/": Route(send={"document": RULES, "question": {"about": "checks"}}, of="rules"),
    "studies/#/restore/": Route(EDITOR, of="deleted_study"),
    "studies/#/results/": READ,
    "studies/#/run/": EDIT,
    "studies/#/runs/": READ,
    "study-links/#/remove/": EDIT,
    "jobs/#/": READ,
    "jobs/#/cancel/": Route(EDITOR, of="waiting_job"),
    "jobs/#/progress/": READ,
    "reports/#/": READ,
    "uploads/#/": Route(OWNER, {"discard": ""}, read=OWNER, refusal=302),
    "import-jobs/#/": READ,
    "imports/#/undo/": EDIT,
    "change-sets/#/": EDIT,
    "revisions/#/": OWN,
}

ROUTES = {f"api/v1/{path}": route for path, route in API.items()} | PAGES
