"""What the pages share: their context, and forms that hand their values to a service."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest

from analysis.documents import MAX_NAME_LENGTH, InvalidInput, Problem
from worksheets.access.requests import person
from worksheets.errors import Stale
from worksheets.projects.models import Project, Role
from worksheets.sheets.models import Worksheet


def project_context(request: HttpRequest, project: Project) -> dict[str, Any]:
    role = project.role_of(person(request)) or Role.VIEWER
    return {"project": project, "role": role, "can_edit": role.includes(Role.EDITOR), "is_owner": role == Role.OWNER}


def worksheet_context(request: HttpRequest, worksheet: Worksheet) -> dict[str, Any]:
    return project_context(request, worksheet.project) | {"worksheet": worksheet}


def posted(request: HttpRequest, button: str | None = None) -> Any:
    """The data to bind a form to: None unless it was sent, by `button` where a page has several forms."""
    return request.POST if request.method == "POST" and (button is None or button in request.POST) else None


def name_field(label: str = "Name", **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=MAX_NAME_LENGTH, **options)


class TextArea(forms.CharField):
    def __init__(self, rows: int = 3, **options: Any) -> None:
        super().__init__(required=False, widget=forms.Textarea({"rows": rows}), **options)

    def to_python(self, value: Any) -> str:
        # Browsers send every line break as CR LF, which would make untouched text look edited.
        return (super().to_python(value) or "").replace("\r\n", "\n")


class ServiceForm(forms.Form):
    """Turns text into values. The service decides whether they are allowed."""

    @contextmanager
    def showing_refusals(self) -> Iterator[None]:
        """Enter this outside the edit, so that a refusal undoes the edit before it is shown beside its field."""
        try:
            yield
        except InvalidInput as error:
            for problem in error.problems:
                field = self.field_at(problem)
                self.add_error(field, problem.message if field else self.worded(problem))
        except Stale:
            # With no version the next save goes through: the user has now been told.
            self.data = {**dict(self.data.items()), self.add_prefix("version"): ""}
            self.add_error(
                None,
                "Nothing was saved, because someone else changed this after you opened the page. Your entries are "
                "still below. Open the page in a new tab to see theirs, or save again to replace them.",
            )

    def worded(self, problem: Problem) -> str:
        """A refusal that belongs to no field."""
        return str(problem)

    def field_at(self, problem: Problem) -> str | None:
        return next((step for step in reversed(problem.place) if isinstance(step, str) and step in self.fields), None)


class VersionedForm(ServiceForm):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a lone button, which has no field to show a refusal beside."""
    try:
        yield
    except InvalidInput as error:
        messages.error(request, str(error))
