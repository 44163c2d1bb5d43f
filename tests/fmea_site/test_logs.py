import logging
import secrets

import pytest

from fmea_site.logs import Formatter


@pytest.fixture
def log(caplog):
    caplog.handler.setFormatter(Formatter())
    caplog.set_level(logging.INFO, "fmea.requests")
    return caplog


def test_a_request_is_logged_under_the_id_that_its_reply_carries(client, db, log):
    made = client.get("/sign-in/?next=/private/")["X-Request-ID"]
    assert f"[{made}] fmea.requests: GET /sign-in/ 200" in log.text
    assert "private" not in log.text
    assert client.get("/sign-in/", headers={"X-Request-ID": "proxy-17"})["X-Request-ID"] == "proxy-17"
    assert len(client.get("/sign-in/", headers={"X-Request-ID": "a] b"})["X-Request-ID"]) == len(made)


def test_a_one_time_link_stays_out_of_the_log_even_when_its_request_is_refused(client, db, log):
    key = secrets.token_hex(16)
    client.handler.enforce_csrf_checks = True
    assert client.post(f"/setup/{key}/").status_code == 403
    assert "django.security.csrf" in log.text
    assert "/setup/[hidden]/" in log.text
    assert key not in log.text
    assert "[-]" not in log.text


@pytest.mark.parametrize(
    ("template", "secret"),
    [
        ("Bearer {}", "fmea_" + "aB3-" * 11),
        ("redis://:{}@broker:6379/0", "p@ss"),
        ("GET /sign-in/?next=%2Flink%2F{}%2F", "abc"),
        ("/link/{}/", "Zx_9-" * 8),
    ],
)
def test_secrets_are_hidden_in_tracebacks_too(log, template, secret):
    logging.getLogger("any").error("Failed", exc_info=ValueError(template.format(secret)))
    assert "[hidden]" in log.text
    assert secret not in log.text
