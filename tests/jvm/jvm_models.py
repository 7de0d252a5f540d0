"""The modelled JDK methods. They are read from the models, so a new one is judged without a change here."""

from pathlib import Path

from locfaults.java import jdk
from locfaults.java.semantic import library

FILES = sorted(Path(jdk.FOLDER, "java").rglob("*.java"))


def package_of(file):
    return ".".join(file.parent.relative_to(jdk.FOLDER).parts)


def declarations(file):
    """The methods that a model declares for users, each with those of its instances that a call can resolve to."""
    owner = library.find(package_of(file), file.stem)
    for written in jdk.find(package_of(file), file.stem).model.classes[0].methods:
        if "private" not in written.modifiers:
            overloads = owner.declared_methods(written.name if written.result else jdk.CONSTRUCTOR)
            yield written, [each for each in overloads if each.declaration is written]


def _can_be_called(method):
    """The constructor of an abstract class runs when the judge makes an instance of a subclass."""
    ends_the_jvm = (method.owner.name, method.name) == ("System", "exit")
    return not (ends_the_jvm or (method.is_constructor and method.owner.is_abstract))


FAMILIES = [
    instances for file in FILES for _, instances in declarations(file) if instances and _can_be_called(instances[0])
]
"""For each declaration, its methods: one, or one for each type that `Element` stands for."""
METHODS = [method for family in FAMILIES for method in family]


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
