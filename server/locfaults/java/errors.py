"""Why a method cannot be checked."""

from __future__ import annotations

from locfaults.source import Span


class Refusal(Exception):
    """Text that is wrong, or beyond what is analyzed. `code` is a problem code."""

    def __init__(self, span: Span, code: str, message: str) -> None:
        super().__init__(message)
        self.span, self.code, self.message = span, code, message

    @property
    def is_error(self) -> bool:
        """Whether the text is wrong, and not just beyond what is analyzed."""
        return self.code != "unsupported"


def unsupported(span: Span, what: str) -> Refusal:
    return Refusal(span, "unsupported", f"{what} is not supported")
