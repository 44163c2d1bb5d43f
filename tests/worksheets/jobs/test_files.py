from datetime import timedelta

from django.utils import timezone

from worksheets.jobs.files import clear_old_files
from worksheets.models import StoredFile


def test_old_files_are_cleared_unless_a_job_still_needs_them(owner, studied_plant):
    for name, days, job in (("old", 8, None), ("recent", 6, None), ("awaited", 8, studied_plant.job)):
        made = timezone.now() - timedelta(days=days)
        StoredFile.objects.create(
            project_id=studied_plant.project, user=owner.user, job_id=job, name=name, created_at=made, content=b"x"
        )
    clear_old_files()
    assert set(StoredFile.objects.values_list("name", flat=True)) == {"recent", "awaited"}
