"""What a job's downloads are called."""

from inkwise_app.delivery.names import portable_stem, portable_stems
from inkwise_workers.store.job import StoredJob


def page_stems(job: StoredJob) -> list[str]:
    return portable_stems((file.name, file.pages) for file in job.inputs.files)


def document_stem(job: StoredJob) -> str:
    return portable_stem(job.record.name)
