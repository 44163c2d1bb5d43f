"""Any model's rows as JSON values that mean the same on SQLite and on PostgreSQL."""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from typing import Any

from django.db import connection, connections, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

from worksheets.backups.archive import Row

Model = type[models.Model]
# As stored text, JSON keeps its order and digits, and its `null` stays apart from the database's.
_TEXTS = ("TextField", "JSONField")
_quote = connection.ops.quote_name


def models_after(loader: MigrationLoader, migrations: Iterable[tuple[str, str]]) -> dict[str, Model]:
    """By table name, as those migrations left them, which need not be as the code has them today."""
    state = loader.project_state([key for key in migrations if key in loader.graph.nodes])
    found = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.managed and not model._meta.proxy}


def columns(model: Model) -> dict[str, Any]:
    return {str(field.column): field for field in model._meta.local_concrete_fields if not field.generated}


def read_rows(model: Model) -> Iterator[Row]:
    fields = columns(model).values()
    chosen = [Cast(f.attname, models.TextField()) if f.get_internal_type() in _TEXTS else f.attname for f in fields]
    holds_files = any(isinstance(field, models.BinaryField) for field in fields)
    for row in model._base_manager.order_by("pk").values_list(*chosen).iterator(1 if holds_files else 100):
        yield [value if value is None or isinstance(value, str | int | float) else _as_text(value) for value in row]


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def write_rows(model: Model, names: list[str], rows: Iterable[Row]) -> None:
    """Below the models, whose defaults and time stamps would replace what was stored."""
    readers = [_reader(columns(model)[name]) for name in names]
    values = ([None if v is None else read(v) for read, v in zip(readers, row, strict=True)] for row in rows)
    target = f"{_quote(model._meta.db_table)} ({', '.join(map(_quote, names))})"
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})", values)  # type: ignore[arg-type]
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in values:
                copy.write_row(row)


def _reader(field: Any) -> Callable[[Any], Any]:
    if field.is_relation:
        return _reader(field.target_field)
    if field.get_internal_type() in _TEXTS:
        return str.__str__  # Which refuses anything but text.
    if isinstance(field, models.BinaryField):
        return lambda text: b64decode(text, validate=True)
    if isinstance(field, models.IntegerField):
        return int.__int__
    database = connections["default"]
    return lambda value: field.get_db_prep_save(field.to_python(value), database)
