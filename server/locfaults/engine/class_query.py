"""`ClassQuery`: a search for the files that declare or extend a class, by a glance at their text.

The glance may name a file too many, which costs a parse. Only the parsed file says what is really there.
"""

from __future__ import annotations

import os
import re
from enum import Enum, auto
from typing import NamedTuple

from locfaults.engine.paths import is_java_name, is_package_name, path_key

# A comment or an annotation's arguments may hold the `{` or `;` that would otherwise end a list of supertypes.
_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\r\n]*"
_SUPERTYPES = re.compile(rf"(?:extends|implements)\b((?:[^{{;/(]+|{_COMMENT}|\([^)]*|/)*+)", re.DOTALL)
_DECLARATION = re.compile(r"(?:class|interface|enum|record)(?=\s+([\w$]+))")
_WORD = re.compile(r"[\w$]+")


class Relation(Enum):
    DECLARES = auto()
    EXTENDS = auto()


class Mention(NamedTuple):
    relation: Relation
    name: str
    """The simple name of a class or an interface."""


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
    return found | {Mention(Relation.DECLARES, name) for name in _DECLARATION.findall(text)}
