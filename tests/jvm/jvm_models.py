"""The modelled JDK methods. They are read from the models, so a new one is listed without a change here.

`METHODS` meet the JVM on edge values. `COLLECTION_METHODS` need a history of calls, and the methods in
`PIPELINE_FILES` need lambdas, so each of those groups has generated programs of its own. Exceptions and the
classes in `_TEXT_AND_TIME` are left to `jvm_text.py`, which names their methods itself.
"""

from pathlib import Path

from locfaults.java import jdk
from locfaults.java.semantic import library

_COLLECTIONS = ("Iterable", "Iterator", "Map", "Map.Entry", "Collections")
_PIPELINES = ("Optional", "Comparator", "NullsOrder", "IntSummaryStatistics")
_TEXT_AND_TIME = (
    *("java.io", "java.math", "java.time", "java.util.regex", "java.util.concurrent"),
    *("Random", "Scanner", "StringTokenizer", "StringJoiner", "EnumMap", "EnumSet", "Observable"),
)
_UNREPEATABLE = {
    *(("System", name) for name in ("exit", "identityHashCode", "currentTimeMillis", "nanoTime")),
    *(("Enum", "hashCode"), ("Math", "random")),
    ("Arrays", "setAll"),  # It needs a lambda, so `jvm_text.py` has it.
}


def package_of(file):
    return ".".join(file.parent.relative_to(jdk.FOLDER).parts)


def class_of(file):
    return library.find(package_of(file), file.stem) or library.find_model(package_of(file), file.stem)


def declarations(file):
    """The methods that a model declares for users, each with those of its instances that a call can resolve to."""
    described = jdk.find(package_of(file), file.stem)
    for written in described.model.classes[0].methods if described else ():
        if written.modifiers.isdisjoint(("private", "helper")):
            overloads = class_of(file).declared_methods(written.name if written.result else jdk.CONSTRUCTOR)
            yield written, [each for each in overloads if each.declaration is written]


def _is_of_collections(sort):
    return any(each.name in _COLLECTIONS for each in getattr(sort, "ancestors", ()))


def _needs_programs(method):
    sorts = [method.owner, method.result.sort, *(each.sort for each in method.parameter_types)]
    return any(_is_of_collections(each) or each.name.endswith(("Stream", "Comparator")) for each in sorts)


def _is_judged_as_text(file):
    is_exception = any(each.name == "Throwable" for each in class_of(file).ancestors)
    return is_exception or package_of(file).startswith(_TEXT_AND_TIME) or file.stem in _TEXT_AND_TIME


def _can_be_called(method):
    """The constructor of an abstract class runs when the judge makes an instance of a subclass."""
    is_implied = method.is_constructor and method.owner.is_abstract
    return not (is_implied or (method.owner.name, method.name) in _UNREPEATABLE)


FILES = sorted(Path(jdk.FOLDER, "java").rglob("*.java"))
PIPELINE_FILES = [
    each for each in FILES if each.parent.name in ("function", "stream") or each.stem.startswith(_PIPELINES)
]
_CALLABLE = [
    instances
    for file in FILES
    if file not in PIPELINE_FILES and not _is_judged_as_text(file)
    for _, instances in declarations(file)
    if instances and _can_be_called(instances[0])
]
FAMILIES = [each for each in _CALLABLE if not _needs_programs(each[0])]
"""For each declaration, its methods: one, or one for each type that `Element` stands for."""
METHODS = [method for family in FAMILIES for method in family]
COLLECTION_METHODS = [each[0] for each in _CALLABLE if _needs_programs(each[0])]


def argument_sorts(method):
    """With the receiver first."""
    receiver = [] if method.is_static or method.is_constructor else [method.owner]
    return [*receiver, *(each.sort for each in method.parameter_types)]


def call_text(method, names):
    """A call on variables that have the `argument_sorts`, so that javac picks this overload."""
    if method.is_constructor:
        return f"new {method.owner.name}({', '.join(names)})"
    receiver, arguments = (method.owner.name, names) if method.is_static else (names[0], names[1:])
    return f"{receiver}.{method.name}({', '.join(arguments)})"


def result_name(method):
    return method.owner.name if method.is_constructor else method.result.sort.name
