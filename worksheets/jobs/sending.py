"""Which chunk goes to the broker next.

One chunk is sent whenever a worker is free, never a whole job. So the broker's queue stays short, and accounts take
turns however many chunks each has waiting.
"""

import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Now

from worksheets.jobs.models import Chunk, Job

TASK = "fmea.run_chunk"
# A message that nobody has acted on by then is taken for lost. Sending twice is harmless: only one claim succeeds.
RESEND_AFTER = timedelta(seconds=3)
UNUSABLE = "The broker cannot be used, so jobs wait: %s"
logger = logging.getLogger(__name__)


def send_next() -> bool | None:
    """Whether the broker took the message, or None if there was nothing to send."""
    from kombu.exceptions import OperationalError

    from fmea_site.celery import app

    if (chunk_id := take_turn()) is None:
        return None
    try:
        app.send_task(TASK, args=[chunk_id], retry=False)
    except OperationalError as error:
        logger.warning(UNUSABLE, error)
        return False
    return True


def broker_answers() -> bool:
    """It is asked to write, since a full or read-only Redis answers a ping."""
    if not settings.REDIS_URL:
        return True
    from kombu.exceptions import OperationalError

    from fmea_site.celery import app

    with app.connection_for_write() as broker:
        try:
            return bool(broker.default_channel.client.set("fmea.probe", "", ex=1))
        except (OperationalError, *broker.connection_errors, *broker.channel_errors) as error:
            logger.warning(UNUSABLE, error)
            return False


def take_turn() -> int | None:
    """Marks as sent, and returns, a chunk of the account and then the job that has waited longest."""
    while (job_id := _next_job()) is not None:
        first = _unsent().filter(job=job_id).order_by("index").values_list("id", flat=True).first()
        if first is not None and _unsent().filter(pk=first).update(sent_at=Now()):
            Job.objects.filter(pk=job_id).update(served_at=Now())
            return first
    return None


def _next_job() -> int | None:
    active = Job.objects.filter(status__in=Job.ACTIVE).annotate(waits=Exists(_unsent().filter(job=OuterRef("pk"))))
    jobs = list(active.order_by("served_at", "id").values_list("id", "user", "served_at", "waits"))
    account_served: dict[int, datetime] = {user: served_at for _, user, served_at, _ in jobs}
    waiting = [(account_served[user], served_at, key) for key, user, served_at, waits in jobs if waits]
    return min(waiting)[-1] if waiting else None


def _unsent() -> QuerySet[Chunk]:
    return Chunk.objects.filter(Q(sent_at=None) | Q(sent_at__lt=Now() - RESEND_AFTER), status=Chunk.Status.QUEUED)
