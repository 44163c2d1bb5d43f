"""Ratings as typed into a page. Each entry remembers what its page showed, so that only what was changed is written."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Generic, TypeVar

from django import forms

from analysis.documents import InvalidInput, invalid
from analysis.ranking.scale import Factor
from worksheets.experts import services
from worksheets.experts.models import TRIPLE_PARTS, Expert, ExpertRating
from worksheets.history.editing import Edit
from worksheets.rows.models import FailureMode
from worksheets.rows.services import update_row
from worksheets.typed_numbers import number_text, typed_number

PARTS = ("rating", "confidence", *TRIPLE_PARTS)
Texts = dict[str, str]
Target = TypeVar("Target")


class Entry(ABC, Generic[Target]):
    """One rating as boxes of text. `data` is the posted form, or None to show what is stored."""

    def __init__(self, prefix: str, label: str, stored: Texts, data: Mapping[str, str] | None) -> None:
        self.prefix, self.label, self.stored = prefix, label, stored
        self.errors: list[str] = []
        self.bad_parts: set[str] = set()
        self.texts, self.seen = stored, _joined(stored)
        if data and f"{prefix}-seen" in data:
            typed = {part: data.get(f"{prefix}-{part}", "").strip() for part in stored}
            if _joined(typed) != data[f"{prefix}-seen"] and _meant(typed) != _meant(stored):
                self.texts, self.seen = typed, data[f"{prefix}-seen"]

    @property
    def changed(self) -> bool:
        return self.texts != self.stored

    def boxes(self) -> list[str]:
        found: list[str] = []
        for part, text in self.texts.items():
            attributes = {"aria-label": f"{self.label} {part}", "autocomplete": "off", "class": f"part-{part}"}
            attributes |= {"aria-invalid": "true"} if part in self.bad_parts else {}
            attributes |= {"placeholder": "1"} if part == "confidence" else {}
            found.append(forms.TextInput(attributes).render(f"{self.prefix}-{part}", text))
        return found

    def save(self, target: Target) -> None:
        """A refusal is noted in `errors`, and the caller must then undo the edit."""
        if not self.changed:
            return
        try:
            self._require_seen()
            self._write(target)
        except InvalidInput as error:
            for problem in error.problems:
                parts = _parts_at(problem.place)
                self.bad_parts.update(parts)
                self.errors.append(f"{self.label} {', '.join(parts)}: {problem.message}")

    def _require_seen(self) -> None:
        if self.seen == _joined(self.stored):
            return
        # The next save goes through, since the user has now seen both.
        self.seen = _joined(self.stored)
        theirs = ", ".join(f"{part} {text}" for part, text in self.stored.items() if text) or "no rating"
        raise invalid(
            f"Someone else changed this to {theirs} after you opened the page. "
            "Save again to replace theirs with yours, or type theirs to keep it."
        )

    @abstractmethod
    def _write(self, target: Target, /) -> None: ...


class AgreedEntry(Entry[Edit]):
    """`number` tells the row from others on the same page."""

    def __init__(self, row: FailureMode, factor: Factor, data: Mapping[str, str] | None, number: int = 0) -> None:
        prefix, label = (row.pk, f"Row {number}, agreed") if number else ("agreed", "Agreed")
        super().__init__(f"{prefix}-{factor}", f"{label} {factor}", {"rating": number_text(getattr(row, factor))}, data)
        self.row, self.factor = row, factor

    def _write(self, edit: Edit) -> None:
        text = self.texts["rating"]
        update_row(edit, self.row, self.row.patched({self.factor: typed_number(text) if text else None}))


class ExpertEntry(Entry[Edit]):
    """`expert` has no id yet on the line that adds one."""

    def __init__(
        self,
        row: FailureMode,
        expert: Expert,
        factor: Factor,
        rating: ExpertRating | None,
        data: Mapping[str, str] | None,
    ) -> None:
        stored = rating_texts(rating)
        super().__init__(f"{expert.pk or 'new'}-{factor}", f"{expert.name or 'New expert'}, {factor}", stored, data)
        self.row, self.expert, self.factor, self.rating = row, expert, factor, rating

    def _write(self, edit: Edit) -> None:
        if not any(self.texts.values()) and self.rating:
            services.delete_rating(edit, self.rating)
        elif self.rating:
            services.update_rating(edit, self.rating, self._values())
        else:
            services.create_ratings(edit, [self._values()])

    def _values(self) -> dict[str, Any]:
        return {"failure_mode": self.row.pk, "expert": self.expert.pk, "factor": self.factor} | typed_rating(self.texts)


def rating_texts(given: Any) -> Texts:
    """The boxes for anything with a `rating`, a `confidence` and a `triple`, or empty ones for None."""
    if given is None:
        return dict.fromkeys(PARTS, "")
    numbers = (given.rating, None if given.confidence == 1 else given.confidence, *(given.triple or [None] * 3))
    return dict(zip(PARTS, map(number_text, numbers), strict=True))


def typed_rating(texts: Texts) -> dict[str, Any]:
    if not texts["rating"]:
        raise invalid("Give a rating, or empty the boxes beside it too.")
    triple = [typed_number(texts[part]) for part in TRIPLE_PARTS if texts[part]]
    if 0 < len(triple) < len(TRIPLE_PARTS):
        raise invalid("Give all three, or none.", "triple")
    confidence = typed_number(texts["confidence"] or "1")
    return {"rating": typed_number(texts["rating"]), "confidence": confidence, "triple": triple or None}


def _meant(texts: Texts) -> list[float | str]:
    return [typed_number(text or ("1" if part == "confidence" else "")) for part, text in texts.items()]


def _joined(texts: Texts) -> str:
    return "|".join(texts.values())


def _parts_at(place: tuple[str | int, ...]) -> tuple[str, ...]:
    if "triple" in place:
        return (TRIPLE_PARTS[place[-1]],) if isinstance(place[-1], int) else TRIPLE_PARTS
    return ("confidence",) if "confidence" in place else ("rating",)
