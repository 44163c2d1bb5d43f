"""Checking a list of items so that every refusal names its item."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

from analysis.documents import MAX_PROBLEMS, DocumentT, InvalidInput, Problem, parse

Item = TypeVar("Item")
Checked = TypeVar("Checked")


def check_each(check: Callable[[Item], Checked], items: Iterable[Item]) -> list[Checked]:
    """Raises one `InvalidInput` for all the bad items, each problem placed under its item's index."""
    checked = []
    problems: list[Problem] = []
    for index, item in enumerate(items):
        try:
            checked.append(check(item))
        except InvalidInput as error:
            problems += error.within(index).problems
            if len(problems) >= MAX_PROBLEMS:
                break
    if problems:
        raise InvalidInput(problems)
    return checked


def parse_each(form: type[DocumentT], items: Iterable[object]) -> list[DocumentT]:
    return check_each(partial(parse, form), items)


def create_one(create: Callable[[list[Item]], Sequence[Checked]], item: Item) -> Checked:
    """Calls a service that takes a list with a single item, whose index would only confuse a message."""
    try:
        return create([item])[0]
    except InvalidInput as error:
        raise InvalidInput(Problem(problem.place[1:], problem.message) for problem in error.problems) from None


def renumbered(error: InvalidInput, indices: Sequence[int]) -> InvalidInput:
    """A refusal of some items of a list, which stood at `indices`, as a refusal of the whole list."""
    return InvalidInput(
        Problem((indices[problem.place[0]], *problem.place[1:]), problem.message)
        if problem.place and isinstance(problem.place[0], int)
        else problem
        for problem in error.problems
    )
