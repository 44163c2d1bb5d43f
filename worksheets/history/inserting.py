"""Storing many new records quickly."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

_BATCH = 2000
_STORED_AS_THEY_ARE = (models.CharField, models.TextField, models.FloatField, models.IntegerField, models.ForeignKey)


def insert(records: Sequence[Any]) -> None:
    """`bulk_create` for records of one kind, within a transaction. All of them have an id, or none.

    Django builds SQLite a new statement for every 999 values, which takes far longer than running it.
    """
    if not records:
        return
    model, connection = type(records[0]), connections[DEFAULT_DB_ALIAS]
    has_ids = records[0].pk is not None
    fields = [field for field in model._meta.concrete_fields if has_ids or not field.primary_key]
    if connection.vendor != "sqlite" or any(field.has_db_default() for field in fields):
        model._default_manager.bulk_create(records, batch_size=_BATCH)
        return
    plain = [field for field in fields if isinstance(field, _STORED_AS_THEY_ARE)]
    stamps = [field for field in fields if getattr(field, "auto_now", False) or getattr(field, "auto_now_add", False)]
    others = [field for field in fields if field not in plain and field not in stamps]
    moments = {field.attname: field.pre_save(records[0], True) for field in stamps}
    stamped = [field.get_db_prep_save(moments[field.attname], connection) for field in stamps]
    plain_values = attrgetter(*(field.attname for field in plain))

    def values(record: Any) -> tuple[Any, ...]:
        prepared = [field.get_db_prep_save(getattr(record, field.attname), connection) for field in others]
        return (*plain_values(record), *stamped, *prepared)

    quote = connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in (*plain, *stamps, *others))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    with connection.cursor() as cursor:
        cursor.executemany(statement, map(values, records))  # type: ignore[arg-type]
        # The transaction admits no other writer, so the new ids run without a gap.
        cursor.execute("SELECT last_insert_rowid()")
        first = cursor.fetchone()[0] - len(records) + 1
    for offset, record in enumerate(records):
        vars(record).update(moments, id=record.pk if has_ids else first + offset)
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS
