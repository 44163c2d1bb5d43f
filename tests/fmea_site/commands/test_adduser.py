from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import fmea


def test_only_a_working_token_is_printed(shared_server):
    result = shared_server.run("adduser", "asset-system", "--token")
    (token,) = result.stdout.splitlines()
    assert result.stderr == ""
    assert shared_server.api(token).get("projects/")["count"] == 0


def test_two_first_commands_at_once_both_migrate_and_only_one_gets_the_name(tmp_path):
    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(fmea, "adduser", "twin", "--token", environment={"FMEA_DATA_DIR": tmp_path}) for _ in "ab"]
    created, refused = sorted((run.result() for run in runs), key=lambda result: result.returncode)
    assert (created.returncode, refused.returncode, refused.stdout) == (0, 1, "")
    assert "twin" in refused.stderr
    assert "Traceback" not in refused.stderr


def test_a_person_signs_in_with_the_password_given(shared_server, signed_in_page):
    shared_server.add_person("engineer")
    page = signed_in_page(shared_server, "engineer")
    assert "sessionid" in {cookie["name"] for cookie in page.context.cookies()}


@pytest.mark.parametrize(("password", "cause"), [("", "No password"), ("abc", "too short")])
def test_a_missing_or_weak_password_is_refused(shared_server, password, cause):
    result = shared_server.run("adduser", "careless", stdin=password)
    assert result.returncode == 1
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
