import os
import subprocess

from analysis import __version__
from tests.support import fmea
from tests.support.machine import free_port
from tests.support.server import MANAGE


def test_help_lists_the_commands():
    assert {"serve", "rank", "study", "adduser", "test"} <= set(fmea("--help").stdout.split())


def test_the_version_is_the_products_and_not_djangos():
    assert fmea("--version").stdout == f"FMEA Workbench {__version__}\n"


def test_other_commands_go_to_django():
    assert "changepassword" in fmea("help", "--commands").stdout.split()


def test_a_closed_pipe_ends_the_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*MANAGE, "--help"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_an_unreachable_database_gets_one_sentence():
    result = fmea("migrate", environment={"DATABASE_URL": f"postgresql://fmea:hush@127.0.0.1:{free_port()}/fmea"})
    assert result.stderr.startswith("Cannot use the database")
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "hush" not in result.stderr


def test_a_damaged_database_gets_one_sentence_and_is_left_alone(tmp_path):
    (tmp_path / "fmea.sqlite3").write_text("Not a database. " * 100)
    result = fmea("serve", "--port", "0", environment={"FMEA_DATA_DIR": tmp_path})
    assert result.stderr.startswith("Cannot use the database (file is not a database)")
    assert (tmp_path / "fmea.sqlite3").read_text() == "Not a database. " * 100
