from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from analysis import __version__
from analysis.documents import invalid
from worksheets.access.models import User
from worksheets.history.editing import Edit, editing
from worksheets.jobs.claims import end_job
from worksheets.jobs.models import Chunk, Job
from worksheets.jobs.sending import send_next
from worksheets.projects.models import Project
from worksheets.studies.models import Study

MAX_ACTIVE_JOBS = 200


def submit_job(edit: Edit, work: str, data: object, *, study: Study | None = None, seed: int | None = None) -> Job:
    return queue_job(edit.user, edit.project, work, data, study=study, seed=seed)


@transaction.atomic
def queue_job(
    user: User, project: Project, work: str, data: object, *, study: Study | None = None, seed: int | None = None
) -> Job:
    """Checks no role. Work that only reads, which a viewer may ask for, comes here without an edit."""
    if Job.objects.filter(user=user, status__in=Job.ACTIVE).count() >= MAX_ACTIVE_JOBS:
        raise invalid(f"An account may have {MAX_ACTIVE_JOBS} jobs waiting or running. Wait for one, or cancel one.")
    job = Job.objects.create(
        project=project, study=study, user=user, work=work, input=data, seed=seed, product_version=__version__
    )
    Chunk.objects.create(job=job, index=Chunk.PREPARATION)
    # A broker in memory cannot be reached from here. Its worker finds the chunk by itself.
    if settings.REDIS_URL:
        transaction.on_commit(send_next, robust=True)
    return job


def cancel_job(edit: Edit, job: Job) -> None:
    """A job that has ended stays as it is."""
    if job.project_id != edit.project.pk:
        raise Job.not_found(job.pk)
    end_job(job.pk, Job.Status.CANCELLED)


def stop_job(user: User, job: Job) -> None:
    """Anyone may cancel their own job. Another person's takes an editor."""
    user.require_writing()
    if job.user_id == user.pk:
        end_job(job.pk, Job.Status.CANCELLED)
        return
    with editing(user, job.project_id) as edit:
        cancel_job(edit, job)


def cancel_jobs(edit: Edit, jobs: QuerySet[Job]) -> None:
    """Before their owner is deleted: nobody could see or stop them afterwards."""
    for job in jobs.filter(status__in=Job.ACTIVE).only("project"):
        cancel_job(edit, job)
