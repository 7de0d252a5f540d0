"""Calls of the modelled JDK methods on unknown arguments, which the circuits must get right. See `call`."""

from jvm_expressions import NUMBERS, PRIMITIVES
from jvm_models import FAMILIES, argument_sorts, call_text, result_name

from locfaults.java.semantic.library import BOXES

_LEFT_OUT = ("float", "double", "Float", "Double", "StringBuffer")
"""`jvm_floating.py` judges the first four in the circuits, and the last leaves its work to `StringBuilder`."""
_COMPUTABLE = [
    [
        each
        for each in family
        if not any(sort.name.startswith(_LEFT_OUT) for sort in (each.owner, *argument_sorts(each), each.result.sort))
    ]
    for family in FAMILIES
]
_INTERPRETED_ONLY = ("format", "formatted", "matches", "replaceAll", "replaceFirst", "split", "deepToString")
CALLED = [family for family in _COMPUTABLE if family and family[0].name not in _INTERPRETED_ONLY]
MEMBERS = "enum Color { RED, GREEN, BLUE }"
_TEXTS = ['""', '"a"', '"ab"', '"aba"', '"Ab"', '" b "', '"42"', '"-7"', '"b1"', '"+"', '"2147483648"', '"-2147483648"']
_SMALL = (0, 0, 0, 0, 0, -1, -12, 8)
_TAKES_POSITIONS = ("Arrays", "Objects", "String", "StringBuilder", "System")


def call(expressions, family):
    """Statements that call one of these methods, and note its result and what it has done to its arguments."""
    random = expressions.random
    method = random.choice(family)
    owner, result = method.owner.name, result_name(method)
    types = [each.name for each in argument_sorts(method)]
    # The variables have the types of the parameters, and hold values of these kinds.
    anything = random.choice(["String", "Integer"]) if owner != "System" else f"{random.choice(NUMBERS)}[]"
    if method.name == "equals" and owner not in ("Object", "Objects") and random.randrange(4):
        anything = types[0].removesuffix("[]").replace("Object", anything)
    kinds = {"Object": anything, "Object[]": f"{anything}[]", "Comparable": anything, "Number": "Long"}
    kinds["CharSequence"] = random.choice(["String", "StringBuilder"])
    # The text of a number has a loop and a divider for each digit.
    bases = _SMALL if result in ("String", "StringBuilder") or owner in _TAKES_POSITIONS else ()
    if method.name in ("indexOf", "lastIndexOf") or owner == "Character":
        bases = (0, -1, ord("a"))
    names, held = [f"p{index}" for index in range(len(types))], [kinds.get(each, each) for each in types]
    lines = []
    for name, type, kind in zip(names, types, held, strict=True):
        lines.append(f"{kind} {name}v = {_value(expressions, kind, bases)}; {type} {name} = {name}v;")
    if method.name == "binarySearch":
        lines.append("Arrays.sort(p0);")
    text = call_text(method, names)
    if result == "void" or (method.is_constructor and owner == "Object"):
        lines.append(f"{text};")
    else:
        lines.append(f"{result} result = {text}; {_note('result', result)}")
    changed = [(name, kind) for name, kind in zip(names, held, strict=True) if kind[-1] == "]" or "Builder" in kind]
    return "\n".join([*lines, *(_note(f"{name}v", kind) for name, kind in changed)])


def _value(expressions, type, bases):
    """An argument. If there are `bases`, a number lies just above one of them."""
    random = expressions.random
    if type in BOXES:
        primitive = BOXES[type].sort.name
        return f"({primitive}) {_value(expressions, primitive, bases)}"
    if type == "Enum":
        return f"{expressions.of('boolean', 1)} ? Color.GREEN : {random.choice(['Color.RED', 'Color.BLUE', 'null'])}"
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
    return f"note(Objects.hashCode({name}{'.toString()' * (type == 'StringBuilder')}));"
