"""`fmea backup`, `fmea restore` and the copy before an upgrade, as real processes on both databases."""

import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db.models import JSONField

from tests.support import Server, fmea
from tests.support.reference import reference
from worksheets.backups import archive

TEXT = "Seal\tleaks \\N 'ü' 泵\n\"again\" 100 %s"


def succeed(*arguments, **environment):
    result = fmea(*arguments, environment=environment)
    assert result.returncode == 0, result.stderr
    return result.stderr


def refusal(*arguments, **environment):
    result = fmea(*arguments, environment=environment)
    assert result.returncode == 1
    assert "Traceback" not in result.stderr, result.stderr
    return result.stderr


def load(path):
    with path.open("rb") as file:
        header, tables = archive.read(file)
        return header, {table.name: [dict(zip(table.columns, r, strict=True)) for r in rows] for table, rows in tables}


def meaning(path):
    """PostgreSQL spaces and orders the text of a JSON column in its own way."""
    _, tables = load(path)
    for model in apps.get_models():
        for field in model._meta.fields:
            for row in tables.get(model._meta.db_table, []) if isinstance(field, JSONField) else []:
                row[field.column] = row[field.column] and json.loads(row[field.column])
    return tables


def save(path, header, tables):
    rows = ((at, list(row.values())) for at, table in enumerate(header.tables) for row in tables.get(table.name, []))
    with path.open("wb") as file:
        archive.write(file, header, rows)
    return path


def sql(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def replies(api, plant):
    paths = [f"failure-modes/{plant.row}/", f"worksheets/{plant.sheet}/ranking/", "studies/", f"jobs/{plant.job}/"]
    return [api.get(path) for path in paths]


def add_rows_until(stop, api, sheet):
    while not stop.wait(0.02):
        api.post("failure-modes/", [{"worksheet": sheet, "failure_mode": "Busy"}] * 3)


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    """A stopped SQLite installation, and a backup that was taken while it was being edited."""
    folder = tmp_path_factory.mktemp("plant")
    with Server(folder) as server:
        plant = SimpleNamespace(token=server.add_user("owner"), file=folder / "plant.backup", data=server.data_dir)
        api = server.api(plant.token)
        project = api.post("projects/", {"name": "Plant"})["id"]
        plant.sheet, busy = (api.post("worksheets/", {"project": project, "name": name})["id"] for name in "AB")
        row = {"worksheet": plant.sheet, "failure_mode": TEXT, "severity": 7, "occurrence": 4, "detection": 3}
        plant.row = api.post("failure-modes/", row)["id"]
        plant.job = api.run_study(reference("breaker"))
        upload = "INSERT INTO worksheets_storedfile (project_id, user_id, name, content_type, content)"
        sql(plant.data / "fmea.sqlite3", f"{upload} VALUES ({project}, 1, 'file', '', x'00ff5c0a')")
        with ThreadPoolExecutor() as pool:
            editor = pool.submit(add_rows_until, stop := Event(), api, busy)
            try:
                succeed("backup", plant.file, **server.environment)
            finally:
                stop.set()
        editor.result()
        plant.later_id = api.post("failure-modes/", row | {"worksheet": busy})["id"]
        plant.replies = replies(api, plant)
        plant.while_serving = refusal("restore", plant.file, "--replace", **server.environment)
    return plant


def test_a_backup_taken_under_edits_is_of_one_moment_and_private(plant):
    _, tables = load(plant.file)
    rows = {row["id"] for row in tables["worksheets_failuremode"]}
    assert 1 < len(rows) < plant.later_id
    assert rows == {change["record_id"] for change in tables["worksheets_change"] if change["kind"] == "failure_mode"}
    assert sum(project["last_change"] for project in tables["worksheets_project"]) == len(
        tables["worksheets_changeset"]
    )
    assert plant.file.stat().st_mode & 0o077 == 0


def test_data_goes_to_postgresql_and_back_unchanged_and_no_id_comes_twice(plant, postgres, tmp_path):
    there = {"DATABASE_URL": postgres.new_database(), "FMEA_DATA_DIR": tmp_path / "elsewhere"}
    succeed("restore", plant.file, **there)
    succeed("backup", tmp_path / "returning", **there)
    assert meaning(tmp_path / "returning") == meaning(plant.file)
    new_row = {"worksheet": plant.sheet, "failure_mode": "New"}
    with Server(tmp_path / "postgres", {"DATABASE_URL": there["DATABASE_URL"]}) as server:
        assert replies(server.api(plant.token), plant) == plant.replies
        id_there = server.api(plant.token).post("failure-modes/", new_row)["id"]
        assert id_there > plant.later_id
        assert "in use" in refusal("restore", plant.file, "--replace", **there)
    succeed("restore", plant.file, "--replace", **there)

    shutil.copytree(plant.data, tmp_path / "data")
    succeed("restore", tmp_path / "returning", "--replace", FMEA_DATA_DIR=tmp_path / "data")
    with Server(tmp_path) as server:
        assert replies(server.api(plant.token), plant) == plant.replies
        assert server.api(plant.token).post("failure-modes/", new_row)["id"] > id_there


def test_a_refused_restore_changes_nothing(plant, tmp_path):
    here = {"FMEA_DATA_DIR": shutil.copytree(plant.data, tmp_path / "data")}
    database = tmp_path / "data/fmea.sqlite3"
    before = sql(database, "SELECT * FROM worksheets_failuremode")
    header, tables = load(plant.file)
    later = header.model_copy(update={"migrations": [*header.migrations, ("worksheets", "9999_later")]})
    (tmp_path / "short").write_bytes(plant.file.read_bytes()[:-1])
    orphans = save(tmp_path / "orphans", header, tables | {"worksheets_worksheet": []})

    assert "in use" in plant.while_serving
    assert "--replace" in refusal("restore", plant.file, **here)
    assert "damaged" in refusal("restore", tmp_path / "short", "--replace", **here)
    assert "newer release" in refusal("restore", save(tmp_path / "later", later, tables), "--replace", **here)
    assert "does not fit" in refusal("restore", orphans, "--replace", **here)
    assert "not a backup" in refusal("backup", database, **here)
    assert sql(database, "SELECT * FROM worksheets_failuremode") == before


def test_an_earlier_releases_data_is_copied_before_an_upgrade_and_restored_through_migrations(postgres, tmp_path):
    old, database = {"FMEA_DATA_DIR": tmp_path / "old"}, tmp_path / "old/fmea.sqlite3"
    succeed("migrate", "worksheets", "0001", **old)
    columns = "password, is_superuser, username, first_name, last_name, email, is_staff, is_active, date_joined"
    sql(database, f"INSERT INTO worksheets_user ({columns}) VALUES ('', 0, 'early', '', '', '', 0, 1, '2020-01-01')")
    succeed("backup", tmp_path / "early", **old)

    assert "exists" in refusal("adduser", "early", "--token", **old)
    [copy] = (tmp_path / "old").glob("*before-upgrade*")
    applied = "SELECT name FROM django_migrations WHERE app = 'worksheets'"
    assert sql(copy, applied) == [("0001_initial",)] != sql(database, applied)
    assert sql(copy, "SELECT username FROM worksheets_user") == [("early",)]

    new = {"DATABASE_URL": postgres.new_database()}
    succeed("restore", tmp_path / "early", **new)
    succeed("backup", tmp_path / "upgraded", **new)
    header, tables = load(tmp_path / "upgraded")
    assert {(name,) for app, name in header.migrations if app == "worksheets"} == set(sql(database, applied))
    assert [user["username"] for user in tables["worksheets_user"]] == ["early"]

    sql(database, "INSERT INTO django_migrations (app, name, applied) VALUES ('worksheets', '9999_x', '2040-01-01')")
    assert "newer release" in refusal("worker", **old)
