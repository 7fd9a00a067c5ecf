"""Child processes that can be killed, and the pool that runs tasks in them."""
