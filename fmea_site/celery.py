"""The Celery application. Import it once Django's settings are loaded."""

from celery import Celery
from django.conf import settings

# Kombu logs a warning unless a host is named, though a broker in memory uses none.
REDIS_OPTIONS = {
    # A sender gives up at once: with Redis down, a request must not hang, and the chunk is sent again later.
    "max_retries": 0,
    "socket_connect_timeout": 2,
    "socket_timeout": 5,
    # An acknowledgement that fails to reach Redis would hold the worker's one prefetch slot for ever.
    "ack_emulation": False,
}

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
    broker_transport_options=REDIS_OPTIONS if settings.REDIS_URL else {"polling_interval": 0.05},
)
