from typing import Any, get_args

from django import forms

from analysis.documents import Problem, parse
from analysis.ranking.scale import FACTORS, MAX_RATING, Bias, Factor, Scale
from analysis.ranking.shipped_scales import shipped_scales
from worksheets.pages import ServiceForm, TextArea, VersionedForm, name_field
from worksheets.scales.plans import Options
from worksheets.scales.services import ScaleChoice
from worksheets.sheets.models import Worksheet
from worksheets.typed_numbers import number_text, typed_number

CONVERSIONS = {
    "proportional": "Convert in proportion: the worst stays the worst, and fractions are kept",
    "nearest": "Convert in proportion, then take the nearest step",
    "names": "Follow each step to the step of the same name",
    "keep": "Keep the numbers, and read them on the new scale",
}
PARTS = {"rating": "rating", "up_to": "up to", "name": "name", "criteria": "criteria", "bias": "bias"}
SPARE_LINES = 2


class ConversionForm(ServiceForm):
    minimum = forms.TypedChoiceField(label="Lowest rating", coerce=int, choices=[(1, "1"), (0, "0")])
    maximum = forms.IntegerField(label="Highest (worst) rating")
    conversion = forms.ChoiceField(label="Ratings already given", choices=list(CONVERSIONS.items()), required=False)
    clear_misfits = forms.BooleanField(
        label="Remove ratings that do not fit", required=False, help_text="They stay in the history."
    )

    def options(self) -> dict[str, Any]:
        """The token comes from the button under a preview, so no other button can confirm one."""
        entered = self.cleaned_data
        conversion = entered["conversion"] or Options().conversion
        return {
            "conversion": conversion,
            "clear_misfits": entered["clear_misfits"],
            "token": self.data.get("token", ""),
        }


class ChoiceForm(ConversionForm):
    def __init__(self, data: Any, worksheet: Worksheet) -> None:
        scale = worksheet.ranking_settings().scale
        shipped = {f"shipped:{key}": each for key, each in shipped_scales().items()}
        current = next((key for key, each in shipped.items() if each == scale), "" if scale.steps else "plain")
        current = f"rating_scale:{worksheet.rating_scale_id}" if worksheet.rating_scale_id else current
        super().__init__(data, initial=dict(scale) | {"choice": current})
        shared = [(f"rating_scale:{each.pk}", each.scale().title) for each in worksheet.project.scales.order_by("name")]
        choices: list[Any] = [("", "Choose a scale")]
        choices += [("This project's", shared)] if shared else []
        choices += [("Shipped", [(key, each.title) for key, each in shipped.items()])]
        self.fields["choice"] = forms.ChoiceField(
            label="Scale", choices=[*choices, ("plain", "Plain numbers, with no named steps")]
        )

    def chosen(self) -> ScaleChoice:
        source, _, key = self.cleaned_data["choice"].partition(":")
        plain = {"scale": {name: self.cleaned_data[name] for name in ("minimum", "maximum")}}
        target = {source: int(key) if source == "rating_scale" else key} if key else plain
        return parse(ScaleChoice, self.options() | target)


class ScaleForm(ConversionForm, VersionedForm):
    name = name_field()

    def __init__(self, data: Any, scale: Scale, version: int | None = None) -> None:
        initial = dict(scale) | {"version": version}
        super().__init__(data, initial=initial)
        self.lines: dict[Factor, list[str]] = {}
        for factor in FACTORS:
            steps = scale.steps_of(factor)
            # A sent form keeps the lines that it was sent with, which the page may have added to.
            sent = sum(f"{factor}_{line}_name" in (data or ()) for line in range(MAX_RATING + 1))
            count = sent or min(len(steps) + SPARE_LINES, MAX_RATING + 1)
            self.lines[factor] = [f"{factor}_{line}" for line in range(count)]
            for number, line in enumerate(self.lines[factor], 1):
                self._add_line(line, f"{factor.capitalize()} step {number}")
            for line, step in zip(self.lines[factor], steps, strict=False):
                shown = dict(step) | {"rating": number_text(step.rating), "up_to": number_text(step.up_to)}
                initial |= {f"{line}_{part}": shown[part] for part in PARTS}

    def _add_line(self, line: str, label: str) -> None:
        biases = [("", "None"), *((bias, bias.capitalize()) for bias in get_args(Bias))]
        fields = (
            forms.CharField(required=False),
            forms.CharField(required=False),
            name_field(required=False),
            TextArea(rows=1),
            forms.ChoiceField(required=False, choices=biases),
        )
        for (part, words), field in zip(PARTS.items(), fields, strict=True):
            field.widget.attrs |= {"aria-label": f"{label} {words}", "autocomplete": "off"}
            self.fields[f"{line}_{part}"] = field

    def tables(self) -> list[tuple[Factor, list[list[forms.BoundField]]]]:
        return [
            (factor, [[self[f"{line}_{part}"] for part in PARTS] for line in lines])
            for factor, lines in self.lines.items()
        ]

    def scale(self) -> Scale:
        entered, steps = self.cleaned_data, []
        for line in self._filled_lines():
            step = {part: entered[f"{line}_{part}"] for part in PARTS if entered[f"{line}_{part}"]}
            step |= {part: typed_number(step[part]) for part in ("rating", "up_to") if part in step}
            steps.append(step | {"factor": line.partition("_")[0]})
        return parse(Scale, {name: entered[name] for name in ("name", "minimum", "maximum")} | {"steps": steps})

    def field_at(self, problem: Problem) -> str | None:
        match problem.place:
            case ("steps", int(index), part):
                return f"{self._filled_lines()[index]}_{part}"
        return super().field_at(problem)

    def _filled_lines(self) -> list[str]:
        lines = (line for lines in self.lines.values() for line in lines)
        return [line for line in lines if any(self.data.get(f"{line}_{part}", "").strip() for part in PARTS)]
