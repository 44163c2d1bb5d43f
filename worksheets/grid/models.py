from django.db import models

from worksheets.rows.models import FailureMode
from worksheets.sheets.models import Worksheet


class RowKey(models.Model):
    """The name that a browser gave a row before it had an id. A creation that is sent twice finds it taken."""

    row = models.OneToOneField(FailureMode, models.CASCADE, primary_key=True, related_name="grid_key")
    worksheet = models.ForeignKey(Worksheet, models.CASCADE, related_name="+")
    key = models.CharField(max_length=40)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["worksheet", "key"], name="row_key_unique")]

    def __str__(self) -> str:
        return self.key
