"""The cells of a row's further fields and of its actions. Each reader raises `ValueError` with its reason."""

import math
import re
import tomllib
import unicodedata
from collections.abc import Callable
from functools import cache, partial
from importlib.resources import files
from typing import Any

from analysis.documents import MAX_NAME_LENGTH
from analysis.ranking.criticality import CATEGORIES
from analysis.ranking.scale import FACTORS
from worksheets.importing.reading.dates import day_comes_first, iso_date
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.ratings import Ratings
from worksheets.importing.reading.values import plain_number, rating_number
from worksheets.importing.reading.vocabulary import tokens

Reader = Callable[[str], Any]
_HIGHEST = {"failure_rate": 1e6, "operating_time": 1e9, "mode_ratio": 1, "effect_probability": 1, "confidence": 1}
_HOURS = r"(?:h|hrs?|hours?|stunden?|heures?|horas?|小时)\b"
_PER_MILLION = re.compile(r"fpmh|(million|10\^?6|1e\+?6)\s*h|(10\^?|e)[-−]0?6\s*\)?\s*(/|per)\s*h")
_CATEGORY = re.compile(r"(?:cat(?:egory|\.)?\s*)?(IV|I{1,3})(?:\s*[-–:(]\s*\w+\)?)?", re.IGNORECASE)


@cache
def phrases(table: str) -> dict[tuple[str, ...], str]:
    data = tomllib.loads(files(__package__).joinpath("fields.toml").read_text(encoding="utf-8"))
    return {tuple(tokens(entry)): name for name, entries in data[table].items() for entry in entries.split(",")}


def stated_unit(meaning: str, label: str) -> float | None:
    """What turns the column's numbers into ours, where its label leaves no doubt."""
    label = unicodedata.normalize("NFKC", label).casefold()
    if meaning == "operating_time":
        return 1 if re.search(rf"(?<![^\s(\[]){_HOURS}", label) and not re.search(r"\d", label) else None
    if _PER_MILLION.search(label):
        return 1e-6
    if re.search(r"\bfits?\b", label):
        return 1e-9
    return 1 if re.search(rf"(/|per )\s*{_HOURS}", label) and not re.search(r"[02-9%]", label) else None


def reader_of(meaning: str, column: Column, texts: list[str], ratings: Ratings, day_first: bool | None) -> Reader:
    name = meaning.removeprefix("action_")
    if name in ("due", "completed"):
        return partial(iso_date, day_first=day_comes_first(texts) if day_first is None else day_first)
    if name.removeprefix("unused_") in FACTORS:
        return partial(_rating, name.removeprefix("unused_"), ratings)
    if name in ("failure_rate", "operating_time"):
        return partial(_number, _HIGHEST[name], stated_unit(name, column.heading.text) or 1)
    if name in _HIGHEST:
        return partial(_fraction, "%" in column.heading.text)
    readers: dict[str, Reader] = {
        "status": _status,
        "severity_category": _category,
        "owner": _short,
        "external_id": lambda text: _short(text.strip()),
        "id": _id,
        "row_id": _id,
        "triple": _triple,
        "pooled": _pooled,
    }
    return readers.get(name, str)


def _rating(factor: str, ratings: Ratings, text: str) -> float:
    number, scale = rating_number(text), ratings.scale
    if not scale.holds(number):
        raise ValueError(f"is not a rating from {scale.minimum} to {scale.maximum}")
    return scale.minimum + scale.maximum - number if factor in ratings.reversed_factors else number


def _number(highest: float, unit: float, text: str) -> float:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise ValueError("could hold a decimal comma or a thousands separator")
    if (number := plain_number(text)) is None or not 0 <= number * unit <= highest:
        raise ValueError(f"is not a number from 0 to {highest / unit:g}")
    return number if unit == 1 else float(f"{number * unit:.15g}")


def _fraction(says_percent: bool, text: str) -> float:
    if text.endswith("%"):
        return _number(1, 0.01, text[:-1].strip())
    if says_percent:
        raise ValueError("could be a percentage or a fraction")
    return _number(1, 1, text)


def _status(text: str) -> str:
    if not (status := phrases("statuses").get(tuple(tokens(text)))):
        raise ValueError("is not a status: open, in progress, done or dropped")
    return status


def _category(text: str) -> str:
    if not (match := _CATEGORY.fullmatch(text)):
        raise ValueError(f"is not a severity category: {', '.join(CATEGORIES)}")
    return match[1].upper()


def _short(text: str) -> str:
    if len(text) > MAX_NAME_LENGTH:
        raise ValueError(f"is longer than {MAX_NAME_LENGTH} characters")
    return text


def _id(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,15}", text):
        raise ValueError("is not an id. For something new, leave the cell empty")
    return int(text)


def _triple(text: str) -> list[float]:
    parts = [_number(1, 1, part.strip()) for part in text.split(";")]
    if len(parts) != 3 or not math.fsum(parts):
        raise ValueError("is not a truth, an indeterminacy and a falsity, such as 0.7; 0.2; 0.1")
    return parts


def _pooled(text: str) -> dict[str, float]:
    pairs = [part.split() for part in text.split(",")]
    if not all(len(pair) == 2 and pair[0] in FACTORS and plain_number(pair[1]) is not None for pair in pairs):
        raise ValueError("is not as it was exported, such as severity 8.5")
    return {factor: plain_number(number) or 0 for factor, number in pairs}
