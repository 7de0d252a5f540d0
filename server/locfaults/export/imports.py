"""How a test spells a top-level class. Its text holds each as a `mention`, until `resolve` has seen them all."""

from __future__ import annotations

import re
from collections.abc import Callable

_MENTION = re.compile("«(.*?):(.*?)»")
"""No name can hold these marks, and a literal is written in ASCII."""
_LANG = "java.lang"


def mention(package: str, name: str) -> str:
    return f"«{package}:{name}»"


def resolve(text: str, package: str, is_hidden: Callable[[str], bool]) -> tuple[str, list[str]]:
    """The text with simple names wherever they are unambiguous, and the classes that it must import.

    `is_hidden` says whether a class of the test's package, or a variable, has a simple name.
    """
    mentioned: list[tuple[str, str]] = _MENTION.findall(text)
    owners: dict[str, str] = {}
    for home, name in sorted(mentioned, key=lambda each: (each[0] != package, each[0] != _LANG)):
        if home == package or not is_hidden(name):
            owners.setdefault(name, home)
    imported = sorted(f"{home}.{name}" for name, home in owners.items() if home not in (package, _LANG))
    return _MENTION.sub(lambda m: m[2] if owners.get(m[2]) == m[1] else f"{m[1]}.{m[2]}", text), imported
