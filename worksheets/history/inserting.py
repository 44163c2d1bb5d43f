"""Storing many records quickly."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

_BATCH = 2000
_STORED_AS_THEY_ARE = (models.CharField, models.TextField, models.FloatField, models.IntegerField, models.ForeignKey)


def insert(records: Sequence[Any], *, replacing: bool = False) -> None:
    """`bulk_create` for records of one kind, within a transaction. All of them have an id, or none.

    `replacing` overwrites the stored ones with these ids, which is ten times as quick as `bulk_update`.
    Django builds SQLite a new statement for every 999 values, which takes far longer than running it.
    """
    if not records:
        return
    model, connection = type(records[0]), connections[DEFAULT_DB_ALIAS]
    has_ids = records[0].pk is not None
    fields = [field for field in model._meta.concrete_fields if has_ids or not field.primary_key]
    replaced = [field for field in fields if replacing and field.name not in ("id", "created_at")]
    if connection.vendor != "sqlite" or any(field.has_db_default() for field in fields):
        upsert = {"update_conflicts": True, "unique_fields": ["id"], "update_fields": [each.name for each in replaced]}
        model._default_manager.bulk_create(records, batch_size=_BATCH, **(upsert if replacing else {}))
        return
    plain = [field for field in fields if isinstance(field, _STORED_AS_THEY_ARE)]
    stamps = [field for field in fields if getattr(field, "auto_now", False) or getattr(field, "auto_now_add", False)]
    stamps = [field for field in stamps if not replacing or field in replaced]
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
    if replacing:
        names = [quote(str(field.column)) for field in replaced]
        statement += f" ON CONFLICT (id) DO UPDATE SET {', '.join(f'{name} = excluded.{name}' for name in names)}"
    with connection.cursor() as cursor:
        cursor.executemany(statement, map(values, records))  # type: ignore[arg-type]
        # The transaction admits no other writer, so the new ids run without a gap.
        cursor.execute("SELECT last_insert_rowid()")
        first = cursor.fetchone()[0] - len(records) + 1
    for offset, record in enumerate(records):
        vars(record).update(moments, id=record.pk if has_ids else first + offset)
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS
