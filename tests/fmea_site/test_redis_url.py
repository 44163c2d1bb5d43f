import pytest
from kombu import Connection

from fmea_site.errors import StartupError
from fmea_site.redis_url import checked_redis_url


@pytest.mark.parametrize(
    ("url", "read"),
    [
        ("redis://127.0.0.1", ("127.0.0.1", None, None)),
        ("redis://:a%2Fb%3B@fmea_redis:6380/2", ("fmea_redis", 6380, "a/b;")),
        ("redis://jobs:a@b+c=@[::1]:6379/0", ("::1", 6379, "a@b+c=")),
        ("rediss://localhost/0?ssl_cert_reqs=CERT_REQUIRED&ssl_check_hostname=false", ("localhost", None, None)),
    ],
)
def test_kombu_reads_an_accepted_address_as_it_was_meant(url, read):
    unopened = Connection(checked_redis_url(url))
    assert (unopened.hostname, unopened.port, unopened.password) == read


@pytest.mark.parametrize(
    ("url", "cure"),
    [
        *((f"redis://:hush{sign}1@localhost/0", "percent-encoded") for sign in "/;#?["),
        ("redis://:hush@localhost:65536/0", "HOST:PORT"),
        ("redis://:hush@localhost/first", "NUMBER"),
        ("amqp://:hush@localhost", "redis://"),
        ("redis://:hush@localhost/0?socket_timeout=5", "unknown option"),
        ("rediss://:hush@localhost/0?ssl_cert_reqs=yes", "use required"),
        ("rediss://:hush@localhost/0?ssl_ca_certs=absent.pem", "does not exist"),
    ],
)
def test_an_address_that_would_fail_on_first_use_is_refused_without_showing_its_password(url, cure):
    with pytest.raises(StartupError, match=cure) as refusal:
        checked_redis_url(url)
    assert "hush" not in str(refusal.value)
