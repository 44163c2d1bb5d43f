"""A study's document, or the result of its run, as a file."""

import json
from typing import Any

from django.http import HttpResponse

from analysis.documents import invalid, quoted
from worksheets.charts.text import shorten
from worksheets.jobs.models import Job
from worksheets.reports.csv_file import csv_table
from worksheets.reports.downloads import download
from worksheets.reports.pdf.blocks import Block, Document, Facts, Paragraph, TitleBlock
from worksheets.reports.pdf.render import render
from worksheets.studies.files import MEDIA_TYPES, write_document
from worksheets.studies.kinds import kind_of, parse_study
from worksheets.studies.models import Study

RUN_FORMATS = {"csv": "text/csv; charset=utf-8", "pdf": "application/pdf", "json": "application/json"}
OUT_OF_DATE = "The study has been changed since this run, so these results may no longer hold for it."


def run_facts(job: Job) -> Facts:
    assert job.finished_at
    facts = [("Run by", job.user.username), ("Finished", f"{job.finished_at:%Y-%m-%d %H:%M} UTC")]
    seed = [] if job.seed is None else [("Seed", str(job.seed))]
    return [*facts, *seed, ("Computed by", f"FMEA Workbench {job.product_version}")]


def run_blocks(job: Any) -> list[Block]:
    """Takes a successful job with `out_of_date`. Results are shown with the input that gave them."""
    notice = [Paragraph(OUT_OF_DATE, "warning")] if job.out_of_date else []
    return [*notice, *kind_of(job.input).blocks(parse_study(job.input), job.result)]


def export_document(study: Study, file_type: str) -> HttpResponse:
    content = write_document(study.document, file_type)
    return download(content, MEDIA_TYPES[file_type], study.name, file_type)


def export_run(job: Job, file_type: str) -> HttpResponse:
    if file_type not in RUN_FORMATS:
        raise invalid(f"{quoted(file_type)} is not allowed: give one of {', '.join(RUN_FORMATS)}.", "type")
    if job.study is None or job.status != Job.Status.SUCCEEDED:
        raise invalid(f"Only a study's successful run has a result to export, and this job is {job.status}.")
    if file_type == "pdf":
        content = _pdf(job, job.study.name)
    elif file_type == "csv":
        content = csv_table(*kind_of(job.input).sheet(parse_study(job.input), job.result))
    else:
        content = json.dumps(job.result, indent=1).encode()
    return download(content, RUN_FORMATS[file_type], f"{job.study.name} run {job.pk}", file_type)


def _pdf(job: Job, name: str) -> bytes:
    title = TitleBlock(kind_of(job.input).title, name, facts=[("Project", job.project.name), *run_facts(job)])
    footer = f"{shorten(job.project.name, 40)}  ·  {shorten(name, 60)}  ·  Run {job.pk}"
    return render(Document(name, job.user.username, job.created_at, footer, [title, *run_blocks(job)]))
