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
from worksheets.api.resources import representation
from worksheets.api.schema import stored_schema
from worksheets.importing.reading import Choices
from worksheets.importing.uploads import import_upload
from worksheets.projects.models import Project
from worksheets.sheets.models import Worksheet


class UploadSerializer(serializers.Serializer[None]):
    project = serializers.IntegerField()
    file = serializers.FileField(allow_empty_file=True)
    name = serializers.CharField(default="", allow_blank=True, help_text="The file's name if left out.")
    choices = serializers.CharField(default="{}", help_text='JSON that overrides guesses: `{"sheet": "FMEA"}`.')


Imported = create_model("Imported", worksheet=stored_schema(Worksheet), rows=int, warnings=list[str])


class ImportView(APIView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={201: Imported, "4XX": Error})
    def post(self, request: Request) -> Response:
        """Makes a new worksheet from a spreadsheet, whole or not at all."""
        upload = UploadSerializer(data=request.data)
        upload.is_valid(raise_exception=True)
        sent = upload.validated_data
        project = Project.find(person(request), sent["project"])
        try:
            choices = parse(Choices, decode_json(sent["choices"].encode()))
        except InvalidInput as error:
            raise error.within("choices") from None
        worksheet, reading = import_upload(person(request), project, sent["file"], sent["name"], choices)
        reply = {"worksheet": representation(worksheet), "rows": len(reading.rows), "warnings": reading.warnings}
        return Response(reply, 201)
