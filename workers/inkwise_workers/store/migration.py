"""Brings a job of an earlier format up to date. Each format only added files, so nothing is rewritten.

Version 1 has no spare copy of its records, and no checksums: a page gets those when it is first served.
Versions 1 and 2 have no mark of the job's owner.
"""

from inkwise_workers.store.job import StoredJob
from inkwise_workers.store.records import STORE_VERSION, JobRecord


def is_older(record: JobRecord) -> bool:
    return record.version < STORE_VERSION


def migrate(job: StoredJob) -> None:
    """May be repeated, and may run beside requests and workers."""
    job.mark_owner(job.record.owner)
    job.keep_spare(job.record, job.inputs)
