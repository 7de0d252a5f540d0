"""What a path says by its spelling alone."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from functools import lru_cache

_PACKAGE_NAME = re.compile(r"[\w$]+")


def path_key(path: str) -> str:
    """The same string for all spellings of a path."""
    return _absolute_key(path) or os.path.normcase(os.path.abspath(path))


@lru_cache(maxsize=4096)
def _absolute_key(path: str) -> str | None:
    """That of a relative path cannot be kept, since it depends on the current folder."""
    return os.path.normcase(os.path.abspath(path)) if os.path.isabs(path) else None


def is_java_name(name: str) -> bool:
    """Hidden names are the lock files of editors (`.#A.java`) and the metadata of macOS (`._A.java`)."""
    return name.endswith(".java") and not name.startswith(".")


def is_package_name(name: str) -> bool:
    return bool(_PACKAGE_NAME.fullmatch(name))


def specification_path(path: str) -> str | None:
    """Where the `.jml` file of a Java file would be."""
    return path.removesuffix(".java") + ".jml" if path.endswith(".java") else None


def upward(path: str) -> Iterator[str]:
    """The absolute path, and then each folder above it."""
    folder, below = os.path.abspath(path), None
    while folder != below:
        yield folder
        folder, below = os.path.dirname(folder), folder


def roots_under_test(path: str) -> list[str]:
    """Where the code that a file tests lies by convention: `src/main/java` for `src/test/java`, or `src` for `test`."""
    for folder in upward(os.path.dirname(os.path.abspath(path))):
        parent, name = os.path.split(folder)
        if name in ("test", "tests"):
            roots = [os.path.join(parent, each) for each in ("main/java", "main", "src")]
            return [os.path.normpath(each if os.path.isabs(path) else os.path.relpath(each)) for each in roots]
    return []
