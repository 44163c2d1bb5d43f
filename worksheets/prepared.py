"""Queries that every save in the grid makes. Django takes ten times as long to build one as the database to answer."""

from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache, wraps
from itertools import count
from typing import Any, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import QuerySet
from django.db.models.query import ModelIterable, ValuesListIterable

P = ParamSpec("P")
RowT = TypeVar("RowT")
LONGEST_LIST = 128
# A query is built with numbers from here up, which are then found among its parameters.
_FIRST_STAND_IN = 2_111_222_000


def prepared(build: Callable[P, QuerySet[Any, RowT]]) -> Callable[P, list[RowT]]:
    """Runs the query that `build` makes, keeping its SQL but never its answer. It may give tuples or whole records.

    Whole numbers may differ from call to call, and `build` must only hand them on to filters. So may lists of them,
    for `in` filters. Any other argument gets a statement for each of its values.
    """

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[RowT]:
        lists = [each for each in arguments if type(each) is list]
        if named or not all(0 < len(each) <= LONGEST_LIST for each in lists):
            return list(build(*arguments, **named))
        padded = [_padded(each) if type(each) is list else each for each in arguments]
        numbers = list(_numbers(padded))
        if not all(type(number) is int and 0 <= number < 2**63 for number in numbers):
            return list(build(*arguments, **named))
        return _statement(build, connection.vendor, *map(_shape, padded)).run(numbers)

    return run


class _Statement:
    def __init__(self, query: QuerySet[Any, Any], slots: int) -> None:
        self.compiler = compiler = query.query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = compiler.as_sql()
        self.slots = {_FIRST_STAND_IN + slot: slot for slot in range(slots)}
        columns = [column for column, _, _ in compiler.select]
        self.converters = compiler.get_converters(columns)
        self.model = query.model if query._iterable_class is ModelIterable else None
        self.names = [column.target.attname for column in columns]
        plain = not query.query.select_related and (self.model or query._iterable_class is ValuesListIterable)
        if not plain or self.slots.keys() - set(self.parameters):
            raise TypeError(f"This query cannot be prepared: {self.sql}")

    def run(self, numbers: list[int]) -> list[Any]:
        with connection.cursor() as cursor:
            given = [numbers[self.slots[each]] if each in self.slots else each for each in self.parameters]
            cursor.execute(self.sql, given)
            rows = cursor.fetchall()
        if self.converters:
            rows = list(map(tuple, self.compiler.apply_converters(rows, self.converters)))
        return [self.model.from_db(DEFAULT_DB_ALIAS, self.names, row) for row in rows] if self.model else rows


@lru_cache(maxsize=256)
def _statement(build: Callable[..., QuerySet[Any, Any]], vendor: str, *shapes: tuple[type, Any]) -> _Statement:
    stand_ins = count(_FIRST_STAND_IN)
    arguments = [
        next(stand_ins) if kind is int else [next(stand_ins) for _ in range(value)] if kind is list else value
        for kind, value in shapes
    ]
    return _Statement(build(*arguments), next(stand_ins) - _FIRST_STAND_IN)


def _padded(numbers: list[int]) -> list[int]:
    """To a power of two, so that few statements serve all lengths."""
    return numbers + numbers[-1:] * ((1 << (len(numbers) - 1).bit_length()) - len(numbers))


def _numbers(arguments: list[Any]) -> Iterator[int]:
    for argument in arguments:
        if type(argument) is list:
            yield from argument
        elif type(argument) is int:
            yield argument


def _shape(argument: Any) -> tuple[type, Hashable]:
    kind = type(argument)
    return kind, None if kind is int else len(argument) if kind is list else argument
