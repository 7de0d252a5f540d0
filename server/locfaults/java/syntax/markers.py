"""Which comments are JML, and which only look like it."""

from __future__ import annotations

import re

from locfaults.java.syntax.vocabulary import ANNOTATIONS, KEYWORDS, MODIFIERS, nearest_keyword

MARKER = re.compile(r"/[/*]((?:[+-][A-Za-z_][\w.]*)*)\+?@+")
"""The opening of a JML comment, with its keys."""

_DEFINED_KEYS = {"ESC", "OPENJML"}
_KEY = re.compile(r"([+-])([\w.]+)")
_SPACED_MARKER = re.compile(r"/[/*][ \t]+@+\s*(?:(?:public|protected|private|static)\s+)*(\w+)")
_FIRST_WORD = re.compile(r"([ \t]*)([A-Za-z_][\w$]*)(.*)", re.DOTALL)
_TAGS = {"author", "param", "return", "throws", "exception", "see", "since", "version", "deprecated", "todo", "fixme"}
# The words left out are also tags of documentation tools.
_TELLING_WORDS = {*KEYWORDS, *MODIFIERS} - {"begin", "end", "returns", "example", "code", "comment", "function"}
_OPENING_WORDS = {
    "nowarn",
    "allow",
    "ignore",
    *KEYWORDS,
    *MODIFIERS,
    "public",
    "protected",
    "private",
    "static",
    "final",
    "abstract",
    "import",
}
# The last two branches allow for a marker that is spelled with Unicode escapes.
_ANY_SIGN = re.compile(r"/[/*](?:[ \t]*|[+-][\w.+-]*)@|\\u+00(?:40|2[aAfF])")
_INHERITS = re.compile(r"\b(?:extends|implements)\b")
_ANNOTATION = re.compile(rf"@\s*(?:\w+\.)*(?:{'|'.join(sorted(ANNOTATIONS))})\b")


def may_hold_jml(text: str) -> bool:
    """False only if the text has no JML, no comment that looks like JML and no annotation that stands for JML."""
    return bool(_ANY_SIGN.search(text) or _ANNOTATION.search(text))


def may_have_contracts(text: str) -> bool:
    """False only if the text has no JML of its own, and no supertype from which it could inherit a contract."""
    return may_hold_jml(text) or bool(_INHERITS.search(text))


def is_active(keys: str) -> bool:
    """Whether a static checker reads a comment with these keys, such as `+ESC-RAC`."""
    signed = _KEY.findall(keys)
    wanted = {key for sign, key in signed if sign == "+"}
    barred = {key for sign, key in signed if sign == "-"}
    return not barred & _DEFINED_KEYS and (not wanted or bool(wanted & _DEFINED_KEYS))


def spaced_keyword(text: str, start: int, end: int) -> re.Match[str] | None:
    """The opening of a plain comment that would be JML but for the space before its `@`."""
    match = _SPACED_MARKER.match(text, start, end)
    return match if match and match[1] in _TELLING_WORDS else None


def foreign_word(content: str) -> str | None:
    """The annotation or the tag that follows a marker in place of JML, as in `//@Override` or `//@author`."""
    match = _FIRST_WORD.match(content)
    if not match or match[2] in _OPENING_WORDS:
        return None
    space, word, rest = match[1], match[2], match[3].strip("@ \t\r\n")
    is_terminated = rest.endswith(";")
    if word.lower() in _TAGS:
        return None if space and is_terminated else word
    if word[0].isupper() and (not rest or (rest[0] == "(" and not is_terminated)):
        return None if space and nearest_keyword(word) else word
    # `//@Inject Service service;` is a field that was commented out, and `//@Integer.MAX_VALUE > x;` ends a clause.
    is_declaration = word[0].isupper() and rest[0].isalpha()
    if space or (is_terminated and not is_declaration):
        return None
    return word if word in ANNOTATIONS or not nearest_keyword(word) else None
