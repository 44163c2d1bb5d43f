from typing import get_args

from drf_spectacular.utils import extend_schema
from pydantic import create_model
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from analysis.documents import InvalidInput, decode_json, parse
from worksheets.access.requests import person
from worksheets.api.errors import Error
from worksheets.api.parsing import check_form
from worksheets.api.resources import representation
from worksheets.api.schema import stored_schema
from worksheets.importing.comparing import OnConflict
from worksheets.importing.orders import Findings, Order
from worksheets.importing.reading.capped import read_capped
from worksheets.importing.uploads import carry_out, find_import, is_large, queue_import, received, undo_import
from worksheets.jobs.api import JobDetail, job_reply
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet


class UploadSerializer(serializers.Serializer[None]):
    project = serializers.IntegerField()
    file = serializers.FileField(allow_empty_file=True)
    name = serializers.CharField(default="", allow_blank=True, help_text="The file's name if left out.")
    choices = serializers.CharField(default="{}", help_text='JSON that overrides guesses: `{"sheet": "FMEA"}`.')
    dry_run = serializers.BooleanField(default=False, help_text="Only say what would be imported.")
    worksheet = serializers.IntegerField(required=False, help_text="Update this worksheet from its edited export.")
    conflicts = serializers.ChoiceField(
        get_args(OnConflict),
        default="refuse",
        help_text="Where the worksheet has changed too: `keep` its value, or `replace` it by the file's.",
    )
    delete_missing = serializers.BooleanField(default=False, help_text="Delete exported rows that the file lacks.")
    expected = serializers.CharField(default="", allow_blank=True, help_text="The `update.token` of a dry run.")


Imported = create_model("Imported", __base__=Findings, worksheet=stored_schema(Worksheet))


class ImportView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={200: Findings, 201: Imported, 202: JobDetail, "4XX": Error})
    def post(self, request: Request) -> Response:
        """Makes or updates a worksheet from a spreadsheet, whole or not at all. A large file gives a job."""
        upload = UploadSerializer(data=request.data)
        check_form(request.data, upload.fields)
        upload.is_valid(raise_exception=True)
        sent = dict(upload.validated_data)
        file = received(person(request), Project.find(person(request), sent.pop("project")), sent.pop("file"))
        try:
            sent["choices"] = decode_json(sent["choices"].encode())
        except InvalidInput as error:
            raise error.within("choices") from None
        order = parse(Order, sent)
        if is_large(file):
            return job_reply(queue_import(file, order).pk, 202)
        findings = carry_out(file, order, read_capped(bytes(file.content), order.choices))
        reply = findings.model_dump(mode="json")
        if findings.worksheet_id is None:
            return Response(reply)
        return Response(reply | {"worksheet": representation(Worksheet.objects.get(pk=findings.worksheet_id))}, 201)


class UndoImportView(APIView):
    @extend_schema(request=None, responses={204: None, "4XX": Error})
    def post(self, request: Request, change_set: int) -> Response:
        """Undoes an import, unless a later edit would be lost."""
        undo_import(person(request), find_import(person(request), change_set))
        return Response(status=204)
