import socket
from urllib.parse import urlsplit

import pytest
from django.conf import settings

from fmea_site.commands.serve import _allow_hosts, _public_url
from tests.support import fmea


def test_the_first_account_link_is_printed_until_an_account_exists(start_server):
    server = start_server(from_nothing=True)
    assert server.setup_link.startswith(server.url)
    assert server.request("GET", urlsplit(server.setup_link).path).status == 200
    server.add_user("first")
    assert server.stop() == 0
    assert server.start().setup_link is None


def test_a_taken_port_gets_one_sentence():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = fmea("--port", port)
    assert result.stderr == f"Port {port} is taken: stop the program that uses it, or choose another with --port.\n"
    assert result.returncode == 1


def test_an_unwritable_data_folder_gets_one_sentence(tmp_path):
    (tmp_path / "file").touch()
    result = fmea("serve", "--port", "0", environment={"FMEA_DATA_DIR": tmp_path / "file/data"})
    assert "set FMEA_DATA_DIR" in result.stderr
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)


def test_a_port_out_of_range_is_refused():
    assert "0 to 65535" in fmea("serve", "--port", "70000").stderr


@pytest.mark.parametrize(("named", "allowed"), [("", ["127.0.0.1", "*"]), ("fmea.example.org", ["127.0.0.1"])])
def test_listening_on_every_address_accepts_any_host_name_unless_some_are_named(named, allowed, monkeypatch):
    monkeypatch.setenv("FMEA_ALLOWED_HOSTS", named)
    monkeypatch.setattr(settings, "ALLOWED_HOSTS", ["127.0.0.1"])
    with socket.socket() as unbound:  # Its address reads 0.0.0.0, and nothing listens.
        _allow_hosts(unbound)
        assert _public_url(unbound) == "http://127.0.0.1:0"
    assert allowed == settings.ALLOWED_HOSTS


def test_a_server_on_loopback_refuses_other_host_names(shared_server):
    assert shared_server.request("GET", "/healthz", headers={"Host": "fmea.example.org"}).status == 400


@pytest.mark.parametrize("name", ["plotly/plotly.min.js", "vendor/slickgrid/slickgrid.js"])
def test_scripts_are_served_and_revalidated(shared_server, name):
    reply = shared_server.request("GET", f"/static/{name}")
    assert reply.headers.get_content_type() == "text/javascript"
    assert "max-age=0" in reply.headers["Cache-Control"]
    assert (
        shared_server.request("GET", f"/static/{name}", headers={"If-None-Match": reply.headers["ETag"]}).status == 304
    )


def test_a_body_past_the_limit_is_refused_before_it_is_sent(shared_server):
    headers = {"Content-Length": str(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)}
    assert shared_server.request("POST", "/api/v1/projects/", headers=headers).status == 413


def test_behind_a_proxy_pages_need_https_and_cookies_are_secure(start_server):
    server = start_server(FMEA_HTTPS="true", FMEA_ALLOWED_HOSTS="fmea.example.org")
    path, host = server.setup_link.removeprefix("https://fmea.example.org"), {"Host": "fmea.example.org"}
    assert server.request("GET", path, headers=host).headers["Location"] == server.setup_link
    reply = server.request("GET", path, headers=host | {"X-Forwarded-Proto": "https"})
    assert "Secure" in reply.headers["Set-Cookie"]
    assert "default-src 'self'" in reply.headers["Content-Security-Policy"]
    assert server.request("GET", "/healthz").status == 200
