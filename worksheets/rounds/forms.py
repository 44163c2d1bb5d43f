from collections.abc import Mapping
from typing import Any

from django import forms

from analysis.documents import InvalidInput, Problem, invalid
from worksheets.experts.entries import AgreedEntry
from worksheets.history.editing import Edit
from worksheets.pages import ServiceForm, TextArea, name_field
from worksheets.rounds.judging import SCALE_TITLES
from worksheets.rounds.models import Round, Seat
from worksheets.scales.plans import rescaled_since
from worksheets.sheets.models import Worksheet
from worksheets.typed_numbers import number_text, typed_number

SPARE_LINES = 3
NO_ACCOUNT = "No account: I enter their ratings"


def usernames(worksheet: Worksheet) -> list[str]:
    return sorted(worksheet.project.memberships.values_list("user__username", flat=True), key=str.lower)


class RoundForm(ServiceForm):
    """`lines` offer the panel, the project's other members and a few blanks."""

    name = name_field("Name of the round")
    blind = forms.BooleanField(
        initial=True,
        required=False,
        help_text="Nobody, you included, sees another’s ratings until the round closes. Untick it for an open round.",
    )
    judgement_scale = forms.ChoiceField(label="Words for comparing the factors", choices=list(SCALE_TITLES.items()))
    instructions = TextArea(help_text="Shown above each expert’s rows.")

    def __init__(self, data: Any, worksheet: Worksheet) -> None:
        super().__init__(data, initial={"name": f"Round {Round.objects.filter(worksheet=worksheet).count() + 1}"})
        self.worksheet, self.accounts = worksheet, usernames(worksheet)
        self.lines = self._offered() if data is None else self._posted(data)

    def _offered(self) -> list[dict[str, Any]]:
        earlier = Seat.objects.filter(round__worksheet=self.worksheet, by_proxy=False)
        known = {name: name for name in self.accounts} | dict(earlier.values_list("name", "holder__username"))
        lines = [
            {"chosen": True, "name": each.name, "account": known.get(each.name, ""), "weight": number_text(each.weight)}
            for each in self.worksheet.experts.all()
        ]
        placed = {line["account"] for line in lines}
        lines += [{"name": name, "account": name, "weight": "1"} for name in self.accounts if name not in placed]
        return lines + [{"chosen": True, "weight": "1"}] * SPARE_LINES

    @staticmethod
    def _posted(data: Any) -> list[dict[str, Any]]:
        chosen = set(data.getlist("chosen"))
        columns = zip(*(data.getlist(f"expert-{part}") for part in ("name", "account", "weight")), strict=False)
        return [
            {"chosen": str(index) in chosen, "name": name.strip(), "account": account, "weight": weight}
            for index, (name, account, weight) in enumerate(columns)
        ]

    def values(self) -> dict[str, Any]:
        if not (experts := [seat_values(line) for line in self._taking_part()]):
            raise invalid("Tick at least one expert, or type a name.")
        return self.cleaned_data | {"worksheet": self.worksheet.pk, "experts": experts}

    def _taking_part(self) -> list[dict[str, Any]]:
        return [line for line in self.lines if line["chosen"] and (line["name"] or line["account"])]

    def in_words(self, error: InvalidInput) -> InvalidInput:
        """Names the expert where a problem gives their index."""

        def reworded(problem: Problem) -> Problem:
            match problem.place:
                case ("experts", int(index), *parts):
                    line = self._taking_part()[index]
                    where = ", ".join(map(str, [line["name"] or line["account"], *parts]))
                    return Problem((), f"{where}: {problem.message}")
            return problem

        return InvalidInput(map(reworded, error.problems))


def seat_values(typed: Mapping[str, Any]) -> dict[str, Any]:
    weight = typed_number(typed["weight"])
    return {"name": typed["name"] or None, "account": typed["account"] or None, "weight": weight}


class SeatForm(ServiceForm):
    account = forms.ChoiceField(required=False)
    name = name_field(required=False)
    weight = forms.CharField(initial="1", max_length=30, widget=forms.TextInput({"inputmode": "decimal"}))

    def __init__(self, data: Any, worksheet: Worksheet) -> None:
        super().__init__(data)
        accounts = [("", NO_ACCOUNT), *((name, name) for name in usernames(worksheet))]
        self.fields["account"] = forms.ChoiceField(required=False, choices=accounts)


class Agreements:
    """The agreed ratings of several rows, saved together or not at all."""

    def __init__(self, worksheet: Worksheet, numbers: Mapping[int, int], data: Mapping[str, str] | None = None) -> None:
        settings, self.errors = worksheet.ranking_settings(), []
        self.rows = worksheet.failure_modes.in_bulk(numbers)
        self.entries = {
            key: [AgreedEntry(row, factor, data, numbers[key]) for factor in settings.factors]
            for key, row in self.rows.items()
        }
        seen = (data or {}).get("change", "")
        if seen.isdecimal() and len(seen) < 18 and rescaled_since(worksheet, int(seen)):
            self.errors.append(f"The scale has changed to {settings.scale.title}. Check your entries, and save again.")
        placed = {f"{entry.prefix}-rating" for line in self.entries.values() for entry in line}
        for name, text in (data or {}).items():
            if name.endswith("-rating") and name not in placed and text != (data or {}).get(f"{name[:-7]}-seen"):
                self.errors.append(f"The rating {text} cannot be kept: its row or factor has been removed.")

    def save(self, edit: Edit) -> bool:
        """False if anything was refused. The caller must then undo the edit."""
        for line in self.entries.values():
            for entry in line:
                entry.save(edit)
                self.errors += entry.errors
        return not self.errors
