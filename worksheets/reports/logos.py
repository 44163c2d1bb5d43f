"""A project's logo. It is decoded and drawn anew, so nothing but its pixels is stored or served."""

from worksheets.reports.models import Logo


def logo_of(project_id: int) -> bytes | None:
    content = Logo.objects.filter(project=project_id).values_list("content", flat=True).first()
    return None if content is None else bytes(content)
