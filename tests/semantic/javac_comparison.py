"""Compares the typed tree with what javac knows of each expression: its type, its constant value and its target.

Expressions are matched by their spans. These are the only liberties:

- A capture is compared by its wildcard, `? extends Object` is `?`, and the capture of `? super Object` is `Object`.
- An argument may have the type in which javac passes it: the bound of a capture, and the capture of anything else.
- The parts of an intersection have no order, and `Object` is not one of them.
- A member of an array, or of a class that is hidden in the JDK, is compared without its class.
- Where the typed tree has `unknown`, or a class of which it knows only the name, it claims no more than that.
"""

import json
import os
import subprocess
from collections import Counter
from pathlib import Path

from semantic_support import Texts, trees_of

from locfaults.java.jdk import CONSTRUCTOR
from locfaults.java.semantic import typed, types
from locfaults.java.semantic.program import Program
from locfaults.java.semantic.subtyping import capture, capture_bound

_EXPORTS = [f"--add-exports=jdk.compiler/com.sun.tools.javac.{each}=ALL-UNNAMED" for each in ("code", "tree", "util")]
_OBJECT = ["java.lang.Object"]


def ask_javac(paths, *options):
    """For each file, either its `facts` or its `errors`."""
    command = ["java", "-XX:TieredStopAtLevel=1", "-Xss64m", *_EXPORTS, str(Path(__file__).with_name("TypeJudge.java"))]
    listing = "\n".join(map(str, paths))
    done = subprocess.run([*command, *options], input=listing, stdout=subprocess.PIPE, encoding="utf-8", check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def disagreements(answers, counts: Counter, on_unknown=None):
    """Each as a line of text. `on_unknown` is told of each refusal and each fact about which nothing is claimed."""
    texts = {each["path"]: Path(each["path"]).read_bytes().decode("utf-8", "replace") for each in answers}
    units = Texts({os.path.normpath(path): text for path, text in texts.items()})
    roots = {Program(units).file(units.unit(path)).roots[0]: None for path in texts}
    program = Program(units, list(roots))
    for answer in answers:
        counts["files" if "facts" in answer else "files that javac rejects"] += 1
        if "facts" in answer:
            file = _File(program, program.units.unit(answer["path"]), counts, on_unknown or (lambda _: None))
            yield from file.compare(answer["facts"])


class _File:
    def __init__(self, program, unit, counts, on_unknown):
        self._unit, self._counts, self._on_unknown = unit, counts, on_unknown
        self._trees = [tree for each in program.all_classes(unit) for tree in trees_of(each)]
        self._nodes, self._arguments = {}, set()
        for node in typed.walk(*self._trees):
            if isinstance(node, typed.Call | typed.New | typed.Invalid):
                arguments = node.parts if isinstance(node, typed.Invalid) else node.arguments
                self._arguments.update(each for argument in arguments for each in _passed(argument))
            if isinstance(node, typed.Lambda) and node.receiver:
                receiver = node.receiver.init.value
                self._nodes[receiver.span.start, receiver.span.end] = receiver
            # What is implied, such as a `this`, has the span of the written expression above it.
            if isinstance(node, typed.Expr) and not isinstance(node, typed.Convert):
                self._nodes.setdefault((node.span.start, node.span.end), node)
        self._invalid = [each.span for each in typed.walk(*self._trees) if isinstance(each, typed.Invalid)]
        text = unit.source.text
        # javac counts UTF-16 code units.
        self._offsets = [at for at, each in enumerate(text + " ") for _ in range(1 + (each > "\uffff"))]

    def _line(self, start, end, message):
        source = self._unit.source
        excerpt = " ".join(source.text[start:end].split())[:100]
        return f"{source.path}:{source.position(start)[0]}: `{excerpt}`: {message}"

    def compare(self, facts):
        for note in self._unit.notes:
            if note.code == "java-error":
                yield self._line(note.start, note.end, f"false error: {note.message}")
        for refusal in typed.refusals(*self._trees):
            if refusal.code == "java-error":
                yield self._line(refusal.span.start, refusal.span.end, f"false error: {refusal.message}")
            else:
                self._counts["refusals"] += 1
                self._on_unknown(self._line(refusal.span.start, refusal.span.end, refusal.message))
        for start, end, *fact in facts:
            start, end = self._offsets[start], self._offsets[end]
            for complaint in self._expression(start, end, *fact):
                yield self._line(start, end, complaint)

    def _expression(self, start, end, type, target, constant):
        node = self._nodes.get((start, end))
        self._counts["expressions"] += 1
        self._counts["targets"] += target is not None
        if node is None and not any(each.start <= start and end <= each.end for each in self._invalid):
            yield "it is not in the typed tree"
            return
        if node is None or isinstance(node, typed.Invalid):
            self._counts["expressions not typed"] += 1
            self._counts["targets not found"] += target is not None
            return
        ours = _described(node.type)
        passed = capture(capture_bound(node.type)) if node in self._arguments else node.type
        if not (_agrees(ours, type) or _agrees(_described(passed), type)):
            yield f"the type is {_text(ours)}, and for javac {_text(type)}"
        elif node.type is types.UNKNOWN:
            self._counts["expressions not typed"] += 1
            self._on_unknown(self._line(start, end, f"no type, where javac has {_text(type)}"))
        elif any(_is_unknown(each) for each in types.parts(node.type)):
            self._counts["expressions typed in part"] += 1
            self._on_unknown(self._line(start, end, f"{_text(ours)}, where javac has {_text(type)}"))
        self._counts["constants"] += constant is not None
        if not _is_value(node.constant, constant):
            yield f"the constant is {node.constant!r}, and for javac {constant!r}"
        acts = _action(node)
        if isinstance(acts, typed.Invalid):
            self._counts["targets not found"] += target is not None
        elif not _is_target(found := _target(acts), target):
            yield f"the target is {found}, and for javac {target}"


def _passed(argument):
    """The expressions whose values go to a method."""
    match argument:
        case typed.ArrayLiteral(items=inner):
            pass
        case typed.Conditional():
            inner = [argument.then, argument.otherwise]
        case typed.Switch():
            inner = [each.value.value for each in typed.walk(argument) if isinstance(each, typed.Yield)]
        case typed.Convert():
            inner = [argument.operand]
        case _:
            inner = []
    return [argument, *(found for each in inner for found in _passed(each))]


def _is_unknown(type):
    return type is types.UNKNOWN or (isinstance(type, types.ClassType) and type.symbol.is_unknown)


def _described(type):
    """In the form that `TypeJudge` prints. `None` stands for any type, and a string for any class of that name."""
    match type:
        case types.UNKNOWN:
            return None
        case types.ClassType() if type.symbol.is_unknown:
            return type.symbol.name
        case types.ClassType():
            return [type.symbol.qualified_name, *map(_described, type.arguments)]
        case types.ArrayType():
            return ["[]", _described(type.element)]
        case types.TypeVariable() if type.captures:
            return ["capture", _described(type.captures)]
        case types.Wildcard() if type.upper or type.lower:
            return ["? extends" if type.upper else "? super", _described(type.upper or type.lower)]
        case types.Intersection():
            return ["&", *map(_described, type.bounds)]
    return [str(type)]


def _agrees(ours, theirs):
    if not isinstance(ours, list):
        return ours is None or f".{theirs[0]}".endswith(f".{ours}")
    (name, *parts), (other_name, *others) = _plain(ours), _plain(theirs)
    if name != other_name or len(parts) != len(others):
        return False
    if name == "&":
        return all(any(_agrees(each, other) for other in others) for each in parts)
    return all(map(_agrees, parts, others))


def _plain(type):
    if type[0] == "&":
        parts = [each for each in type[1:] if each != _OBJECT]
        return ["&", *parts] if len(parts) > 1 else parts[0]
    if type == ["capture", ["? super", _OBJECT]]:
        return _OBJECT
    return ["?"] if type == ["? extends", _OBJECT] else type


def _text(type):
    if not isinstance(type, list):
        return type or "unknown"
    name = type[0].rpartition(".")[2]
    return f"{name}<{', '.join(map(_text, type[1:]))}>" if type[1:] else name


def _is_value(ours, theirs):
    if ours is None or theirs is None:
        return ours is theirs
    if isinstance(ours, float):
        return repr(ours) == repr(float(theirs))
    return str(ours).encode("utf-16", "surrogatepass") == theirs.encode("utf-16", "surrogatepass")


def _action(node):
    """What a method reference does when it is called. Any other expression stands for itself."""
    if isinstance(node, typed.Lambda) and node.is_reference:
        return typed.unconverted(typed.children(node.body)[0].value)
    return node


def _target(node):
    match node:
        case typed.FieldRef():
            return [node.field.owner.qualified_name, node.field.name]
        case typed.Length():
            return [None, "length"]
        case typed.Call(method=method) | typed.New(constructor=method):
            name = CONSTRUCTOR if method.is_constructor else method.name
            return [method.owner.qualified_name, name, *(_described(types.erasure(e)) for e in method.parameter_types)]
    return None


def _is_target(ours, theirs):
    if ours is None or theirs is None:
        return ours is theirs or theirs == [None, CONSTRUCTOR, ["int"]]  # That of `int[]::new`.
    is_member = theirs[0] in (None, ours[0]) and ours[1] == theirs[1]
    return is_member and len(ours) == len(theirs) and all(map(_agrees, ours[2:], theirs[2:]))
