import os
import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from fmea_site import environment
from fmea_site.data_folder import stored_secret_key
from fmea_site.errors import StartupError
from tests.support import fmea


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FMEA_HTTPS", "perhaps"),
        ("FMEA_DEBUG", "2"),
        ("FMEA_ALLOWED_HOSTS", "https://fmea.example.org"),
        ("FMEA_SECRET_KEY", "short"),
        ("FMEA_TRUSTED_PROXY", "the proxy"),
        ("DATABASE_URL", "nonsense"),
        ("REDIS_URL", "redis://127.0.0.1:99999"),
    ],
)
def test_a_bad_setting_stops_start_up_with_one_sentence_that_names_it(name, value):
    result = fmea("serve", "--port", "0", environment={name: value})
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith(name)
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize(
    "url", ["mysql://u:hush@localhost/db", "postgresql://u:hush@localhost:port/db", "postgres://u:hush@h", "sqlite://"]
)
def test_an_unusable_database_url_is_refused_without_showing_its_password(url, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(StartupError) as refusal:
        environment.database()
    assert "hush" not in str(refusal.value)


def test_host_names_are_split_at_commas(monkeypatch):
    monkeypatch.setenv("FMEA_ALLOWED_HOSTS", "FMEA.example.org, .plant.example,[::1]")
    assert environment.allowed_hosts() == ["fmea.example.org", ".plant.example", "[::1]"]


def test_sqlite_connections_use_the_write_ahead_log_and_sync_every_commit(tmp_path):
    query = "from django.db import connection as c; print(c.cursor().execute('PRAGMA synchronous').fetchone()[0])"
    result = fmea("shell", "--no-imports", "-c", query, environment={"FMEA_DATA_DIR": tmp_path})
    assert result.stdout == "2\n"
    with closing(sqlite3.connect(tmp_path / "fmea.sqlite3")) as database:
        assert database.execute("PRAGMA journal_mode").fetchone() == ("wal",)


def test_simultaneous_first_starts_agree_on_one_private_secret_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(stored_secret_key.__wrapped__, [tmp_path / "new"] * 8))
    assert keys == {(tmp_path / "new/secret-key").read_text()}
    assert keys != {stored_secret_key(tmp_path / "other")}
    assert os.name == "nt" or stat.S_IMODE((tmp_path / "new/secret-key").stat().st_mode) == 0o600
