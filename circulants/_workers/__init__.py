"""Running tasks: on threads, in processes once a job is long, or on the caller's executor."""
