"""Times the history, revisions and project file of one large worksheet: `python -m benchmarks.history [ROWS]`."""

import io
import os
import random
import sys
import tempfile

import django

from benchmarks.importing import timed


def measure(count: int) -> None:
    django.setup()
    from django.core.management import call_command
    from django.test import Client

    from worksheets.access.accounts import create_account
    from worksheets.history.editing import editing
    from worksheets.history.services import restore_rows
    from worksheets.projects.services import create_projects
    from worksheets.revisions.services import Freezing, compare_sides, freeze
    from worksheets.rows.services import create_rows, delete_rows
    from worksheets.sheets.services import create_worksheets
    from worksheets.transfer.project_file import read_project, write_project

    call_command("migrate", verbosity=0, stdout=io.StringIO())
    user, chance = create_account(name="benchmark", password=None), random.Random(1)
    project = create_projects(user, [{"name": "Plant"}])[0]
    with editing(user, project.pk) as edit:
        sheet = create_worksheets(edit, [{"project": project.pk, "name": "Large"}])[0]
        items = [
            {"worksheet": sheet.pk, "failure_mode": f"Leaks at joint {row}", "cause": f"Worn seal {row}"}
            | {factor: chance.randint(1, 10) for factor in ("severity", "occurrence", "detection")}
            for row in range(count)
        ]
        rows = create_rows(edit, items)
    ids = [row.pk for row in rows]
    with timed("Freeze"), editing(user, project.pk) as edit:
        freeze(edit, sheet, Freezing())
    with timed("Compare"):
        compare_sides(user, sheet, {"from": "1"})
    with timed("Write the project file"):
        content = write_project(project.pk)
    with editing(user, project.pk) as edit:
        delete_rows(edit, rows[1:])
    client, history = Client(HTTP_HOST="127.0.0.1"), f"/worksheets/{sheet.pk}/history/"
    client.force_login(user)
    client.get("/")
    for name, url in {
        "History page": history,
        "Filtered by column": f"{history}?field=severity",
        "Filtered by kind": f"{history}?kind=action",
        "One change set": f"/change-sets/{project.change_sets.latest('number').pk}/",
        "A row's history": f"/failure-modes/{ids[0]}/history/",
        "Deleted rows": f"/worksheets/{sheet.pk}/deleted-rows/",
    }.items():
        with timed(name):
            assert client.get(url).status_code == 200
    with timed("Bring back one row"):
        restore_rows(user, sheet.pk, ids[-1:])
    with timed("Bring back the rest"):
        restore_rows(user, sheet.pk, ids[1:-1])
    with timed("Read the project file"):
        read_project(user, content)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(FMEA_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="fmea_site.settings")
        measure(int(sys.argv[1]) if sys.argv[1:] else 50_000)
