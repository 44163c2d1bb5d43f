"""Which columns are the ratings, among those that look it."""

from itertools import pairwise, product

from analysis.documents import quoted
from analysis.ranking.scale import FACTORS, Factor
from worksheets.importing.reading.evidence import Column, product_share
from worksheets.importing.reading.experts import name_experts
from worksheets.importing.reading.grid import Grid, Warnings
from worksheets.importing.reading.values import rating_number
from worksheets.importing.reading.vocabulary import TEXT_CONCEPTS, tokens

_CONFIRMING_SHARE = 0.75
_MOST_TRIED = 6
# Each is the detection in some language, and a rank, a count or a time in others.
_VAGUE_LETTERS = (("n",), ("r",), ("t",))


def assign_ratings(grid: Grid, columns: list[Column], warnings: Warnings) -> None:
    _mark_after_action(columns)
    free = [column for column in columns if not column.meaning and not column.is_after_action]
    candidates = [column for column in free if _may_be_rating(column)]
    if experts := name_experts(candidates):
        message = f"read as the ratings of {', '.join(map(quoted, experts))}. To use one set alone, choose `columns`."
        warnings.add(_place([column for column in columns if column.expert]), message)
    else:
        candidates = _first_set(candidates, warnings)
    open_factors = [factor for factor in FACTORS if not agreed_column(columns, factor)]
    rivals = {factor: _ranked(columns, candidates, factor, bool(experts)) for factor in open_factors}
    picked = {factor: ranked[0] for factor, ranked in rivals.items() if ranked}
    rpn = _rpn_column(columns, free, picked) if not experts or picked else None
    if rpn:
        rpn.meaning = "rpn"
        if len(open_factors) == len(FACTORS):
            picked = _confirmed(picked, rivals, free, rpn)
    for factor, column in picked.items():
        column.meaning = factor
        _explain(column, [rival for rival in rivals[factor] if rival is not column], bool(rpn), warnings)
    _check_missing(grid, columns, warnings)


def agreed_column(columns: list[Column], meaning: str) -> Column | None:
    return next((column for column in columns if column.meaning == meaning and not column.expert), None)


def _place(columns: list[Column]) -> str:
    return f"column{'s' * (len(columns) > 1)} {', '.join(column.letter for column in columns)}"


def _may_be_rating(column: Column) -> bool:
    if not column.factor or (column.factor == "detection" and _answers_yes_or_no(column)):
        return False
    has_text_meaning = bool(column.words.concepts.intersection(TEXT_CONCEPTS) - {"failure", "failure_mode"})
    if not column.values.filled:
        return not has_text_meaning or bool(column.words.letters)
    # Prose under "Severity" can only be ratings in words. Under "Detection" it tells how a failure is found.
    is_meant = column.factor != "detection" or column.values.plain_numbers > 0
    return not column.values.is_prose or (is_meant and column.words.is_label and not has_text_meaning)


def _answers_yes_or_no(column: Column) -> bool:
    """As "Detectability" does in the decision tree of a healthcare FMEA."""
    return bool(column.values.filled) and {cell.casefold() for cell in column.sample} <= {"", "y", "n", "yes", "no"}


def _mark_after_action(columns: list[Column]) -> None:
    ratings = [column for column in columns if _may_be_rating(column)]
    actions = [
        column.index for column in columns if not column.factor and "recommended_action" in column.words.concepts
    ]
    divides = (
        action
        for action in actions
        if {*FACTORS[:2]} <= {rating.factor for rating in ratings if rating.index < action and not rating.says("after")}
        and any(rating.factor != "detection" for rating in ratings if rating.index > action)
    )
    boundary = next(divides, columns[-1].index)
    for column in columns:
        if column in ratings or "rpn" in column.words.concepts:
            is_beyond = column.index > boundary and not column.says("expert")
            column.is_after_action = (column.says("after") or is_beyond) and not _says_before(column)


def _first_set(candidates: list[Column], warnings: Warnings) -> list[Column]:
    """Where severity and occurrence start again with nothing to say why, what follows is after an action."""
    for first, second in pairwise(candidates):
        earlier = [
            column
            for column in candidates
            if column.index < first.index and column.block == first.block and column.words.is_label
        ]
        counted = {column.factor for column in earlier if column.values.is_numeric or not column.values.filled}
        if {first.factor, second.factor} == {*FACTORS[:2]} <= counted and not _says_before(first):
            later = [column for column in candidates if column.index >= first.index]
            warnings.add(_place(later), "a second set of ratings, kept as custom columns. To use it, choose `columns`.")
            return [column for column in candidates if column not in later]
    return candidates


def _says_before(column: Column) -> bool:
    return "before" in column.words.concepts or (column.says("before") and not column.says("after"))


def _ranked(columns: list[Column], candidates: list[Column], factor: Factor, has_experts: bool) -> list[Column]:
    blocks = [column.block for column in columns if "failure_mode" in column.words.concepts]
    rivals = [column for column in candidates if column.factor == factor and not column.meaning]
    if has_experts:
        rivals = [column for column in rivals if column.words.is_label]
    if blocks and any(column.block == blocks[0] for column in rivals):
        rivals = [column for column in rivals if column.block >= blocks[0]]

    def order(column: Column) -> tuple[bool, ...]:
        is_repeat = any(
            rival.index < column.index - 1
            and not rival.values.is_prose
            and tokens(rival.heading.text) == tokens(column.heading.text)
            for rival in rivals
        )
        is_worded = column.factor == "detection" and not column.values.plain_numbers
        is_outside = bool(blocks) and column.block != blocks[0]
        is_loose = not all(word.isdigit() for word in column.words.unknown)
        is_class = "category" in column.words.concepts
        unlike_ratings = (not column.values.is_numeric, _holds_fractions(column))
        return is_outside, is_repeat, *unlike_ratings, not _says_before(column), is_loose, is_worded, is_class

    return sorted(rivals, key=order)


def _holds_fractions(column: Column) -> bool:
    """As a probability does."""
    return 2 * sum(0 < (rating_number(cell) or 0) < 1 for cell in column.sample) > column.values.numbers


def _rpn_column(columns: list[Column], free: list[Column], picked: dict[Factor, Column]) -> Column | None:
    if chosen := agreed_column(columns, "rpn"):
        return chosen
    numeric = [column for column in free if not column.factor and not column.meaning and column.values.is_numeric]
    samples = [column.sample for column in picked.values()]
    products = [column for column in numeric if len(samples) > 1 and product_share(samples, column.sample) > 0.5]
    named = [column for column in numeric if "rpn" in column.words.concepts]
    best = [column for column in named if column in products] or [column for column in named if column.words.is_label]
    return next(iter(best or [column for column in products if len(column.heading.label) == 1]), None)


def _confirmed(
    picked: dict[Factor, Column], rivals: dict[Factor, list[Column]], free: list[Column], rpn: Column
) -> dict[Factor, Column]:
    """The columns that multiply to the RPN, if the first guess does not. Unlabelled ones are taken as S, O, D."""
    if len(picked) > 1 and product_share([column.sample for column in picked.values()], rpn.sample) > 0.5:
        return picked
    unnamed = [column for column in free if not column.factor and not column.meaning and column.values.is_numeric]
    initialled = {factor: [column for column in unnamed if column.words.letters == (factor[0],)] for factor in FACTORS}
    options = [(rivals[factor] or initialled[factor] or unnamed)[:_MOST_TRIED] for factor in FACTORS]
    for trio in product(*options):
        if (
            len(set(trio)) == len(trio)
            and product_share([column.sample for column in trio], rpn.sample) >= _CONFIRMING_SHARE
        ):
            return dict(zip(FACTORS, trio, strict=True))
    return picked


def _explain(column: Column, rivals: list[Column], has_rpn: bool, warnings: Warnings) -> None:
    is_vague = not has_rpn and "detection" not in column.words.concepts and column.words.letters in _VAGUE_LETTERS
    taken = f"{quoted(column.heading.text)} is read as the {column.meaning}"
    if not column.factor:
        warnings.add(_place([column]), f"{taken}, because it completes the RPN. If it is another, choose `columns`.")
    elif others := [rival for rival in rivals if not rival.values.is_prose]:
        warnings.add(_place([column]), f"{taken}, not {_place(others)}. To change that, choose `columns`.")
    elif column.values.filled and (is_vague or (column.words.unknown and not column.words.letters)):
        warnings.add(_place([column]), f"{taken}. If it is something else, choose `columns`.")


def _check_missing(grid: Grid, columns: list[Column], warnings: Warnings) -> None:
    missing = [factor for factor in FACTORS if all(column.meaning != factor for column in columns)]
    for column in columns:
        if column.is_after_action and not column.meaning and column.factor in missing and column.factor != "detection":
            message = f"the only {column.factor}, {quoted(column.heading.text)}, seems to be a rating after action."
            raise grid.refusal(_place([column]), f"{message} To rank by it, choose `columns`.")
    if missing:
        outcome = "Rows are ranked on severity and occurrence" if missing == ["detection"] else "The rows are unrated"
        message = f"no {' or '.join(missing[:2])} rating was found. {outcome}. If there is one, choose `columns`."
        warnings.add("the header", message)
