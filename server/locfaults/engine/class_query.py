"""`ClassQuery`: a search for the files that declare or extend a class, by a glance at their text.

The glance may name a file too many, which costs a parse. Only the parsed file says what is really there.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from locfaults.engine.paths import is_java_name, is_package_name, path_key
from locfaults.source import searched_root

# A comment or an annotation's arguments may hold the `{` or `;` that would otherwise end a list of supertypes.
_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\r\n]*"
_SUPERTYPES = re.compile(rf"(?:extends|implements)\b((?:[^{{;/(]+|{_COMMENT}|\([^)]*|/)*+)", re.DOTALL)
_DECLARATION = re.compile(r"(?:class|interface|enum|record)(?=\s+([\w$]+))")
_JML = re.compile(r"/[/*](?:[+-][\w.+-]*)?@")
_STATIC_WITHOUT_INPUT = re.compile(r"static\s[^;={(]*(?:\(\s*\)|\bmain\s*\()")
_PACKAGE = re.compile(r"^\s*package\s+([\w$.]+)\s*;", re.MULTILINE)
_WORD = re.compile(r"[\w$]+")


class Relation(Enum):
    DECLARES = auto()
    EXTENDS = auto()
    SPECIFIES = auto()
    """It holds JML, which is about no class in particular."""
    TESTS = auto()
    """It uses JUnit, and names the class."""


class Mention(NamedTuple):
    relation: Relation
    name: str
    """The simple name of a class or an interface."""


ANY_JML = Mention(Relation.SPECIFIES, "")


class ClassQuery(NamedTuple):
    mention: Mention
    folder: str
    """`""` is the current one."""
    is_root: bool = False
    """Whether the packages under the folder count too."""

    def matches(self, path: str, text: str) -> bool:
        return self.mention.name in text and self.covers(path) and self.mention in mentions(text)

    def covers(self, path: str) -> bool:
        """Whether this is a Java file in the folders that are searched."""
        top, whole = os.path.join(path_key(self.folder), ""), path_key(path)
        *packages, name = whole.removeprefix(top).split(os.sep)
        is_near = all(map(is_package_name, packages)) if self.is_root else not packages
        return whole.startswith(top) and is_near and is_java_name(name)


def mentions(text: str) -> set[Mention]:
    supertypes = _WORD.findall(" ".join(_SUPERTYPES.findall(text)))
    found = {Mention(Relation.EXTENDS, name) for name in set(supertypes)}
    found |= {ANY_JML} if _JML.search(text) else set()
    if names_junit(text):
        found |= {Mention(Relation.TESTS, name) for name in set(_WORD.findall(text)) if name[0].isupper()}
    return found | {Mention(Relation.DECLARES, name) for name in _DECLARATION.findall(text)}


def may_hold_driver(text: str) -> bool:
    return bool(_STATIC_WITHOUT_INPUT.search(text))


def names_junit(text: str) -> bool:
    return "org.junit" in text


def may_hold_tests(text: str) -> bool:
    """Its own, or inherited ones."""
    return names_junit(text) or bool(_SUPERTYPES.search(text))


def jml_around(path: str, text: str, source_roots: Iterable[str]) -> list[ClassQuery]:
    """The searches for JML that the code of a file could call."""
    return [in_own_root(ANY_JML, path, text), *(ClassQuery(ANY_JML, each, is_root=True) for each in source_roots)]


def in_own_root(mention: Mention, path: str, text: str) -> ClassQuery:
    """A search of a file's source root, or of its folder alone if that is not named after its package."""
    folder, match = os.path.dirname(path), _PACKAGE.search(text)
    package = match[1].split(".") if match else []
    if not (package and os.path.abspath(folder).split(os.sep)[-len(package) :] == package):
        return ClassQuery(mention, folder)
    root = os.path.normpath(os.path.join(folder, *[os.pardir] * len(package)))
    return ClassQuery(mention, searched_root(root, package[0]), is_root=True)
