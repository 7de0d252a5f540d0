"""The wrong method, a missing or an extra call, and a missing or an extra argument."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import CHAR, ArraySort, Sort
from locfaults.java import tree
from locfaults.java.semantic import members, typed
from locfaults.java.semantic.symbols import ClassSymbol, Implicit, MethodSymbol
from locfaults.repair.operands import is_integer, is_number, is_string, unboxed
from locfaults.repair.precedence import Code, call, member, number
from locfaults.repair.templates.editor import MAX_VARIABLES, Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake

_RELATED_METHODS = (
    "min max",
    "floor ceil round",
    "floorDiv floorMod",
    "anyMatch allMatch noneMatch",
    "indexOf lastIndexOf",
    "startsWith endsWith contains",
    "toLowerCase toUpperCase",
    "isLowerCase isUpperCase isLetter",
    "isDigit isLetter isLetterOrDigit",
    "toString toBinaryString toHexString toOctalString",
    "parseInt parseLong",
    "nextInt nextLong",
    "replace replaceAll replaceFirst",
    "print println",
    "equals equalsIgnoreCase",
    "isPresent isEmpty",
    "naturalOrder reverseOrder",
    "add set",
    "add addAll remove",
    "add push",
    "addAll removeAll retainAll",
    "put putIfAbsent",
    "peek poll pop",
    "addFirst addLast",
    "offerFirst offerLast",
    "getFirst getLast",
    "peekFirst peekLast",
    "pollFirst pollLast",
    "removeFirst removeLast",
    "first last",
    "firstKey lastKey",
    "floor ceiling lower higher",
    "floorKey ceilingKey lowerKey higherKey",
    "getKey getValue",
    "keySet values",
    "containsKey containsValue",
    "isBefore isAfter",
    "add subtract multiply",
)
"""Methods of the JDK that are mistaken for each other."""
_ON_STRINGS = (".trim()", ".toLowerCase()", ".toUpperCase()")
_MAX_ARGUMENTS = 4


def edits(editor: Editor) -> Iterator[Candidate]:
    methods = {each.span: each.method for each in typed.walk(editor.root.value) if isinstance(each, typed.Call)}
    for node in editor.parts:
        if isinstance(node, tree.Call) and (method := methods.get(editor.span(node.start, node.end))):
            yield from _other_methods(editor, node, method)
            yield from _extra_calls(editor, node)
            yield from _arguments(editor, node, method)
    for node, sort in editor.operands() if editor.is_code else ():
        if not isinstance(node, tree.Literal | tree.Assign | tree.Increment):
            yield from _missing_calls(editor, node, sort)


def _other_methods(editor: Editor, node: tree.Call, method: MethodSymbol) -> Iterator[Candidate]:
    owner = (editor.sorts.get(node.target) if node.target else None) or method.owner
    if method.owner.is_library and isinstance(owner, ClassSymbol):
        related = (name for group in map(str.split, _RELATED_METHODS) if node.name in group for name in group)
        names = [each for each in related if members.find_methods(owner, each)]
        yield from (editor.rename(Mistake.RELATED_METHOD, node, each) for each in names)
    elif not (method.owner.is_library or method.is_constructor):
        yield from (editor.rename(Mistake.OTHER_MEMBER, node, each) for each in _siblings(editor, method))


def _siblings(editor: Editor, method: MethodSymbol) -> list[str]:
    """The other methods of its class that could stand in its place."""
    fitting = (
        each.name
        for group in method.owner.methods.values()
        for each in group
        if each.result.sort is method.result.sort and len(each.parameters) == len(method.parameters)
        if each.implicit in (None, Implicit.ACCESSOR) and each is not editor.method and not each.is_constructor
        if not each.declaration.throws and "model" not in each.modifiers
    )
    return list(dict.fromkeys(fitting))[:MAX_VARIABLES]


def _extra_calls(editor: Editor, node: tree.Call) -> Iterator[Candidate]:
    sort, is_statement = editor.sort(node), editor.is_statement(node)
    for kept in filter(None, [node.target] if is_statement else [node.target, *node.arguments]):
        other = editor.sort(kept)
        is_alike = sort and other and (other.is_subtype(sort) or (is_number(sort) and is_number(other)))
        if is_alike and (isinstance(kept, tree.Call) or not is_statement):
            yield editor.replace(Mistake.EXTRA_CALL, node, editor.code(kept))


def _arguments(editor: Editor, node: tree.Call, method: MethodSymbol) -> Iterator[Candidate]:
    """Another overload was meant, as with `s.substring(i)` for `s.substring(0, i)`."""
    name = editor.span(node.start, node.name_start + len(node.name)).text
    given = [editor.code(each) for each in node.arguments]
    sorts = [each.sort for each in method.parameter_types]
    for other in members.find_methods(method.owner, method.name) if len(given) == len(sorts) else ():
        taken = [each.sort for each in other.parameter_types]
        for at in range(max(len(sorts), len(taken))):
            if taken == sorts[:at] + sorts[at + 1 :] and at < len(sorts):
                yield editor.replace(Mistake.EXTRA_ARGUMENT, node, call(name, *given[:at], *given[at + 1 :]))
            elif sorts == taken[:at] + taken[at + 1 :] and at < len(taken):
                for each in _values(editor, taken[at]):
                    yield editor.replace(Mistake.MISSING_ARGUMENT, node, call(name, *given[:at], each, *given[at:]))


def _values(editor: Editor, sort: Sort) -> list[Code]:
    names = [Code(name) for name, each in editor.in_scope.items() if unboxed(each) is sort]
    return [*([number(0)] if is_integer(sort) else []), *names][:_MAX_ARGUMENTS]


def _missing_calls(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    code, user = editor.code(node), editor.user(node)
    is_concatenated = isinstance(user, tree.Binary) and is_string(editor.sort(user))
    if is_string(sort) and not is_concatenated:
        yield from (editor.replace(Mistake.MISSING_CALL, node, member(code, each)) for each in _ON_STRINGS)
    elif sort is CHAR:
        for case in ("Lower", "Upper"):
            yield editor.replace(Mistake.MISSING_CALL, node, call(f"Character.to{case}Case", code))
    if not editor.is_whole_value(node) or isinstance(node, tree.New | tree.NewArray | tree.ArrayInit):
        return
    if isinstance(sort, ArraySort):
        yield editor.replace(Mistake.MISSING_COPY, node, member(code, ".clone()"))
    elif isinstance(sort, ClassSymbol) and (copy := _copying_class(sort)):
        yield editor.replace(Mistake.MISSING_COPY, node, call(f"new {editor.java_util(copy)}<>", code))
    if isinstance(user, tree.Call) and editor.method and user.name == editor.method.name and is_string(sort):
        yield editor.replace(Mistake.MISSING_CALL, node, member(code, ".substring(1)"))  # A recursion on the tail.


def _copying_class(sort: ClassSymbol) -> str | None:
    copies = {"java.util.List": "ArrayList", "java.util.Set": "HashSet", "java.util.Map": "HashMap"}
    if sort.is_interface:
        return copies.get(sort.qualified_name)
    is_collection = any(each.qualified_name in copies for each in sort.ancestors)
    return sort.name if sort.is_library and is_collection else None
