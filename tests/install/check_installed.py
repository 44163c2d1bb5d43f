"""A wheel and `pip install git+file://…`, each in a new environment outside the checkout.

They take minutes and need the package index, so the file's name keeps them out of a plain test run:
`python3 run.py test tests/install/check_installed.py`. The second installs the last commit.
"""

import io
import os
import re
import subprocess
import sys
import venv
from urllib.parse import urlsplit

import pytest
from pypdf import PdfReader

from fmea_site.paths import ROOT, STATIC_DIR
from tests.support import Server
from tests.support.reference import reference


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", *arguments, "--quiet"], check=True, timeout=1200)


@pytest.fixture(scope="module", params=["wheel", "git"])
def installed(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param) / "with spaces"
    venv.create(folder / "environment", with_pip=True)
    programs = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
        [source] = folder.glob("*.whl")
    pip(programs / "python", "install", "--no-compile", source)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.delenv("PYTHONPATH", raising=False)
        patch.setattr("tests.support.server.MANAGE", [str(programs / "fmea")])
        with Server(folder, {"FMEA_WORKERS": 1}, from_nothing=True) as server:
            server.add_person("engineer")
            yield server


@pytest.fixture(scope="module")
def api(installed):
    return installed.api(installed.add_user("register"))


def test_every_script_stylesheet_and_font_is_served(installed):
    paths = [path for path in STATIC_DIR.rglob("*") if path.is_file()]
    assert {".js", ".css", ".ttf"} <= {path.suffix for path in paths}
    for path in paths:
        reply = installed.request("GET", f"/static/{path.relative_to(STATIC_DIR).as_posix()}")
        assert (reply.status, reply.content == path.read_bytes()) == (200, True), path


def test_each_kind_of_page_that_the_complete_example_leads_to_loads_without_an_error(installed, signed_in_page):
    page = signed_in_page(installed, "engineer")
    page.get_by_role("button", name="Open the complete example").click()
    page.wait_for_url("**/projects/*/")
    waiting, seen = [page.url], set()
    while waiting:
        url = waiting.pop(0)
        path = urlsplit(url).path
        # Each study has an editor of its own. Other pages differ only in their data.
        kind = path if re.fullmatch(r"/studies/\d+/", path) else re.sub(r"\d+|[\w-]+\.md", "N", path)
        if kind in seen or not url.startswith(installed.url):
            continue
        seen.add(kind)
        reply = page.request.get(url)
        assert reply.ok, url
        if reply.headers["content-type"].startswith("text/html"):
            page.goto(url)
            waiting += page.eval_on_selector_all("a[href]", "links => links.map(link => link.href)")
    assert {"/worksheets/N/ranking/", "/manual/docs/methods/N", "/api/vN/docs/"} <= seen


def test_a_fault_tree_is_solved_by_a_job_in_its_child_process(api):
    job = api.await_job(api.run_study(reference("cooling")), seconds=300)
    assert job["status"] == "succeeded", job
    assert job["result"]["probability"] == pytest.approx(reference("cooling.expected")["probability"])


def test_a_pdf_is_made(api):
    project = api.post("projects/", {"name": "Plant"})["id"]
    worksheet = api.post("worksheets/", {"project": project, "name": "Cooling"})["id"]
    api.post("failure-modes/", {"worksheet": worksheet, "failure_mode": "Leak", "severity": 7})
    reply = api.request("GET", f"worksheets/{worksheet}/export/?type=pdf")
    assert reply.status == 200, reply.content
    assert "Leak" in "".join(page.extract_text() for page in PdfReader(io.BytesIO(reply.content)).pages)
