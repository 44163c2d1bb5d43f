"""The preview's form. It has a field for each column and each rating in words, so it is read by prefix."""

import re
from collections.abc import Mapping
from itertools import combinations
from typing import Any, get_args

from django import forms
from django.utils.html import format_html

from analysis.documents import parse
from analysis.ranking.scale import FACTORS, MAX_RATING
from worksheets.importing.orders import Findings, Order
from worksheets.importing.pairs import rating_words
from worksheets.importing.reading import MAX_FILE_BYTES, ColumnReading, Meaning
from worksheets.importing.reading.own_export import ACTION_LABELS, EXTRA_LABELS, TEXT_LABELS
from worksheets.pages import ServiceForm, name_field
from worksheets.typed_numbers import typed_number

MEANING_NAMES = {
    **TEXT_LABELS,
    **{factor: factor.capitalize() for factor in FACTORS},
    "rpn": "RPN, checked against the ratings",
    **{f"action_{name}": f"Action: {label.lower()}" for name, label in ACTION_LABELS.items()},
    **EXTRA_LABELS,
    "custom": "Custom column",
    "ignored": "Left out",
    "pooled": "Marks of pooled ratings",
    "worksheet_data": "Settings and panel",
    "": "Notes beside the table",
}
ENCODINGS = {
    "utf-8": "Unicode",
    "utf-16": "Unicode",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "iso8859-2": "Central European",
    "cp1251": "Cyrillic",
    "koi8-r": "Cyrillic",
    "cp866": "Cyrillic, DOS",
    "cp850": "Western European, DOS",
    "mac-roman": "Western European, Mac",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "euc-jp": "Japanese",
    "cp949": "Korean",
}
_TURNINGS = [
    ("", "Ask if in doubt"),
    ("none", "None: higher is worse"),
    (" ".join(FACTORS), "All ratings"),
    *((" ".join(some), " and ".join(some).capitalize()) for size in (1, 2) for some in combinations(FACTORS, size)),
]
_CHOICE_WORDS = {
    "`sheet`": "the sheet",
    "its `encoding`": "its encoding",
    "`encoding`": "the encoding",
    "`header_row`": "the header row",
    "`columns`": "the columns' meanings",
    "`scale_minimum`": "the lowest rating",
    "`scale_maximum`": "the highest rating",
    "`rating_words`": "a number for each word",
    "`day_first`": "“Read 03/04/2027 as”",
    "`reversed_scale` (true turns all ratings round, false keeps them), or `reversed_factors` to turn only some": (
        "which ratings to turn round, under “1 is worst for”"
    ),
}
_CHOICE = "|".join(map(re.escape, _CHOICE_WORDS))
_DAY_ORDERS = {None: "", True: "day", False: "month"}
_NUMBERS = ("header_row", "scale_minimum", "scale_maximum")


class UploadForm(ServiceForm):
    file = forms.FileField(allow_empty_file=True, help_text=f"XLSX, XLS, ODS or CSV, up to {MAX_FILE_BYTES >> 20} MB.")


def order_of(sent: Mapping[str, Any], shown: Order) -> Order:
    """What the form asks for, as a dry run. `shown` is the order whose preview it stood in."""
    choices: dict[str, Any] = {name: sent[name] for name in ("sheet", "encoding") if sent.get(name)}
    choices |= {name: _whole(sent[name]) for name in _NUMBERS if sent.get(name)}
    if turning := sent.get("reversed"):
        choices |= {"reversed_scale": False} if turning == "none" else {"reversed_factors": turning.split()}
    if sent.get("day_first"):
        choices["day_first"] = sent["day_first"] == "day"
    choices["rating_words"] = rating_words(
        f"{word}={typed_number(text)}" for word, text in _prefixed(sent, "word-").items()
    )
    if choices.get("sheet") == shown.choices.sheet:
        choices["columns"] = _prefixed(sent, "column-")
    elif choices.get("header_row") == shown.choices.header_row:  # What was chosen for one sheet does not fit another.
        choices.pop("header_row", None)
    values = {
        "name": sent.get("name", ""),
        "choices": choices,
        "dry_run": True,
        "worksheet": None if sent.get("target") == "new" else "origin",
        "conflicts": sent.get("conflicts") or "refuse",
        "delete_missing": "delete_missing" in sent,
    }
    return parse(Order, values)


def _whole(text: str) -> int | str:
    return int(text) if text.isdecimal() and len(text) < 10 else text


def _prefixed(sent: Mapping[str, Any], prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): sent[name] for name in sent if name.startswith(prefix) and sent[name]}


class PreviewForm(forms.Form):
    """Only shows an order beside what was found. A blank field leaves its guess to the reader."""

    def __init__(self, order: Order, findings: Findings) -> None:
        layout, choices = findings.layout, order.choices
        turning = " ".join(choices.reversed_factors) or ("none" if choices.reversed_scale is False else "")
        super().__init__(
            initial=choices.model_dump()
            | {"name": order.name, "reversed": turning, "day_first": _DAY_ORDERS[choices.day_first]}
        )
        low, high = findings.scale or (None, None)
        fields = self.fields
        if not findings.update:
            unnamed = "" if order.name else format_html("If left empty: {}", findings.name)
            fields["name"] = name_field("Worksheet name", required=False, help_text=unnamed)
        if layout.sheets:
            fields["sheet"] = _select("Sheet", layout.sheet, [(name, name) for name in layout.sheets], choices.sheet)
        else:
            listed = [(name, f"{name} ({script})") for name, script in ENCODINGS.items()]
            fields["encoding"] = _select("Encoding", layout.encoding, listed, choices.encoding)
        fields["header_row"] = _number("Header row", layout.header_row, 1, None)
        fields["scale_minimum"] = _number("Lowest rating", low, 0, 1)
        fields["scale_maximum"] = _number("Highest rating", high, 2, MAX_RATING)
        fields["reversed"] = forms.ChoiceField(label="1 is worst for", required=False, choices=_TURNINGS)
        orders = [("", "Only if unambiguous"), ("day", "3 April"), ("month", "4 March")]
        fields["day_first"] = forms.ChoiceField(label="Read 03/04/2027 as", required=False, choices=orders)
        self.settings = list(self)
        numbers = {word.casefold(): f"{number:g}" for word, number in choices.rating_words.items()}
        self.words = [(word, numbers.get(word.casefold(), "")) for word in layout.words]
        self.columns = [(each, meaning_name(each), choices.columns.get(each.letter, "")) for each in layout.columns]
        self.meanings = [(meaning, MEANING_NAMES[meaning]) for meaning in get_args(Meaning)]


def in_page_words(findings: Findings) -> Findings:
    """The reader's messages name a choice as the API does. On a page it has a field."""

    def reworded(messages: list[str]) -> list[str]:
        return [re.sub(_CHOICE, lambda match: _CHOICE_WORDS[match[0]], message) for message in messages]

    return findings.model_copy(
        update={"problems": reworded(findings.problems), "warnings": reworded(findings.warnings)}
    )


def meaning_name(column: ColumnReading) -> str:
    name = MEANING_NAMES.get(column.meaning) or column.meaning.replace("_", " ").capitalize()
    return f"{name}, by {column.expert}" if column.expert else name


def _select(label: str, found: str | None, options: list[tuple[str, str]], chosen: str | None) -> forms.ChoiceField:
    guess = f"Found: {found}" if found and not chosen else "Find it for me"
    return forms.ChoiceField(label=label, required=False, choices=[("", guess), *options])


def _number(label: str, found: int | None, low: int, high: int | None) -> forms.IntegerField:
    in_use = "" if found is None else f"Now read as {found}"
    return forms.IntegerField(label=label, required=False, min_value=low, max_value=high, help_text=in_use)
