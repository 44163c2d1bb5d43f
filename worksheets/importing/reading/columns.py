"""The meaning of every column."""

from typing import cast

from analysis.documents import MAX_NAME_LENGTH, invalid, quoted
from analysis.ranking.scale import FACTORS, Factor
from worksheets.importing.reading import own_export
from worksheets.importing.reading.choices import Choices, Meaning
from worksheets.importing.reading.evidence import Column, survey_columns
from worksheets.importing.reading.field_columns import labelled_field
from worksheets.importing.reading.grid import Grid, Warnings
from worksheets.importing.reading.header import Header
from worksheets.importing.reading.limits import MAX_CUSTOM_COLUMNS
from worksheets.importing.reading.rating_columns import agreed_column, assign_ratings

# Where a label names several things, the first of these is meant: "Cause of failure mode" is a cause.
_PRECEDENCE: dict[str, Meaning] = {
    "other": "custom",
    "rpn": "custom",
    "recommended_action": "recommended_action",
    "prevention_controls": "prevention_controls",
    "detection_controls": "detection_controls",
    "detection": "detection_controls",
    "controls": "prevention_controls",
    "cause": "cause",
    "effects": "effects",
    "severity": "custom",
    "occurrence": "custom",
    "failure_mode": "failure_mode",
    "failure": "failure_mode",
    "function": "function",
    "component": "component",
}
_REPEATABLE = ("component", "effects")
_MAY_RECUR = {*own_export.TEXT_LABELS, "custom", "ignored"} - {"reference"}
_ROOM_FOR_SUFFIX = 30


def read_columns(grid: Grid, header: Header, choices: Choices, warnings: Warnings) -> list[Column]:
    columns = survey_columns(grid, header, choices)
    _apply_choices(columns, choices)
    if header.is_ours:
        _assign_ours(columns)
    else:
        _set_aside_figures(columns)
        assign_ratings(grid, columns, warnings)
        _assign_texts(columns)
        _find_failure_mode(columns, warnings)
    # A column of notes beside the table keeps no meaning.
    for column in columns:
        is_beside = column.block and not column.heading.text and 2 * column.values.filled <= len(column.sample)
        if not column.meaning and not is_beside:
            column.meaning = "custom"
    return columns


def _apply_choices(columns: list[Column], choices: Choices) -> None:
    by_letter = {column.letter: column for column in columns}
    for letter, meaning in choices.columns.items():
        if letter.upper() not in by_letter:
            raise invalid(f"Column {letter} is empty. The table ends at {columns[-1].letter}.", "columns", letter)
        if meaning not in _MAY_RECUR and (rival := agreed_column(columns, meaning)):
            raise invalid(f"Column {rival.letter} is the {meaning} already. Choose one.", "columns", letter)
        by_letter[letter.upper()].meaning = meaning


def _assign_ours(columns: list[Column]) -> None:
    seen = set()
    for column in columns:
        own = own_export.own_column(column.heading.label)
        # A copy of one of our columns is the user's own.
        is_copy = own in seen and own.meaning not in ("ignored", "worksheet_data")
        is_chosen = not own.expert and own.meaning in FACTORS and agreed_column(columns, own.meaning)
        seen.add(own)
        if not (column.meaning or is_copy or is_chosen):
            column.meaning, column.expert, column.action = own.meaning, own.expert, own.action or 1
            column.factor = cast(Factor, own.factor) or None


def _set_aside_figures(columns: list[Column]) -> None:
    """ "Failure effect probability" is no occurrence, and a severity class of II no rating."""
    for before, column in zip([None, *columns], columns, strict=False):
        meaning = None if column.meaning else labelled_field(column, before)
        if meaning == "next_higher_effect":
            column.meaning = "effects"
        is_class = meaning == "severity_category" and not column.values.is_numeric
        if is_class or meaning in ("effect_probability", "mode_ratio", "mission_phase", "rate_source"):
            column.meaning, column.factor = "custom", None


def _assign_texts(columns: list[Column]) -> None:
    guesses = {column: _guess(column, columns) for column in columns if not column.meaning}
    for column in sorted(guesses, key=_doubt):
        meaning = guesses[column]
        if "controls" in column.words.concepts and meaning == "prevention_controls" and agreed_column(columns, meaning):
            meaning = "detection_controls" if not column.says("prevention_controls") else None
        if not meaning or meaning == "custom":
            continue
        is_repeat = meaning in _REPEATABLE and (meaning == "effects" or not _is_loose(column))
        if is_repeat or not agreed_column(columns, meaning):
            column.meaning = meaning


def _find_failure_mode(columns: list[Column], warnings: Warnings) -> None:
    """Some sheets call it only "Risk", "Name" or "Description"."""
    texts = [column for column in columns if not column.meaning and column.heading.text and column.values.is_prose]
    if not texts or agreed_column(columns, "failure_mode"):
        return
    if vague := next((column for column in texts if column.words.concepts == {"filler"}), None):
        vague.meaning = "failure_mode"
    finding = f"{quoted(vague.heading.text)} is read as the" if vague else "no column is labelled as the"
    warnings.add("the header", f"{finding} failure mode. To change that, choose `columns`.")


def _is_loose(column: Column) -> bool:
    return not all(map(str.isdigit, column.words.unknown))


def _doubt(column: Column) -> tuple[bool, ...]:
    concepts = column.words.concepts
    is_vague = "controls" in concepts and not concepts & {"prevention_controls", "detection", "detection_controls"}
    # Of the three functions in an AIAG-VDA form, the focus element's is the one that fails.
    is_focus = {"function", "focus"} <= concepts and column.heading.label[:1].isdigit()
    return not is_focus, _is_loose(column), is_vague, "failure" in concepts, "reference" not in concepts


def _guess(column: Column, columns: list[Column]) -> Meaning | None:
    concepts = column.words.concepts
    concept = next((concept for concept in _PRECEDENCE if concept in concepts), None)
    names_rows = concept in (None, "failure", "failure_mode", "component") and _is_unique(column)
    if "reference" in concepts and not (concept == "component" and not column.values.is_numeric):
        return "reference" if (not concept and column.words.is_label) or names_rows else None
    if not column.heading.text:
        return "reference" if column is columns[0] and names_rows and not agreed_column(columns, "reference") else None
    if not concept or column.is_after_action:
        return None
    if column.values.is_numeric and concept not in ("component", "failure_mode") and all(map(_is_short, column.sample)):
        return None
    if concept == "component" and column.values.is_numeric and names_rows and column is columns[0]:
        return "reference"
    if concept == "function" and "component" in concepts and "/" in column.heading.label:
        return "component"
    if concept == "controls" and any(c.index == column.index + 1 and c.meaning == "detection" for c in columns):
        return "detection_controls"
    return _PRECEDENCE[concept]


def _is_short(cell: str) -> bool:
    return len(cell) <= 12


def _is_unique(column: Column) -> bool:
    cells = [cell for cell in column.sample if cell]
    is_code = all(_is_short(cell) and any(map(str.isdigit, cell)) for cell in cells) or column.says("reference")
    return is_code and 2 * len(cells) > len(column.sample) and len(set(cells)) == len(cells)


def custom_labels(grid: Grid, kept: list[Column], is_ours: bool) -> dict[int, str]:
    """A distinct label for each of these columns, by its index."""
    if len(kept) > MAX_CUSTOM_COLUMNS:
        message = f"at most {MAX_CUSTOM_COLUMNS} custom columns can be kept. Mark some as ignored in `columns`."
        raise grid.refusal(f"column {kept[MAX_CUSTOM_COLUMNS].letter}", message)
    labels: dict[int, str] = {}
    for column in kept:
        label = column.heading.text if column.factor or not column.words.concepts else column.heading.label
        if is_ours:
            label = own_export.custom_name(own_export.unguard(label) if grid.encoding else label)
        label = label.strip() or f"Column {column.letter}"
        label = label[:MAX_NAME_LENGTH].strip()
        stem = label[: MAX_NAME_LENGTH - _ROOM_FOR_SUFFIX]
        if column.is_after_action and "after" not in column.words.concepts:
            label = f"{column.heading.label[: len(stem)]} (after action)"
        copy = 1
        while label in labels.values() if is_ours else label.casefold() in map(str.casefold, labels.values()):
            copy += 1
            label = f"{stem} ({copy})"
        labels[column.index] = label
    return labels
