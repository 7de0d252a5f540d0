"""The symbolic machine: turns all the runs of a task, within bounds, into terms."""
