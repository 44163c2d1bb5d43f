"""What protects a browser's session, on a real server where a proxy or a mail server takes part."""

import re
import socketserver
from email import message_from_bytes, policy
from http.cookies import SimpleCookie
from queue import Queue
from threading import Thread
from urllib.parse import urlencode

import pytest

from fmea_site import access_settings
from fmea_site.errors import StartupError
from tests.support.server import PASSWORD

SITE = "https://fmea.example.org"
MAIL = {"FMEA_MAIL_FROM": "fmea@example.org", "FMEA_PUBLIC_URL": SITE}


class Inbox(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 Ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 Go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.messages.put(message_from_bytes(text, policy=policy.default))
            self.wfile.write(b"250 Done\r\n")


@pytest.fixture
def inbox():
    with socketserver.TCPServer(("127.0.0.1", 0), Inbox) as server:
        server.messages = Queue()
        Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


class Visitor:
    """A browser, as the proxy passes it on."""

    def __init__(self, server, address):
        self.server, self.cookies = server, SimpleCookie()
        self.headers = {"Host": "fmea.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": address}

    def ask(self, method, path, body=None, **headers):
        headers["Cookie"] = "; ".join(f"{name}={each.value}" for name, each in self.cookies.items())
        reply = self.server.request(method, path, body, self.headers | headers)
        for cookie in reply.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return reply

    def submit(self, path, origin=SITE, **form):
        self.ask("GET", path)
        body = urlencode(form | {"csrfmiddlewaretoken": self.cookies["csrftoken"].value})
        return self.ask("POST", path, body, Origin=origin, **{"Content-Type": "application/x-www-form-urlencoded"})


def test_behind_a_proxy_from_the_command_line_to_a_mailed_invitation_and_a_lock_out(start_server, inbox):
    mail = MAIL | {"FMEA_MAIL_URL": f"smtp://127.0.0.1:{inbox.server_address[1]}"}
    server = start_server(FMEA_HTTPS="true", FMEA_ALLOWED_HOSTS="fmea.example.org", **mail)
    token, chosen = server.add_user("admin"), {"password": PASSWORD, "repeated": PASSWORD}
    link = server.run("resetlink", "admin", "--administrator").stdout.strip().removeprefix(SITE)
    admin = Visitor(server, "192.0.2.1")
    assert admin.submit(link, origin="https://elsewhere.example.org", **chosen).status == 403
    assert admin.submit(link, **chosen).status == 302
    session = admin.cookies["sessionid"]
    assert (session["secure"], session["httponly"], session["samesite"]) == (True, True, "Lax")
    assert admin.cookies["csrftoken"]["secure"]
    assert "max-age" in admin.ask("GET", "/").headers["Strict-Transport-Security"]
    assert admin.ask("GET", "/", Host="elsewhere.example.org").status == 400
    for name in "AB":
        admin.submit("/", name=name)
    listed = admin.ask("GET", "/api/v1/projects/?page_size=1", Authorization=f"Bearer {token}")
    assert listed.json()["next"].startswith(f"{SITE}/api/v1/projects/")

    admin.submit("/people/", name="new", email="new@example.org")
    message = inbox.messages.get(timeout=10)
    assert (message["To"], message["From"]) == ("new@example.org", "fmea@example.org")
    invitation = re.search(rf"{SITE}(/\S+)", message.get_content())[1]
    assert Visitor(server, "192.0.2.2").submit(invitation, **chosen).status == 302

    # Only the last address is the proxy's word. What stands before it is the visitor's own.
    for attempt in range(5):
        Visitor(server, f"198.51.100.{attempt}, 192.0.2.2").submit("/sign-in/", username="new", password="wrong")
    for address, status in (("192.0.2.2", 429), ("192.0.2.3", 302)):
        assert Visitor(server, address).submit("/sign-in/", username="new", password=PASSWORD).status == status
    assert link not in server.log


@pytest.mark.parametrize("path", ["/sign-in/", "/nowhere/", "/api/v1/docs/"])
def test_the_policy_allows_no_inline_script_no_other_host_and_no_frame(client, db, path):
    sent = client.get(path)["Content-Security-Policy"]
    assert {"default-src 'self'", "script-src 'self'", "frame-ancestors 'none'"} <= {*sent.split("; ")}
    assert not re.search(r"unsafe|\*|http", sent)


def test_signing_in_leads_to_no_other_site(client, owner):
    owner.user.set_password(PASSWORD)
    owner.user.save()
    form = {"username": "owner", "password": PASSWORD, "next": "https://elsewhere.example.org/"}
    assert client.post("/sign-in/", form).url == "/"


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("FMEA_MAIL_URL", "imap://me:hush@localhost"),
        ("FMEA_MAIL_URL", "smtp://me:hush@localhost:port"),
        ("FMEA_MAIL_FROM", ""),
        ("FMEA_PUBLIC_URL", ""),
        ("FMEA_PUBLIC_URL", "fmea.example.org"),
    ],
)
def test_a_bad_mail_setting_stops_start_up_and_shows_no_password(monkeypatch, variable, value):
    for name, text in (MAIL | {"FMEA_MAIL_URL": "smtps://localhost", variable: value}).items():
        monkeypatch.setenv(name, text)
    with pytest.raises(StartupError, match=variable) as refusal:
        access_settings.mail()
    assert "hush" not in str(refusal.value)
