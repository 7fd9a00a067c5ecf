"""The job store, the queue, the workers and the supervised page process."""
