"""JML's own types of value: `\\seq`, `\\set` and `\\map`, in KeY's spelling and in OpenJML's.

Each operation is a call of the model `JmlValues`. The typing rules of Java ask here first, and `None` leaves the
expression to them. `locations.py` has the functions on a `\\locset`, whose model is `JmlLocations`.
"""

from __future__ import annotations

from collections.abc import Sequence

from locfaults.java import tree
from locfaults.java.semantic import jml_nodes, library, typed
from locfaults.java.semantic.conversions import unboxed
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.typed import Expr, Property
from locfaults.java.semantic.types import (
    BOOLEAN,
    INT,
    INTEGERS,
    LONG,
    UNKNOWN,
    ArrayType,
    JmlKind,
    JmlValueType,
    Type,
    classes_of,
    is_object,
    is_reference,
)

SEQ, SET, MAP, LOCSET = JmlKind
_EQUALITIES = {SEQ: "equal", SET: "equalSets", MAP: "equalMaps"}
_FUNCTIONS = {
    "\\seq_concat": (SEQ, "concat"),
    "\\seq_sub": (SEQ, "sub"),
    "\\seq_upd": (SEQ, "update"),
    "\\seq_put": (SEQ, "update"),
    "\\seq_reverse": (SEQ, "reverse"),
    "\\seq_length": (SEQ, "length"),
    "\\contains": (SEQ, "contains"),
    "\\dl_seqSwap": (SEQ, "swap"),
    "\\dl_seqPerm": (SEQ, "isPermutation"),
    "\\in_domain": (MAP, "hasKey"),
    "\\map_get": (MAP, "get"),
    "\\map_size": (MAP, "mapSize"),
    "\\map_update": (MAP, "put"),
    "\\map_remove": (MAP, "removeKey"),
    "\\is_finite": (MAP, "isOfThisHeap"),
    "\\domain_implies_created": (MAP, "isOfThisHeap"),
}
"""KeY's functions, each with the kind of its first argument and the method of the model."""
_METHODS = {
    SEQ: {"size": "length", "put": "update", **{e: e for e in ("length", "isEmpty", "contains", "append", "prepend")}},
    SET: {
        **{"add": "append", "union": "concat", "isSubsetOf": "isSubset"},
        **{each: each for each in ("size", "isEmpty", "contains", "remove", "intersect", "subtract")},
    },
    MAP: {
        "size": "mapSize",
        "isEmpty": "isEmptyMap",
        "has": "hasKey",
        "remove": "removeKey",
        "get": "get",
        "put": "put",
    },
}
"""OpenJML's methods on each kind of value, each with the method of the model."""
_EMPTY = {"\\seq_empty": SEQ, "\\map_empty": MAP, **{kind.value: kind for kind in (SEQ, SET, MAP)}}
"""The name of a type stands before `.empty()` and `.of(...)`."""


def of_kind(kind: JmlKind) -> JmlValueType:
    return JmlValueType(library.lang("Object").raw, kind=kind)


def kind_of(type: Type) -> JmlKind | None:
    return type.kind if isinstance(type, JmlValueType) else None


def operations(kind: JmlKind) -> list[tuple[str, bool]]:
    """The methods of a kind of value, each with whether it takes arguments."""
    return [(name, len(model(modelled).parameters) > 1) for name, modelled in _METHODS.get(kind, {}).items()]


def constant(scope: Scope, node: tree.Name) -> Expr | None:
    return call(scope, node, of_kind(_EMPTY[node.name]), "empty", []) if node.name in _EMPTY else None


def function(scope: Scope, node: tree.Call) -> Expr | None:
    if node.name not in (*_FUNCTIONS, "\\seq", "\\seq_singleton", "\\array2seq", "\\dl_array2seq"):
        return None
    arguments, sequence = [scope.expression(each) for each in node.arguments], of_kind(SEQ)
    if node.name in ("\\seq", "\\seq_singleton"):
        return listed(scope, node, sequence, arguments)
    first = arguments[0].type if arguments else UNKNOWN
    if node.name in _FUNCTIONS:
        kind, name = _FUNCTIONS[node.name]
        if isinstance(first, JmlValueType) and first.kind is kind:
            return call(scope, node, first, name, arguments)
    elif isinstance(first, ArrayType) and len(arguments) == 1 and (first.element is INT or is_reference(first.element)):
        return _invoke(scope, node, sequence, "ofInts" if first.element is INT else "ofObjects", arguments)
    return _refused(scope, node, *arguments)


def method(scope: Scope, node: tree.Node, target: Expr, name: str, arguments: list[Expr]) -> Expr:
    type = target.type
    assert isinstance(type, JmlValueType)
    if name in ("empty", "of") and type.kind in (SEQ, SET, *([MAP] if not arguments else [])):
        return listed(scope, node, type, arguments)
    if name in ("equals", "eq", "ne") and len(arguments) == 1:
        return _compare(scope, node, "!=" if name == "ne" else "==", target, arguments[0])
    if (type.kind, name, len(arguments)) == (SEQ, "get", 1):
        return indexed(scope, node, target, arguments[0])
    if modelled := _METHODS.get(type.kind, {}).get(name):
        return call(scope, node, type, modelled, [target, *arguments])
    return _refused(scope, node, target, *arguments)


def member(scope: Scope, node: tree.Select, target: Expr) -> Expr | None:
    if node.name == "\\inv" and classes_of(target.type):
        return typed.HasProperty(scope.span(node), BOOLEAN, Property.INVARIANT, [target])
    if isinstance(target.type, JmlValueType) and (target.type.kind, node.name) == (SEQ, "length"):
        return call(scope, node, target.type, "length", [target])
    return _refused(scope, node, target) if kind_of(target.type) or node.name[0] == "\\" else None


def indexed(scope: Scope, node: tree.Node, target: Expr, index: Expr) -> Expr:
    type = target.type
    assert isinstance(type, JmlValueType)
    if type.kind is SEQ and unboxed(index).type in INTEGERS:
        return _as_declared(typed.Index(scope.span(node), type.element, target, unboxed(index)), type)
    if type.kind in (SET, MAP):
        return call(scope, node, type, "get" if type.kind is MAP else "contains", [target, index])
    return _refused(scope, node, target, index)


def sliced(scope: Scope, node: tree.Slice, target: Expr, low: Expr | None, high: Expr | None) -> Expr:
    """KeY's `s[i..j]` ends before `j`."""
    if isinstance(target.type, JmlValueType) and target.type.kind is SEQ and low and high:
        return call(scope, node, target.type, "sub", [target, low, high])
    return _refused(scope, node, target)


def operator(scope: Scope, node: tree.Node, symbol: str, left: Expr, right: Expr) -> Expr | None:
    is_equality, sides = symbol in ("==", "!="), (left, right)
    if not any(kind_of(each.type) for each in sides):
        if not any(is_element(each) and (is_equality or is_object(each.type)) for each in sides):
            return None
        if is_equality:
            return _negated(call(scope, node, of_kind(SEQ), "same", sides), symbol)
    elif is_equality:
        return _compare(scope, node, symbol, left, right)
    elif symbol == "+" and isinstance(left.type, JmlValueType) and left.type.kind in (SEQ, LOCSET):
        return call(scope, node, left.type, "concat", sides)
    return _refused(scope, node, left, right)


def before_cast(scope: Scope, node: tree.Cast, operand: Expr, type: Type) -> Expr:
    """Every number in a sequence is an `Integer`, whatever it is cast to."""
    if not (is_element(operand) and is_object(operand.type)) or (is_reference(type) and not kind_of(type)):
        return operand
    if type in INTEGERS:
        return unboxed(typed.Cast(scope.span(node), library.boxed(INT), operand))
    return _refused(scope, node, operand)


def compared_elements(node: Expr) -> list[Expr]:
    """The sides of an `==` on elements, if the node is that."""
    is_same = isinstance(node, typed.Call) and node.method.name == "same" and node.method is model("same")
    return node.arguments if is_same and isinstance(node, typed.Call) else []


def listing(node: Expr) -> tuple[Expr, Expr] | None:
    """For a test such as `s.contains(x)` or `m.has(x)`: the sequence of all the elements or keys, and `x`."""
    if (
        isinstance(node, typed.Call)
        and node.method.owner.is_library
        and node.arguments
        and kind_of(node.arguments[0].type)
    ):
        holder, *asked = node.arguments
        if node.method is model("contains"):
            return holder, asked[0]
        if node.method is model("hasKey"):
            return typed.Call(holder.span, of_kind(SEQ), None, model("keys"), [holder]), asked[0]
    return None


def _compare(scope: Scope, node: tree.Node, symbol: str, left: Expr, right: Expr) -> Expr:
    if kind_of(left.type) is kind_of(right.type) is LOCSET:
        return _negated(typed.Call(scope.span(node), BOOLEAN, None, of_sets("equal"), [left, right]), symbol)
    if isinstance(left.type, JmlValueType) and left.type.kind in _EQUALITIES:
        return _negated(call(scope, node, left.type, _EQUALITIES[left.type.kind], [left, right]), symbol)
    return _refused(scope, node, left, right)


def _negated(equal: Expr, symbol: str) -> Expr:
    return typed.Unary(equal.span, BOOLEAN, "!", equal) if symbol == "!=" else equal


def listed(scope: Scope, node: tree.Node, type: JmlValueType, items: list[Expr]) -> Expr:
    elements = [_element(scope, each) for each in items]
    return _invoke(scope, node, type, "of", [typed.ArrayLiteral(scope.span(node), ArrayType(type.element), elements)])


def call(scope: Scope, node: tree.Node, type: JmlValueType, name: str, arguments: Sequence[Expr]) -> Expr:
    """In the model, an `Object[]` is a value of the given type, an `Object` an element, and a `long` a position."""
    wanted = model(name).parameter_types
    passed = []
    for argument, parameter in zip(arguments, wanted, strict=False):
        if parameter is LONG:
            passed += [unboxed(argument)] if unboxed(argument).type in INTEGERS else []
        elif isinstance(parameter, ArrayType):
            passed += [argument] if kind_of(argument.type) is type.kind else []
        else:
            passed.append(_element(scope, argument))
    if not len(passed) == len(arguments) == len(wanted):
        return _refused(scope, node, *arguments)
    return _invoke(scope, node, type, name, passed)


def _invoke(scope: Scope, node: tree.Node, type: JmlValueType, name: str, arguments: list[Expr]) -> Expr:
    called = model(name)
    result = type if isinstance(called.result, ArrayType) else called.result
    call = typed.Call(scope.span(node), result, None, called, arguments)
    return _as_declared(call, type) if is_object(result) else call


def _as_declared(element: Expr, holder: JmlValueType) -> Expr:
    """OpenJML's types may say what they hold."""
    return jml_nodes.Element(element.span, holder.holds, element) if holder.holds else element


def _element(scope: Scope, value: Expr) -> Expr:
    plain = unboxed(value)
    if plain.type in INTEGERS and (value is plain or plain.type is not INT):
        return typed.Call(value.span, library.lang("Object").raw, None, model("box"), [plain])
    if plain.type is INT:
        return typed.Call(value.span, library.lang("Object").raw, None, model("number"), [value])
    if is_reference(plain.type) and not kind_of(value.type):
        return value
    return scope.unsupported(
        tree.Node(value.span.start, value.span.end), f"an element of the type `{value.type}`", value
    )


def is_element(value: Expr) -> bool:
    while isinstance(value, typed.Old | typed.Cast | jml_nodes.Element) and is_reference(value.type):
        value = value.operand
    if isinstance(value, typed.Call):
        return value.method.owner.is_library and value.method.name == "get" and value.method is model("get")
    return isinstance(value, typed.Index) and kind_of(value.array.type) is not None


def _refused(scope: Scope, node: tree.Node, *parts: Expr) -> Expr:
    return scope.unsupported(node, f"`{scope.span(node).quote}`", *parts)


def model(name: str, owner: str = "JmlValues") -> MethodSymbol:
    found = library.find_model("java.util", owner)
    assert found
    return found.declared_methods(name)[0]


def of_sets(name: str) -> MethodSymbol:
    return model(name, "JmlLocations")
