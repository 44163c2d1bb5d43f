"""A large report as the work of a job. A few parts of a PDF are a chunk, so workers share it and progress shows."""

import math
from base64 import b64decode, b64encode
from collections.abc import Iterable
from itertools import chain
from typing import Any

from django.urls import reverse

from analysis.documents import invalid
from analysis.study import Checkpoint, Plan
from worksheets.jobs.files import StoredFile
from worksheets.jobs.models import Job
from worksheets.jobs.work import Outcome
from worksheets.reports.exporting import Order
from worksheets.reports.formats import FORMATS
from worksheets.reports.pdf.render import TypesettingFailed, join, lay_out, typeset_parts

PARTS_PER_CHUNK = 4


class ReportWork:
    def __init__(self, job: Job) -> None:
        self.job, self.order = job, Order.of_job(job)

    def prepare(self, checkpoint: Checkpoint) -> Plan:
        """The worksheet is read here, once, so that an edit meanwhile cannot reach only some of the pages."""
        if self.order.options.type != "pdf":
            return Plan()
        document = self.order.document()
        checkpoint()
        layout = lay_out(document)
        return Plan(layout, math.ceil(len(layout["parts"]) / PARTS_PER_CHUNK))

    def run_chunk(self, shared: Any, index: int, checkpoint: Checkpoint) -> list[str]:
        which = slice(index * PARTS_PER_CHUNK, (index + 1) * PARTS_PER_CHUNK)
        try:
            return [b64encode(part).decode() for part in typeset_parts(shared, which)]
        except TypesettingFailed as error:
            raise invalid(str(error)) from error

    def finish(self, shared: Any, parts: Iterable[Any], checkpoint: Checkpoint) -> Outcome:
        order, file_type = self.order, self.order.options.type
        content = join(shared, map(b64decode, chain.from_iterable(parts))) if file_type == "pdf" else order.content()
        checkpoint()
        self.job.files.all().delete()  # Of an attempt that died just after storing it.
        StoredFile.objects.create(
            project=order.project,
            user=order.user,
            job=self.job,
            name=f"{order.name}.{file_type}",
            content_type=FORMATS[file_type].content_type,
            content=content,
        )
        return Outcome({"download": reverse("api:job-export", args=[self.job.pk]), "bytes": len(content)}, {})
