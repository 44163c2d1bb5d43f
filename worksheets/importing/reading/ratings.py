"""The ratings of the rows, and the scale that they are on."""

import re
from dataclasses import dataclass
from itertools import islice, product

from analysis.documents import MAX_PROBLEMS, InvalidInput, Problem, invalid, quoted
from analysis.ranking.scale import FACTORS, MAX_RATING, Factor, Scale
from worksheets.importing.reading.choices import Choices
from worksheets.importing.reading.evidence import Column
from worksheets.importing.reading.grid import Grid, Warnings, cell_at
from worksheets.importing.reading.legends import Legend
from worksheets.importing.reading.own_export import own_column
from worksheets.importing.reading.records import Record
from worksheets.importing.reading.values import is_formula_error, is_placeholder, looks_like_date, rating_number
from worksheets.importing.reading.vocabulary import RANGE

_DEFAULT_MAXIMUM = 10
_SMALL_MAXIMUM = 5
# More ratings than this above a legend's top are no slips: the legend is about something else.
_STRAY_SHARE = 0.2
_OUT_OF = re.compile(r"(\d\d?) ?/ ?(5|10)")


@dataclass(frozen=True)
class RatingColumn:
    column: Column
    factor: Factor
    # One for each record, as typed: not yet turned round.
    numbers: list[float | None]


@dataclass(frozen=True)
class Ratings:
    columns: list[RatingColumn]
    scale: Scale
    reversed_factors: tuple[Factor, ...]

    def rating(self, column: RatingColumn, position: int) -> float | None:
        number = column.numbers[position]
        if number is None or column.factor not in self.reversed_factors:
            return number
        return self.scale.minimum + self.scale.maximum - number


def read_ratings(
    grid: Grid, records: list[Record], columns: list[Column], legend: Legend, choices: Choices, warnings: Warnings
) -> Ratings:
    words = _marks_out_of(records, columns, legend, warnings)
    words |= {word.casefold(): number for word, number in choices.rating_words.items()}
    rated = [
        RatingColumn(column, factor, [_number(record.cells.get(column.index, ""), words) for record in records])
        for column in columns
        for factor in FACTORS
        if column.meaning == factor
    ]
    for column in rated:
        _read_steps(column, records, legend)
    numbers = [number for column in rated for number in column.numbers if number is not None]
    scale, source = _scale(rated, numbers, legend, choices, warnings)
    _check(grid, records, rated, scale, source, choices, warnings)
    turned = _reversed_factors(grid, rated, legend, choices)
    if not source and numbers and max(numbers) <= _SMALL_MAXIMUM:
        if turned:
            raise invalid("Ratings cannot be turned round without the top of their scale. Choose `scale_maximum`.")
        message = f"none is above {max(numbers):g}, but they are read on a scale up to {scale.maximum}."
        warnings.add("the ratings", f"{message} If the scale is smaller, choose `scale_maximum`.")
    return Ratings(rated, scale, turned)


def _marks_out_of(records: list[Record], columns: list[Column], legend: Legend, warnings: Warnings) -> dict[str, float]:
    """`8/10` is 8 only if all the ratings are out of 10. Among others it may be a date, or two ratings."""
    rated = [column.index for column in columns if column.meaning in FACTORS]
    marks: dict[str, float] = {}
    top = 0
    for record, index in product(records, rated):
        text = record.cells.get(index, "").strip()
        if not text or is_placeholder(text):
            continue
        if not (match := _OUT_OF.fullmatch(text)) or top not in (0, int(match[2])):
            return {}
        if not top:
            top, place = int(match[2]), cell_at(record.row, index)
        marks[text] = float(match[1])
    if marks:
        legend.ranges = {(min(1, int(min(marks.values()))), top): place}
        warnings.add(place, f"{quoted(next(iter(marks)))} and the other ratings are read as marks out of {top}.")
    return marks


def _number(text: str, words: dict[str, float]) -> float | None:
    text = text.strip()
    return words[text.casefold()] if words and text.casefold() in words else rating_number(text)


def _read_steps(column: RatingColumn, records: list[Record], legend: Legend) -> None:
    index = column.column.index
    legend.read_steps(column.column.heading.text, [column.factor], f"the label of column {column.column.letter}")
    lowest = next((record for record, number in zip(records, column.numbers, strict=True) if number == 1), None)
    if lowest:
        legend.read_steps(f"1 = {lowest.cells[index].strip('1 -–:=()')}", [column.factor], cell_at(lowest.row, index))


def _labelled_range(column: Column) -> tuple[int, int] | None:
    text = "" if own_column(column.heading.text).expert else column.heading.text
    ranges = [(int(low), int(high)) for low, high in RANGE.findall(text) if 2 <= int(high) <= MAX_RATING]
    return ranges[0] if len(ranges) == 1 and text.count("-") + text.count("–") < 3 else None


def _scale(
    rated: list[RatingColumn], numbers: list[float], legend: Legend, choices: Choices, warnings: Warnings
) -> tuple[Scale, str]:
    """The scale, and where its top was stated. That is blank if it is only assumed."""
    labelled = {found: f"column {c.column.letter}" for c in rated if (found := _labelled_range(c.column))}
    stated = labelled or (legend.ranges if numbers else {})
    lowest = min((low for low, _ in stated), default=1 if 0 not in numbers else 0)
    highest, source = max(((high, place) for (_, high), place in stated.items()), default=(_DEFAULT_MAXIMUM, ""))
    if choices.scale_maximum:
        highest, source = choices.scale_maximum, "`scale_maximum`"
    elif stated and not labelled and sum(number > highest for number in numbers) > _STRAY_SHARE * len(numbers):
        warnings.add("the ratings", f"{source} suggests a scale up to {highest}, but many are higher. It is not used.")
        lowest, highest, source = int(0 not in numbers), _DEFAULT_MAXIMUM, ""
    elif len(labelled) > 1 or (stated and not labelled and (highest != _DEFAULT_MAXIMUM or len(stated) > 1)):
        message = f"all are read on a scale up to {highest}, as {source} says. To change that, choose `scale_maximum`."
        warnings.add("the ratings", message)
    if choices.scale_minimum is not None:
        lowest = choices.scale_minimum
    elif lowest == 0 and not stated:
        warnings.add("the ratings", 'some are 0, so the scale starts at 0. If 0 means "not rated", clear those cells.')
    return Scale(minimum=lowest, maximum=highest), source


def _check(
    grid: Grid,
    records: list[Record],
    rated: list[RatingColumn],
    scale: Scale,
    source: str,
    choices: Choices,
    warnings: Warnings,
) -> None:
    faults = []
    for column in rated:
        labelled = None if choices.scale_maximum else _labelled_range(column.column)
        allowed = Scale(minimum=scale.minimum, maximum=labelled[1]) if labelled else scale
        refused = []
        for record, number in zip(records, column.numbers, strict=True):
            if number is not None and allowed.minimum <= number <= allowed.maximum:
                continue
            text = record.cells.get(column.column.index, "").strip()
            if number is None and is_placeholder(text):
                place = cell_at(record.row, column.column.index)
                warnings.add(place, f"{quoted(text)} is read as no rating.", "cells that hold no rating")
            elif text:
                refused.append((record.row, column.column.index, text, number, allowed))
        faults += refused[:MAX_PROBLEMS]
    if faults:
        raise InvalidInput(
            Problem((), grid.say(cell_at(row, index), allowed.refusal(text) + _cure(text, number, source)))
            for row, index, text, number, allowed in islice(sorted(faults), MAX_PROBLEMS)
        )


def _cure(text: str, number: float | None, source: str) -> str:
    if number is not None:
        origin = f" The scale comes from {source}." if source else ""
        return f"{origin} For another scale, choose `scale_minimum` and `scale_maximum`." if number >= 0 else ""
    if text == "#UNCALCULATED":
        return " This formula has no stored result: open the file in a spreadsheet program and save it."
    if is_formula_error(text):
        return " Correct the formula."
    if looks_like_date(text):
        return " If the spreadsheet has made a date of it, type it again."
    return " For ratings in words, choose `rating_words`."


def _reversed_factors(grid: Grid, rated: list[RatingColumn], legend: Legend, choices: Choices) -> tuple[Factor, ...]:
    if choices.reversed_factors or choices.reversed_scale is not None:
        return choices.reversed_factors or (FACTORS if choices.reversed_scale else ())
    for column in rated:
        if (place := legend.reversed_factors.get(column.factor)) and any(column.numbers):
            message = (
                f"{place} says that 1 is the worst {column.factor}, while here higher is worse. Choose `reversed_scale`"
                " (true turns all ratings round, false keeps them), or `reversed_factors` to turn only some."
            )
            raise grid.refusal(f"column {column.column.letter}", message)
    return ()
