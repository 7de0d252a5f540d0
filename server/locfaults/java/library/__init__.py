"""The part of the JDK that is analyzed, written in the Java that the front end reads.

Its arithmetic wraps and none of its lines is ever blamed: what fails in it fails at the user's call.
"""

from __future__ import annotations

import os
from functools import cache

from locfaults.java import tree
from locfaults.java.syntax import parse
from locfaults.source import Source

PATH = "<jdk>"
WITHOUT_INSTANCES = frozenset({"Arrays", "Math", "Objects", "System"})
BOXES = {"Boolean": "boolean", "Byte": "byte", "Character": "char", "Integer": "int", "Long": "long", "Short": "short"}
_FILES = {*WITHOUT_INSTANCES, *BOXES, "Comparable", "Object", "String", "StringBuilder"}
_EXCEPTIONS = {
    "Object": "Throwable",
    "Throwable": "Exception Error",
    "Error": "AssertionError OutOfMemoryError StackOverflowError",
    "Exception": "RuntimeException IOException InterruptedException CloneNotSupportedException TimeoutException",
    "IOException": "FileNotFoundException EOFException",
    "RuntimeException": "ArithmeticException ArrayStoreException ClassCastException IllegalArgumentException "
    "IllegalStateException IndexOutOfBoundsException NegativeArraySizeException NullPointerException "
    "UnsupportedOperationException NoSuchElementException EmptyStackException ConcurrentModificationException "
    "SecurityException",
    "IllegalArgumentException": "NumberFormatException",
    "IndexOutOfBoundsException": "ArrayIndexOutOfBoundsException StringIndexOutOfBoundsException",
    "NoSuchElementException": "InputMismatchException",
}
_PARENTS = {name: parent for parent, names in _EXCEPTIONS.items() for name in names.split()}
WELL_KNOWN = frozenset(
    {
        *("ArrayDeque", "ArrayList", "BigDecimal", "BigInteger", "CharSequence", "Class", "Cloneable", "Collection"),
        *("Collections", "Comparator", "Deque", "Double", "Float", "HashMap", "HashSet", "Iterable"),
        *("Iterator", "LinkedList", "List", "Map", "Number", "Optional", "Random", "Runnable", "Scanner"),
        *("Serializable", "Set", "Thread", "TreeMap", "TreeSet"),
    }
)
"""JDK classes that are not analyzed, and not worth a search of the user's folder."""


def has(name: str) -> bool:
    return name in _FILES or name in _PARENTS


@cache
def unit(name: str) -> tree.Unit:
    if name in _PARENTS:
        return parse(Source(PATH, f"class {name} extends {_PARENTS[name]} {{}}"))
    with open(os.path.join(os.path.dirname(__file__), f"{name}.java"), encoding="utf-8") as file:
        return parse(Source(PATH, file.read()))
