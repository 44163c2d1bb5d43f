"""The Celery application. Import it once Django's settings are loaded."""

import os
import ssl

from celery import Celery
from django.conf import settings

REDIS_OPTIONS = {
    # A sender gives up at once: with Redis down, a request must not hang, and the chunk is sent again later.
    "max_retries": 0,
    "socket_connect_timeout": 2,
    "socket_timeout": 5,
    "socket_keepalive": True,
    # No time-out covers a worker's wait for a message. This finds a dead connection in 7 s, and the default in 51 s.
    "health_check_interval": 3,
    # An acknowledgement that fails to reach Redis would hold the worker's one prefetch slot for ever.
    "ack_emulation": False,
}

# Celery puts its own variables above any setting, and another application on this host may have set them.
for name in [name for name in os.environ if name.startswith("CELERY_")]:
    del os.environ[name]

# Kombu logs a warning unless a host is named, though a broker in memory uses none.
app = Celery("fmea", broker=settings.REDIS_URL or "memory://localhost", fixups=[])
app.conf.update(
    task_default_queue="fmea",
    # The job's row is the record. Late acknowledgement would run a long chunk twice, and a result backend add nothing.
    task_acks_late=False,
    task_ignore_result=True,
    # A message held by a busy worker is one that a free worker cannot have.
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # Otherwise a worker ends when Redis answers with an error, as it does when full or after a failover.
    broker_channel_error_retry=True,
    # Left to itself, kombu accepts any certificate. Options in the URL replace this, and verify by default too.
    broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if settings.REDIS_URL.startswith("rediss:") else False,
    broker_transport_options=REDIS_OPTIONS if settings.REDIS_URL else {"polling_interval": 0.05},
)
