"""`NotExportable`, in a module that is cheap to import."""


class NotExportable(Exception):
    """No test can be written for a failure. The message says why."""
