"""What every stored thing in a project has in common: a version, checked values and a chain of owners."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from django.db import models
from pydantic import AfterValidator, BeforeValidator, Field

from analysis.documents import Document, Integer, ShortText, invalid, quoted
from worksheets.errors import NotFound, Stale

if TYPE_CHECKING:
    from worksheets.access.models import User

Id = Annotated[Integer, Field(ge=1, le=2**53)]
Values = Mapping[str, Any]


def _day(value: object) -> date:
    """Only the ISO form: pydantic alone would read a number as seconds since 1970."""
    if type(value) is date:
        return value
    with suppress(ValueError):
        if isinstance(value, str) and (day := date.fromisoformat(value)).isoformat() == value:
            return day
    raise ValueError(f"{quoted(value)} is not allowed: give a date such as 2027-03-31.")


def _unpadded(text: str) -> str:
    if text != text.strip():
        raise ValueError(f"{quoted(text)} begins or ends with a space, so it would not match the same id without.")
    return text


Day = Annotated[date, BeforeValidator(_day)]
ExternalId = Annotated[ShortText, AfterValidator(_unpadded)]


class Owned(models.Model):
    """Something that belongs to a project, and that only its members can see."""

    # The foreign key to the record that this one belongs to. Following these always ends at a project.
    owner_field: ClassVar[str | None] = None

    class Meta:
        abstract = True

    @classmethod
    def noun(cls) -> str:
        return str(cls._meta.verbose_name)

    @classmethod
    def kind(cls) -> str:
        """The name under which history files this model."""
        return cls.noun().replace(" ", "_")

    @classmethod
    def owner_model(cls) -> type["Owned"]:
        return cls._meta.get_field(cls.owner_field or "").related_model  # type: ignore[return-value]

    @classmethod
    def lineage(cls, prefix: str = "") -> Iterator[tuple[str, type["Owned"]]]:
        """This model and its owners up to the project, each with the prefix that reaches it in a lookup."""
        yield prefix, cls
        if cls.owner_field:
            yield from cls.owner_model().lineage(f"{prefix}{cls.owner_field}__")

    @classmethod
    def project_lookup(cls, lookup: str = "id") -> str:
        *_, (prefix, _) = cls.lineage()
        return prefix + lookup

    @classmethod
    def live(cls) -> models.QuerySet[Self]:
        """Records that are not deleted, and belong to nothing that is."""
        kept = {f"{prefix}deleted_at": None for prefix, model in cls.lineage() if issubclass(model, Recoverable)}
        return cls._default_manager.filter(**kept)

    @classmethod
    def visible_to(cls, user: "User", *, with_deleted: bool = False) -> models.QuerySet[Self]:
        return cls.narrowed(cls._default_manager.all() if with_deleted else cls.live(), user.pk, user.only_projects)

    @classmethod
    def narrowed(
        cls, records: models.QuerySet[Self], user_id: int, only_projects: Collection[int] | None
    ) -> models.QuerySet[Self]:
        """The one place where reading is narrowed to a person's projects, and to those of their token."""
        narrowing: dict[str, object] = {cls.project_lookup("memberships__user__pk"): user_id}
        if only_projects is not None:
            narrowing[cls.project_lookup("pk__in")] = only_projects
        return records.filter(**narrowing)

    @classmethod
    def find(cls, user: "User", record_id: int) -> Self:
        if record := cls.visible_to(user).filter(pk=record_id).first():
            return record
        raise cls.not_found(record_id)

    @classmethod
    def not_found(cls, record_id: object, *place: str | int) -> NotFound:
        return NotFound(f"There is no {cls.noun()} {quoted(record_id)} that you can see.", *place)


class Record(Owned):
    """Something that people edit."""

    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    # The writable values. Validation, history, the API and its schema all follow this one class.
    form: ClassVar[type[Document]]
    # Objects that a change replaces, and in which the order of keys counts.
    whole_values: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    @classmethod
    @cache
    def attributes(cls) -> dict[str, str]:
        """The attribute that holds each value of `form`: `worksheet` is in `worksheet_id`."""
        columns = {field.name: field.attname for field in cls._meta.concrete_fields}
        return {name: columns.get(name, name) for name in cls.form.model_fields}

    @classmethod
    def of(cls, values: Values) -> Self:
        return cls(**{cls.attributes()[name]: value for name, value in values.items()})

    def values(self) -> dict[str, Any]:
        return {name: _plain(getattr(self, attribute)) for name, attribute in self.attributes().items()}

    def patched(self, changes: object) -> dict[str, Any]:
        """The values with `changes` laid over them. Inside an object, keys merge and null removes one (RFC 7396)."""
        if not isinstance(changes, Mapping):
            raise invalid(f"{quoted(changes)} is not allowed: give an object.")
        values = self.values()
        return values | {
            name: change if name in self.whole_values else _merged(values.get(name), change)
            for name, change in changes.items()
        }

    def differing(self, values: Values) -> list[str]:
        stored = self.values()
        return [
            name
            for name, value in values.items()
            if _plain(value) != stored[name] or (name in self.whole_values and repr(value) != repr(stored[name]))
        ]

    def require_version(self, version: int | None) -> None:
        if version is not None and version != self.version:
            raise Stale(f"This {self.noun()} was changed after you read it, and is now at version {self.version}.")

    def worksheet_key(self) -> int | None:
        """The worksheet under which a change to this record is filed."""
        return getattr(self, "worksheet_id", None)


class Recoverable(Record):
    """Deleting one only hides it and all that belongs to it, so that it can be restored."""

    deleted_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True


def not_blank(field: str) -> models.CheckConstraint:
    return models.CheckConstraint(condition=~models.Q(**{field: ""}), name=f"%(class)s_{field}_not_blank")


def between(field: str, low: float, high: float) -> models.CheckConstraint:
    condition = models.Q(**{f"{field}__range": (low, high)})
    return models.CheckConstraint(condition=condition, name=f"%(class)s_{field}_in_range")


def unique_external_id(within: str) -> models.UniqueConstraint:
    given = ~models.Q(external_id="")
    return models.UniqueConstraint(fields=[within, "external_id"], condition=given, name="%(class)s_external_id_unique")


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _merged(current: Any, change: Any) -> Any:
    if not (isinstance(current, dict) and isinstance(change, dict)):
        return change
    merged = current | {key: _merged(current.get(key), value) for key, value in change.items()}
    return {key: value for key, value in merged.items() if key not in change or value is not None}
