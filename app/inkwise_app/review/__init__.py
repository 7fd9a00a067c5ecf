"""Looking at a finished page and overriding the search's choice, alike for a job and for a batch."""
