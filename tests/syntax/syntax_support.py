"""Short ways to parse a snippet and to look at the result."""

import dataclasses

from locfaults.java import tree
from locfaults.java.syntax import parse, parse_expression
from locfaults.source import Source


def unit_of(text):
    return parse(Source("T.java", text))


def class_of(members, notes=()):
    """The class with these members, which must give exactly the notes with these codes."""
    unit = unit_of(f"class T {{\n{members}\n}}")
    assert [note.code for note in unit.notes] == list(notes), [note.message for note in unit.notes]
    return unit.classes[0]


def body_of(statements):
    return class_of(f"void f() {{\n{statements}\n}}").methods[0].body.statements


def expression_of(text, jml=False):
    return parse_expression(Source("T.java", text), 0, len(text), jml=jml)


def problems(text):
    """Each note as its code, its line and its text."""
    unit = unit_of(text)
    return [(note.code, unit.source.position(note.start)[0], text[note.start : note.end]) for note in unit.notes]


def children(node):
    for field in dataclasses.fields(node):
        value = getattr(node, field.name)
        yield from (item for item in (value if isinstance(value, list) else [value]) if isinstance(item, tree.Node))


def walk(node):
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += children(node)


def show(node):
    """An expression with its structure spelled out: brackets for an operator, parentheses only where written."""
    match node:
        case None:
            return "_"
        case list():
            return ", ".join(map(show, node))
        case tree.TypeName():
            return node.name + "[]" * node.dimensions
        case tree.Variable():
            return f"{show(node.type)} {node.name}" + (f" = {show(node.init)}" if node.init else "")
        case tree.Literal():
            return str(node.value)
        case tree.Name():
            return node.name
        case tree.This():
            return (f"{node.qualifier}:" if node.qualifier else "") + ("super" if node.is_super else "this")
        case tree.Paren():
            return f"({show(node.inner)})"
        case tree.Select():
            return f"{show(node.target)}.{node.name}"
        case tree.Index():
            return f"{show(node.array)}[{show(node.index)}]"
        case tree.Slice():
            return f"{show(node.array)}[{show(node.low)}..{show(node.high)}]"
        case tree.Call():
            return (f"{show(node.target)}." if node.target else "") + f"{node.name}({show(node.arguments)})"
        case tree.New():
            body = f" with {', '.join(each.name for each in node.body.methods)}" if node.body else ""
            return f"[new {show(node.type)} of {show(node.outer)}: {show(node.arguments)}{body}]"
        case tree.Lambda():
            return f"[{show(node.parameters)} -> {'{...}' if isinstance(node.body, tree.Block) else show(node.body)}]"
        case tree.MethodReference():
            return f"{show(node.target)}::{node.name}"
        case tree.ClassLiteral():
            return f"[class {show(node.type)}]"
        case tree.Pattern(components=None):
            return f"{show(node.type)} {node.variable and node.variable.name}"
        case tree.Pattern():
            return f"{show(node.type)}({show(node.components)})"
        case tree.NewArray():
            return f"[new {show(node.type)}: {show(node.init or node.sizes)}]"
        case tree.ArrayInit():
            return f"{{{show(node.items)}}}"
        case tree.Unary():
            return f"[{node.operator}{show(node.operand)}]"
        case tree.Increment():
            return f"[{node.operator}{show(node.target)}]" if node.prefix else f"[{show(node.target)}{node.operator}]"
        case tree.Binary():
            return f"[{show(node.left)} {node.operator} {show(node.right)}]"
        case tree.Assign():
            return f"[{show(node.target)} {node.operator} {show(node.value)}]"
        case tree.Conditional():
            return f"[{show(node.condition)} ? {show(node.then)} : {show(node.otherwise)}]"
        case tree.Cast():
            return f"[{show(node.operand)} as {show([node.type, *node.others])}]"
        case tree.InstanceOf():
            return f"[{show(node.operand)} is {show(node.pattern)}]"
        case tree.Quantifier():
            return f"[{node.operator} {show(node.variables)}; {show(node.range)}; {show(node.body)}]"
        case tree.TypeLiteral():
            return f"[type {show(node.type)}]"
        case tree.Opaque():
            return f"<{node.what}>"
        case tree.Clause():
            return f"{node.keyword} {show(node.variables + node.types + node.expressions)}".strip()
    raise AssertionError(node)
