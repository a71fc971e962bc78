"""Memory barriers, and the signals and the waits of a queue."""
