from base64 import b64decode, b64encode
from pathlib import PurePath
from typing import Any

from django import forms

from analysis.documents import MAX_NAME_LENGTH, Problem, invalid
from analysis.study import MAX_DOCUMENT_BYTES, ChoiceNeeded
from worksheets.pages import ServiceForm
from worksheets.studies.files import read_document


class UploadForm(ServiceForm):
    file = forms.FileField(
        label="Study document",
        help_text="JSON, or a fault tree in Open-PSA XML.",
        allow_empty_file=True,
        required=False,
    )
    top = forms.CharField(label="Top gate", required=False, strip=False, widget=forms.HiddenInput)
    # A browser forgets its file, so the page holds one that is waiting for a choice.
    held = forms.CharField(required=False, widget=forms.HiddenInput)

    def document(self) -> dict[str, Any]:
        file = self.cleaned_data["file"]
        content = file.read(MAX_DOCUMENT_BYTES + 1) if file is not None else self._held()
        self.data = {}
        try:
            return read_document(content, self.cleaned_data["top"] or None if file is None else None)
        except ChoiceNeeded as choice:
            self.data = {"held": b64encode(content).decode()}
            self.fields["top"].widget = forms.Select(choices=[(option, option) for option in choice.options])
            raise invalid("The file has several top gates. Choose one, and send the form again.", "choice") from None

    def worded(self, problem: Problem) -> str:
        """By its place in the file, which holds the document alone."""
        return str(problem).removeprefix("document.")

    def field_at(self, problem: Problem) -> str | None:
        return "top" if problem.place == ("choice",) else None

    def file_name(self) -> str:
        file = self.cleaned_data["file"]
        return "Study" if file is None else PurePath(file.name).stem[:MAX_NAME_LENGTH]

    def _held(self) -> bytes:
        try:
            content = b64decode(self.cleaned_data["held"])
        except ValueError:
            content = b""
        if not content:
            raise invalid("Choose a file first.")
        return content
