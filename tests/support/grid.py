"""A worksheet on a real server, and its grid as a user handles it."""

from playwright.sync_api import expect

from tests.support.server import PASSWORD

ROWS = [
    {"failure_mode": "Seal leaks", "severity": 7, "occurrence": 4, "detection": 3},
    {"failure_mode": "Bearing seizes", "severity": 8, "occurrence": 5, "detection": 4},
    {"failure_mode": "Paint fades"},
]


def create_first_account(page, server, name):
    page.goto(server.setup_link)
    page.fill("[name=name]", name)
    page.fill("[name=password]", PASSWORD)
    page.fill("[name=repeated]", PASSWORD)
    page.get_by_role("button", name="Create account").click()
    expect(page.get_by_role("button", name="Create project")).to_be_visible()


def choose(page, menu, link):
    """Follows a link in one of the menus beside a worksheet's tabs."""
    page.get_by_role("banner").locator("summary", has_text=menu).click()
    page.get_by_role("banner").get_by_role("link", name=link, exact=True).click()


class Grid:
    """Rows count from 1, as they are shown."""

    def __init__(self, page, url, worksheet, project=None):
        self.page, self.url, self.worksheet, self.project = page, url, worksheet, project

    @classmethod
    def create(cls, page, server, rows=ROWS, **values):
        """Opens a new worksheet in a new project of whoever is signed in on `page`."""
        grid = cls(page, server.url, None)
        grid.project = grid.api("POST", "projects/", {"name": "Plant"})["id"]
        grid.worksheet = grid.api("POST", "worksheets/", {"project": grid.project, "name": "Pumps", **values})["id"]
        if rows:
            grid.api("POST", "failure-modes/", [{"worksheet": grid.worksheet, **row} for row in rows])
        return grid.open()

    def open(self):
        self.page.goto(f"{self.url}/worksheets/{self.worksheet}/")
        expect(self.page.locator("#cell-editor")).to_be_focused(timeout=15_000)
        return self

    def share(self, page, name, role):
        """Makes `name` a member, and opens the worksheet on their page."""
        form = {"csrfmiddlewaretoken": self._token(), "name": name, "role": role}
        self.page.request.post(f"{self.url}/projects/{self.project}/members/", form=form)
        return Grid(page, self.url, self.worksheet).open()

    def api(self, method, path, data=None):
        headers = {"X-CSRFToken": self._token()}
        reply = self.page.request.fetch(f"{self.url}/api/v1/{path}", method=method, data=data, headers=headers)
        assert reply.ok, reply.text()
        return reply.json() if reply.body() else None

    def stored(self, field):
        return [row[field] for row in self.api("GET", f"failure-modes/?worksheet={self.worksheet}")["results"]]

    def cell(self, row, column):
        return self.page.locator(f'.slick-row[data-row="{row - 1}"] > [data-column="{column}"]')

    def type(self, row, column, text):
        self.cell(row, column).click()
        self.page.keyboard.type(text)

    def paste(self, row, column, text):
        self.cell(row, column).click()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("Control+v")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def click(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()

    def says(self, status):
        expect(self.page.locator("#save-status")).to_have_text(status, timeout=15_000)

    def _token(self):
        return next(cookie["value"] for cookie in self.page.context.cookies() if cookie["name"] == "csrftoken")
