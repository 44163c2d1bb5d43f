"""Exporting, editing and importing through the API."""

import csv
import io
import json

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.worksheets.importing.reading.sheet_files import as_csv


def upload(person, project, content, choices=None, **fields):
    sent = {"project": project, "file": SimpleUploadedFile("a.csv", content), "choices": json.dumps(choices or {})}
    return person.api.post("/api/v1/imports/", sent | fields)


def export(person, worksheet, kind="csv"):
    return person.request("GET", f"worksheets/{worksheet}/export/?type={kind}").content


def edited(content, change):
    """`change` gets the rows as a list of dictionaries."""
    header, *lines = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    rows = [dict(zip(header, line, strict=True)) for line in lines]
    change(rows)
    labels = list(rows[0]) if rows else header
    return as_csv([labels, *([row.get(label, "") for label in labels] for row in rows)])
