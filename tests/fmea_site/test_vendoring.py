import json
import subprocess

from fmea_site import vendoring
from fmea_site.paths import ROOT


def test_the_lock_file_has_checksums_and_no_download_addresses():
    packages = [
        entry for name, entry in json.loads((ROOT / "package-lock.json").read_text())["packages"].items() if name
    ]
    assert packages
    assert all("integrity" in entry and "resolved" not in entry for entry in packages)


def test_npm_is_not_run_again_for_the_same_lock_file(monkeypatch):
    vendoring.ensure_vendored()
    calls = []
    monkeypatch.setattr(subprocess, "run", lambda *arguments, **_: calls.append(arguments))
    vendoring.ensure_vendored()
    assert calls == []


def test_a_changed_lock_file_makes_the_copies_stale(monkeypatch, tmp_path):
    vendoring.ensure_vendored()
    (tmp_path / "package-lock.json").write_text("{}")
    monkeypatch.setattr(vendoring, "ROOT", tmp_path)
    assert not vendoring._is_current()
