"""Calls of the JDK methods that locfaults has its own text for. The entry point is `call`.

`METHODS` is read from that text, so a method that is added there is judged without a change here.
"""

from pathlib import Path

from jvm_expressions import NUMBERS, PRIMITIVES

from locfaults.java import library

METHODS = [
    (path.stem, method)
    for path in sorted(Path(library.__file__).parent.glob("*.java"))
    for method in library.unit(path.stem).classes[0].methods
    if method.body and "private" not in method.modifiers and method.name != "exit"
]
_TEXTS = ['""', '"a"', '"ab"', '"aba"', '"Ab"', '" b "', '"42"', '"-7"', '"b1"', '"+"', '"2147483648"', '"-2147483648"']
_SMALL = (0, 0, 0, 0, 0, -1, -12, 8)
_TAKES_POSITIONS = ("Arrays", "Objects", "String", "StringBuilder", "System")


def call(expressions, owner, method):
    """Statements that call the method, and note its result and what it has done to its arguments."""
    random = expressions.random
    generic = "String" if owner == "Objects" else random.choice([*NUMBERS, "Integer"])
    # The text of a number has a loop and a divider for each digit.
    makes_text = method.result is not None and method.result.name in ("String", "StringBuilder")
    types = [_name(each.type, generic) for each in method.parameters]
    if "static" not in method.modifiers and method.result:
        types.insert(0, owner)
    if method.name == "equals" and random.randrange(4):
        types[1] = types[0]
    names = [f"p{index}" for index in range(len(types))]
    bases = _SMALL if makes_text or owner in _TAKES_POSITIONS else ()
    if method.name in ("indexOf", "lastIndexOf"):
        bases = (0, -1, ord("a"))
    lines = [f"{type} {name} = {_value(expressions, type, bases)};" for type, name in zip(types, names, strict=True)]
    if method.name == "binarySearch":
        lines.append("Arrays.sort(p0);")
    if method.result is None:
        text, result = f"new {owner}({', '.join(names)})", owner
    else:
        receiver, arguments = (owner, names) if "static" in method.modifiers else (names[0], names[1:])
        text, result = f"{receiver}.{method.name}({', '.join(arguments)})", _name(method.result, generic)
    lines.append(f"{text};" if result == "void" else f"{result} result = {text}; {_note('result', result)}")
    changed = [(name, type) for name, type in zip(names, types, strict=True) if type[-1] == "]" or "Builder" in type]
    return "\n".join([*lines, *(_note(name, type) for name, type in changed)])


def _name(written, generic):
    return (generic if written.name == "T" else written.name) + "[]" * written.dimensions


def _value(expressions, type, bases):
    """An argument. If there are `bases`, a number lies just above one of them."""
    random = expressions.random
    if type in library.BOXES:
        return f"({library.BOXES[type]}) {_value(expressions, library.BOXES[type], bases)}"
    if type == "char":
        letter = random.choice(["0", "' '", "'.'", "'8'", "'?'", "'Y'", "'_'", "'a'", "'y'"])
        return f"(char) ({letter} + ({expressions.of('int', 0)} & 3))"
    if type in NUMBERS and bases:
        return f"({type}) (({expressions.of('int', 0)} & 3) + {random.choice(bases)})"
    if type in PRIMITIVES:
        return expressions.of(type, 0)
    if type.endswith("[]"):
        items = [_value(expressions, type[:-2], bases) for _ in range(random.choice([0, 2, 3, 3]))]
        return "null" if random.random() < 0.05 else f"{{{', '.join(items)}}}"
    text = f"{expressions.of('boolean', 1)} ? {random.choice(_TEXTS)} : {random.choice([*_TEXTS, 'null'])}"
    return f"new StringBuilder({text})" if type == "StringBuilder" else text


def _note(name, type):
    if type.endswith("[]"):
        return f"note({name}.length); for (var {name}x : {name}) {{ {_note(f'{name}x', type[:-2])} }}"
    if type in PRIMITIVES:
        return f"note({name} ? 1 : 0);" if type == "boolean" else f"seen = seen * 3 + {name};"
    return f"note({name}{'.toString()' * (type == 'StringBuilder')}.hashCode());"
