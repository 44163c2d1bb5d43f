"""A study on a real server, and its editor as a user handles it."""

import json

from playwright.sync_api import expect

from fmea_site.paths import ROOT
from tests.support.grid import Grid


def breaker(**changes):
    """The shipped example, cut down to run in a moment."""
    document = json.loads((ROOT / "worksheets/examples/breaker.json").read_bytes())
    del document["sensitivity"]
    return document | {"trials": 200} | changes


class Editor:
    def __init__(self, page, url, project=None):
        self.page, self.url, self.project = page, url, project

    @classmethod
    def create(cls, page, server, document=None):
        """Opens an uploaded document, or else a new study, in a new project of whoever is signed in on `page`."""
        project = Grid(page, server.url, None).api("POST", "projects/", {"name": "Plant"})["id"]
        page.goto(f"{server.url}/projects/{project}/studies/")
        if document:
            file = {"name": "study.json", "mimeType": "application/json", "buffer": json.dumps(document).encode()}
            page.get_by_label("Study document").set_input_files(file)
        else:
            page.get_by_label("Study name").fill("Pump")
        page.get_by_role("button", name="Upload" if document else "Create study").click()
        expect(page.locator("#save-status")).to_have_text("Saved", timeout=30_000)
        return cls(page, page.url, project)

    def on(self, page):
        page.goto(self.url)
        return Editor(page, self.url, self.project)

    def step(self, title):
        self.page.get_by_role("navigation", name="Steps").get_by_role("link", name=title).click()
        expect(self.page.get_by_role("heading", name=title, exact=True)).to_be_visible()

    def at(self, *place):
        """The control for a place in the document."""
        return self.page.locator(f"[data-place='{json.dumps(place, separators=(',', ':'))}']")

    def enter(self, label, text):
        self.page.get_by_label(label, exact=True).fill(text)
        self.page.keyboard.press("Tab")

    def click(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()

    def says(self, status):
        expect(self.page.locator("#save-status")).to_have_text(status, timeout=15_000)

    def stored(self):
        self.says("Saved")
        return self.page.request.get(f"{self.url}document/").json()
