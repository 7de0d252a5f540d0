"""What the tokenizer hands to the parser: javalang's tokens with offsets, and a few more kinds."""

from __future__ import annotations

from typing import Protocol

from javalang.tokenizer import JavaToken

# No text gives a token with one of these values.
JML_START = "<JML>"
JML_END = "</JML>"
END_OF_FILE = "<end>"

LOOKAHEAD = 6
"""The list of tokens ends with this many `END_OF_FILE`, so that a short look ahead needs no test."""


class Token(Protocol):
    value: str
    position: int
    """The offset where it starts."""
    end: int
    jml: bool


class Boundary(JavaToken):  # type: ignore[misc]
    """`JML_START` or `JML_END`. One pair encloses all JML comments that have no Java between them."""


class Informal(JavaToken):  # type: ignore[misc]
    """JML's `(* prose *)`."""


class Malformed(JavaToken):  # type: ignore[misc]
    """Text that is no token. Its value says why, and the parser reports that when it gets here."""
