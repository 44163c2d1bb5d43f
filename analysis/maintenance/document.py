"""The `cbm` study document."""

from analysis.maintenance.model import MaintenanceModel
from analysis.study import StudyDocument


class MaintenanceDocument(MaintenanceModel, StudyDocument):
    pass
