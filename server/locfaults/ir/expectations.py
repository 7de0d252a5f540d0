"""What a test expected where it failed. A site with `Reason.TEST` has one of these as its name."""

from __future__ import annotations

from enum import StrEnum


class Expectation(StrEnum):
    """The values of the site's check are what was expected, what came, and the test's own message."""

    EQUAL = "notEqual"
    UNEQUAL = "wronglyEqual"
    SAME = "notSame"
    DISTINCT = "wronglySame"
    INSTANCE = "notInstance"
    EXCEPTION = "wrongException"
    """Either side is null for no exception."""
    UNREACHED = "failed"
