"""The texts that a project's other worksheets use in a column. The page has those of its own."""

from collections import Counter

from django.db.models import Count
from django.db.models.functions import Length

from worksheets.grid.cells import Column
from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet

MOST_TEXTS = 5000
LONGEST_TEXT = 500


def texts_elsewhere(worksheet: Worksheet, column: Column) -> list[str]:
    """The most used first."""
    others = Worksheet.live().filter(project=worksheet.project_id).exclude(pk=worksheet.pk)
    if column.kind == "custom":
        having = [key for key, names in others.values_list("id", "custom_columns") if column.name in names]
        stored = FailureMode.objects.filter(worksheet__in=having).order_by().values_list("custom", flat=True)
        texts = (custom.get(column.name, "") for custom in stored.iterator())
        counts = Counter(text for text in texts if 0 < len(text) <= LONGEST_TEXT)
        return [text for text, _ in counts.most_common(MOST_TEXTS)]
    rows = FailureMode.objects.filter(worksheet__in=others).alias(length=Length(column.key))
    used = rows.filter(length__gt=0, length__lte=LONGEST_TEXT).values_list(column.key).annotate(uses=Count("id"))
    return [text for text, _ in used.order_by("-uses", column.key)[:MOST_TEXTS]]
