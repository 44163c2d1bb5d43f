from typing import Any

from django import forms
from django.db.models.functions import Lower

from worksheets.access.models import User
from worksheets.pages import ServiceForm, name_field
from worksheets.projects.models import Project

PASSWORD_HELP = "At least 8 characters. Not a common one, and not like the username."


def _username(label: str = "Username", **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=150, **options)


def _new_password(**options: Any) -> forms.CharField:
    return forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}), **options)


class PasswordForm(ServiceForm):
    password = _new_password(max_length=1000, help_text=PASSWORD_HELP)
    repeated = _new_password(label="Password again")

    def clean_repeated(self) -> None:
        if self.cleaned_data["repeated"] != self.cleaned_data.get("password"):
            raise forms.ValidationError("The two passwords differ.")


class FirstAccountForm(PasswordForm):
    name = _username(widget=forms.TextInput({"autocomplete": "username"}))
    field_order = ["name"]


class ForgottenForm(forms.Form):
    name = forms.CharField(label="Username or email address", max_length=254)


class PersonForm(ServiceForm):
    email = forms.EmailField(label="Email address (optional)", max_length=254, required=False)
    is_staff = forms.BooleanField(label="Administrator", required=False, help_text="Manages every account.")


class InvitationForm(PersonForm):
    name = _username()
    field_order = ["name"]


class DeactivationForm(ServiceForm):
    successor = _username("Username of the new owner", required=False)


class TokenForm(ServiceForm):
    name = name_field(help_text="What will use it, such as “asset register”.")
    rights = forms.ChoiceField(choices=[("read", "Read only"), ("write", "Read and write")])
    days = forms.TypedChoiceField(
        label="Expires",
        choices=[(7, "In 7 days"), (30, "In 30 days"), (90, "In 90 days"), (365, "In a year"), ("", "Never")],
        coerce=int,
        empty_value=None,
        required=False,
        initial=365,
    )
    projects = forms.TypedMultipleChoiceField(
        label="Limit it to these projects",
        help_text="With none ticked, it reaches all of your projects, also future ones.",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, user: User, data: Any = None) -> None:
        super().__init__(data)
        self.fields["projects"].template_name = "access/project_choice.html"  # type: ignore[attr-defined]
        self.project_names = dict(Project.visible_to(user).order_by(Lower("name")).values_list("id", "name"))
        self.fields["projects"].choices = list(self.project_names.items())  # type: ignore[attr-defined]

    def values(self) -> dict[str, Any]:
        given = self.cleaned_data
        limits = {"read_only": given["rights"] == "read", "projects": given["projects"] or None}
        return {"name": given["name"], "days": given["days"]} | limits
