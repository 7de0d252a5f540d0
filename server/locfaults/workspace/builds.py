"""The source roots that a Maven or Gradle build implies: `source_roots`. No build tool is run, only its files read."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from locfaults.engine.interface import Unreadable
from locfaults.engine.paths import upward
from locfaults.workspace.reading import read_text, stamp_of

_FRESH_SECONDS = 10
"""How long a change in another module may go unseen. The server asks each second, and a build may have hundreds."""
_MAIN = os.path.join("src", "main", "java")
_XML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_MODULE = re.compile(r"<module>\s*([^<]*?)\s*</module>")
_SOURCE_DIRECTORY = re.compile(r"<(?:sourceDirectory|source)>\s*(?:\$\{(?:project\.)?basedir\}/)?([^<$]*?)\s*</")
_GRADLE_COMMENT = re.compile(r"^\s*//.*|/\*\s(?s:.*?)(?:\*/|\Z)", re.MULTILINE)
_STRINGS = r"""((?:[\s,(\[=+]|listOf|setOf|["'][^"'\n]*["'])*)"""
_INCLUDE = re.compile(rf"\binclude\b{_STRINGS}")
_PROJECT_FOLDER = re.compile(r"""\.projectDir\s*=\s*(?:new File\([\w.]+,|file\()\s*(["'][^"'\n]*["'])""")
_SOURCE_FOLDERS = re.compile(rf"\b(?:setS|s)rcDirs?\b{_STRINGS}")
_STRING = re.compile(r"""["']([^"'\n]*)["']""")


class _Build(NamedTuple):
    """What one file of a build says. Its folders count from its own."""

    modules: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()


def source_roots(path: str) -> tuple[str, ...]:
    """Those of the module that holds a file or folder, and then those of the other modules of its build.

    They are named as `path` is: from the root, or from the current folder.
    """
    around = tuple(folder for folder in upward(path) if _builds_in(folder))
    if not around:
        return ()
    own = tuple(build for folder in around for build in _builds_in(folder))
    roots = _roots(around, (own, time.monotonic() // _FRESH_SECONDS))
    return roots if os.path.isabs(path) else tuple(map(os.path.relpath, roots))


@lru_cache(maxsize=256)
def _roots(around: tuple[str, ...], age: Hashable) -> tuple[str, ...]:
    """`around` are the folders with a build, the nearest first. The age is only part of the cache's key."""
    # A build further up counts only if it has the module, since a project may lie inside an unrelated one.
    modules = next(found for folder in reversed(around) if around[0] in (found := _modules(folder)))
    folders = (
        os.path.normpath(os.path.join(module, source))
        for module in dict.fromkeys([around[0], *modules])
        for source in (_MAIN, *(each for build in _builds_in(module) for each in build.sources))
    )
    return tuple(filter(os.path.isdir, dict.fromkeys(folders)))


def _modules(top: str) -> list[str]:
    found = [top]
    for folder in found:
        for name in (each for build in _builds_in(folder) for each in build.modules):
            module = os.path.normpath(os.path.join(folder, name))
            # A link to a folder above would otherwise give a new name for ever.
            if module not in found and os.path.isdir(module) and not os.path.islink(module):
                found.append(module)
    return found


def _builds_in(folder: str) -> list[_Build]:
    paths = (os.path.join(folder, name) for name in _READERS)
    return [_read(path, stamp) for path in paths if (stamp := stamp_of(path))]


@lru_cache(maxsize=1024)
def _read(path: str, stamp: tuple[int, ...]) -> _Build:
    """The stamp is only part of the cache's key. What is wrong in a build is the build tool's to report."""
    try:
        return _READERS[os.path.basename(path)](read_text(path) or "")
    except Unreadable:
        return _Build()


def _pom(text: str) -> _Build:
    text = _XML_COMMENT.sub("", text)
    return _Build(tuple(_MODULE.findall(text)), tuple(filter(None, _SOURCE_DIRECTORY.findall(text))))


def _gradle_settings(text: str) -> _Build:
    """The project `:a:b` lies in `a/b`, unless it is given another folder."""
    included = (each.strip(":").replace(":", os.sep) for each in _strings_after(_INCLUDE, text))
    return _Build(modules=(*included, *_strings_after(_PROJECT_FOLDER, text)))


def _gradle_script(text: str) -> _Build:
    return _Build(sources=tuple(_strings_after(_SOURCE_FOLDERS, text)))


def _strings_after(pattern: re.Pattern[str], script: str) -> list[str]:
    return [each for found in pattern.findall(_GRADLE_COMMENT.sub("", script)) for each in _STRING.findall(found)]


_READERS = {
    "pom.xml": _pom,
    "settings.gradle": _gradle_settings,
    "settings.gradle.kts": _gradle_settings,
    "build.gradle": _gradle_script,
    "build.gradle.kts": _gradle_script,
}
