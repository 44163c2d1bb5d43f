"""A deleted project, worksheet or study can be restored for a set time, and is then purged."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.formats import date_format

from worksheets.projects.models import Project
from worksheets.records import Recoverable
from worksheets.sheets.models import Worksheet
from worksheets.studies.models import Study

logger = logging.getLogger(__name__)


def restorable_until(record: Recoverable) -> str:
    """From now, for a record that is not yet deleted."""
    moment = (record.deleted_at or timezone.now()) + timedelta(days=settings.KEEP_DELETED_DAYS)
    return date_format(moment, "j M Y, H:i e")


def deletion_notice(record: Recoverable) -> str:
    return f"Deleted {record}. It can be restored from the list below until {restorable_until(record)}."


def purge_deleted() -> None:
    """Each goes whole or not at all. A project's history outlives its worksheets and studies, and goes with it."""
    cutoff = timezone.now() - timedelta(days=settings.KEEP_DELETED_DAYS)
    for model in (Worksheet, Study, Project):
        due = model._default_manager.filter(deleted_at__lt=cutoff)
        for record_id, project_id in list(due.values_list("id", model.project_lookup("pk"))):
            try:
                with transaction.atomic():
                    # Under the writers' lock, and asked again: it may have been restored a moment ago.
                    Project.objects.select_for_update(no_key=True).filter(pk=project_id).first()
                    if record := due.filter(pk=record_id).first():
                        _purge(record)
            except IntegrityError:
                logger.exception("The deleted %s %d could not be purged", model.noun(), record_id)


def _purge(record: Recoverable) -> None:
    if isinstance(record, Project):
        # Django would otherwise list every component and row in one query, to see that they go too.
        record.worksheets.all().delete()
        record.components.update(parent=None)
    record.delete()
