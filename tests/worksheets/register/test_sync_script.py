import os
import re
import subprocess
import sys

from fmea_site.paths import ROOT


def test_the_manuals_script_sends_a_register_and_reads_back_what_changed(shared_server, tmp_path):
    script = re.search(r"```python\n(.*?)```", (ROOT / "docs/sync.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    api = shared_server.api(shared_server.add_user("nightly"))
    project = api.post("projects/", {"name": "Plant"})["id"]

    def night(register):
        (tmp_path / "register.csv").write_text(f"External id,Name,Parent\n{register}")
        command = [sys.executable, "-c", script, shared_server.url, str(project), "register.csv"]
        environment = os.environ | {"FMEA_TOKEN": api.token, "no_proxy": "127.0.0.1"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120)
        return (done.stderr if done.returncode else done.stdout).splitlines()

    register = "S,Seal,P\nP,Pump,\n"
    assert night(register) == ["2 created, 0 updated, 0 unchanged"]
    worksheet = api.post("worksheets/", {"project": project, "name": "Pumps"})["id"]
    row = {"external_id": "F", "failure_mode": "Leaks", "component_external_id": "S"}
    api.post(f"failure-modes/upsert/?worksheet={worksheet}", [row | {"severity": 9, "occurrence": 9, "detection": 9}])
    assert night(register)[1].endswith("Seal\tLeaks\t729\timmediate")
    assert night(register) == ["0 created, 0 updated, 2 unchanged"]
    register = register.replace("Seal", "Gland")
    assert night(register)[1].endswith("Gland\tLeaks\t729\timmediate")
    (tmp_path / f"cursor-{project}.txt").write_text("1-1")  # As after a restore.
    assert night(register)[1].endswith("Gland\tLeaks\t729\timmediate")
    api.request("DELETE", f"failure-modes/by-external-id/?worksheet={worksheet}&external_id=F")
    api.request("DELETE", f"worksheets/{worksheet}/")
    assert night(register)[1:] == ["deleted failure_mode F", f"deleted worksheet {worksheet}"]
    assert "Cell C2" in night("S,Seal,Q\n")[0]
