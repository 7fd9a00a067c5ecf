"""The job store: a folder that is the truth about every job. Records are written once, by atomic rename.

store.json                    the format's version and the store's id
incoming/ID/                  an upload that is not accepted yet
jobs/ID/job.json              who sent it, and when
        inputs.json           its options and files
        spare.json            a copy of those two
        owner-SHA256          empty; its name says whose the job is, even if no record can be read
        words.json            its word list
        language.json         what lang=auto chose
        dpi.json              the resolution that is assumed for scans of each size
        inputs/1, 2, ...      the files as uploaded
        attempts/N/           each start of work on page N, and each death of its worker
        pages/N/              page N's outcome, image, report and checksums, renamed into place as one
        pages/N/a/, b/        the same for each part, if the scan was split; below, N is then Na or Nb
        overrides/N.K/        the Kth operator's choice for page N; the last one counts
        verdicts/N.json       the operator's verdict on page N; the one record that is replaced
        cancelled.json
        end.json              a summary of the above, once nothing is left to do
        scratch/              files being written
outbox/ID.json                the webhook for a job's end, until it is delivered
erased/ID/                    a tombstone: the job, renamed away, until its files are gone
"""
