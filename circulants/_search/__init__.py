"""The search: it validates, chooses a method, hands its tasks to an executor, and merges."""
