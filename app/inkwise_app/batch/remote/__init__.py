"""`--server`: a running service makes the pages, and the rest of the batch is as ever."""
