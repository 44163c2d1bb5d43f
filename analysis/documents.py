"""Checking what comes from outside, with errors that name the place, the value and what is allowed."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

Place = tuple[str | int, ...]
MAX_PROBLEMS = 100
MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 32_767  # Excel's limit, so that any cell fits, in and out.


@dataclass(frozen=True)
class Problem:
    place: Place
    message: str

    @property
    def path(self) -> str:
        """The place as a program would write it: `rows[3].severity`."""
        steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.place)
        return "".join(steps).removeprefix(".")

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.place else self.message


class InvalidInput(ValueError):
    """Input that is refused whole. It carries the first `MAX_PROBLEMS` reasons."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)[:MAX_PROBLEMS]
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def within(self, *place: str | int) -> "InvalidInput":
        return InvalidInput(Problem((*place, *problem.place), problem.message) for problem in self.problems)


def invalid(message: str, *place: str | int) -> InvalidInput:
    return InvalidInput([Problem(place, message)])


def quoted(value: object) -> str:
    """A value as it stood in the input, short enough for a message."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    text = json.dumps(value, ensure_ascii=False, default=str).encode(errors="backslashreplace").decode()
    return text if len(text) <= 60 else f"{text[:57]}..."


def not_a_number(text: str, wanted: str = "a number") -> str:
    """A refusal that names the likely slip: a separator, or a unit."""
    start, advice = text.strip()[:100], ""
    if re.fullmatch(r"[-+\d.]+[,\s'][-+\d.,\s'eE]+", start):
        advice = " such as 1500 or 0.25, with no comma or space" if wanted == "a number" else " in digits alone"
    elif re.fullmatch(r"[-+\d.,]+\s*%", start):
        advice = " with no % sign. Where a fraction is asked for, 5 % is 0.05"
    elif re.fullmatch(r"[-+\d.,]+([eE][-+]?\d+)?\s*[^-+\d.,\s]\D*|[$£€¥]\s*[\d.,]+", start):
        advice = " alone, in the unit that is asked for"
    return f"{quoted(text)} is not allowed: give {wanted}{advice}."


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("Text may not contain the NUL character.")
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("This may not be blank.")
    return text.strip()


# Strict types, because the lax ones read `true` as 1 and "7" as 7.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Integer = Annotated[int, Field(strict=True)]
Flag = Annotated[bool, Field(strict=True)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Text = Annotated[str, Field(strict=True, max_length=MAX_TEXT_LENGTH), AfterValidator(_storable)]
ShortText = Annotated[str, Field(strict=True, max_length=MAX_NAME_LENGTH), AfterValidator(_storable)]
Name = Annotated[ShortText, Field(min_length=1), AfterValidator(_not_blank)]


# A misspelt key is refused: ignoring it would silently fall back on a default.
class Document(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


DocumentT = TypeVar("DocumentT", bound=Document)


def parse(form: type[DocumentT], data: object) -> DocumentT:
    """Check decoded JSON against a document class. Raises `InvalidInput`."""
    try:
        return form.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)[:MAX_PROBLEMS]
        raise InvalidInput(problem for detail in details for problem in _problems(detail)) from None


def decode_json(content: bytes) -> Any:
    """Decode JSON in UTF-8, -16 or -32. A repeated key is refused, since one of its values would be lost."""
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except InvalidInput:
        raise
    except json.JSONDecodeError as error:
        raise invalid(f"Not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except UnicodeDecodeError as error:
        raise invalid(f"Not valid JSON: byte {error.start} is not UTF-8. Save the file as UTF-8.") from None
    except RecursionError:
        raise invalid("The JSON is nested too deeply.") from None
    except ValueError:
        raise invalid("The JSON holds a number with too many digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise invalid(f"The key {quoted(key)} stands twice in one object. Keep one.")
        found[key] = value
    return found


def union_tag(name: str) -> str:
    """The label of one branch of a union, marked so that it is left out of an error's place."""
    return f"\0{name}"


_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text",
    "string_unicode": "valid Unicode text",
    "list_type": "a list",
    "tuple_type": "a list",
    "dict_type": "an object",
    "model_type": "an object",
    "literal_error": "one of {expected}",
    "enum": "one of {expected}",
    "greater_than": "a number above {gt:g}",
    "greater_than_equal": "a number of at least {ge:g}",
    "less_than": "a number below {lt:g}",
    "less_than_equal": "a number of at most {le:.15g}",
}
_MESSAGES = {
    "missing": "This is required.",
    "extra_forbidden": "This key is not known. Check its spelling.",
    "string_too_short": "This may not be blank.",
    "string_too_long": "The text is too long: at most {max_length:,} characters are allowed.",
    "too_short": "Too few entries: give at least {min_length:,}.",
    "too_long": "Too many entries: at most {max_length:,} are allowed.",
}


def _problems(detail: ErrorDetails) -> list[Problem]:
    place = tuple(step for step in detail["loc"] if not str(step).startswith("\0"))
    kind, context = detail["type"], detail.get("ctx", {})
    if isinstance(cause := context.get("error"), InvalidInput):
        return cause.within(*place).problems
    if kind in ("float_type", "int_type") and isinstance(detail["input"], str):
        message = not_a_number(detail["input"], _EXPECTED[kind])
    elif kind in ("too_short", "too_long") and isinstance(detail["input"], str):
        message = _MESSAGES[f"string_{kind}"].format(**context)
    elif kind in _EXPECTED:
        message = f"{quoted(detail['input'])} is not allowed: give {_EXPECTED[kind].format(**context)}."
    elif kind in _MESSAGES:
        message = _MESSAGES[kind].format(**context)
    else:
        message = str(cause or detail["msg"])
    return [Problem(place, message)]
