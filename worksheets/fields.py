import json
from typing import Any

from django.db import models


class OrderedJSONField(models.Field):
    """JSON kept as text. PostgreSQL's own type sorts an object's keys, whose order can matter in a study."""

    def get_internal_type(self) -> str:
        return "TextField"

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, allow_nan=False, separators=(",", ":"))

    def from_db_value(self, value: str | None, *_: object) -> Any:
        return None if value is None else json.loads(value)

    def value_to_string(self, record: models.Model) -> Any:
        return self.value_from_object(record)
