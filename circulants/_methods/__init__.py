"""The search methods. They do pure tasks, and know nothing of executors, files or progress bars."""
