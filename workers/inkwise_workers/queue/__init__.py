"""From the store to the workers: Redis, the dispatcher, the workers and their supervisor."""
