"""Filters by what the ranking says of a row. Scores are not stored, so the worksheets are ranked on the spot."""

from typing import Any

import numpy as np
from django import forms
from django.db.models import QuerySet
from django_filters import ChoiceFilter, FilterSet, NumberFilter

from analysis.documents import invalid
from analysis.ranking.ranks import DECIMALS
from analysis.ranking.settings import METHODS, STRATEGIES
from worksheets.lookups import among
from worksheets.ranking.stored import rank_worksheet


class _ScoreFilter(NumberFilter):  # type: ignore[misc]
    field_class = forms.FloatField


class RiskFilters(FilterSet):  # type: ignore[misc]
    """Unrated rows match none of these."""

    strategy = ChoiceFilter(choices=[(name, name) for name in STRATEGIES], method="_with_the_others")
    min_score = _ScoreFilter(method="_with_the_others", label="The least score. Needs `method` or `worksheet`.")
    max_score = _ScoreFilter(method="_with_the_others", label="The greatest score. Needs `method` or `worksheet`.")
    method = ChoiceFilter(
        choices=[(name, name) for name in METHODS],
        method="_with_the_others",
        label="Whose strategy and score count. By default each worksheet's leading method.",
    )

    def _with_the_others(self, rows: QuerySet[Any], name: str, value: object) -> QuerySet[Any]:
        return rows

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        rows: QuerySet[Any] = super().filter_queryset(queryset)
        wanted = self.form.cleaned_data
        strategy, low, high = wanted["strategy"], wanted["min_score"], wanted["max_score"]
        if not strategy and low is None and high is None:
            return rows
        ids = []
        for worksheet_id in rows.order_by().values_list("worksheet", flat=True).distinct():
            ranked = rank_worksheet(worksheet_id)
            ranking, leading = ranked.ranking, ranked.ranking.settings.leading_method
            # The methods' scores lie on different scales, and one of them falls as the risk rises.
            if not wanted["method"] and (low, high) != (None, None) and wanted["worksheet"] is None:
                raise invalid("Give the method whose scores you mean, or one worksheet.", "method")
            found = ranking.methods[wanted["method"] or leading]
            scores, kept = np.round(found.scores, DECIMALS), ranking.rated.copy()
            if strategy:
                kept &= found.strategies == STRATEGIES.index(strategy)
            if low is not None:
                kept &= scores >= round(low, DECIMALS)
            if high is not None:
                kept &= scores <= round(high, DECIMALS)
            ids += [ranked.rows[index]["id"] for index in np.flatnonzero(kept)]
        return rows.filter(id__in=among(ids))
