from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify


def download(content: bytes, content_type: str, name: str, extension: str) -> HttpResponse:
    file_name = f"{slugify(name, allow_unicode=True)[:80] or 'report'}.{extension}"
    headers = {"Content-Disposition": content_disposition_header(as_attachment=True, filename=file_name)}
    return HttpResponse(content, content_type, headers=headers)
