"""JML inside an expression: evaluating a clause, `\\result`, `\\old` and their kin."""

from __future__ import annotations

from dataclasses import replace

from locfaults.ir import core
from locfaults.ir.core import ONE, Action, Expr, Site, Var, op
from locfaults.ir.types import BIGINT, BOOLEAN, HIDDEN, INT, ArrayType, Type
from locfaults.java import tree
from locfaults.java.lower import assignments, conversions, names
from locfaults.java.lower.context import Context, Math, Value, lowers
from locfaults.java.lower.roots import root
from locfaults.java.symbols import ClassSymbol
from locfaults.java.walk import walk

_LOCAL_MATH: dict[str, Math] = {"\\java_math": "wrap", "\\safe_math": "check", "\\bigint_math": "exact"}
_SPEC_MATH: dict[str, Math] = {"spec_java_math": "wrap", "spec_safe_math": "check", "spec_bigint_math": "exact"}


def in_clause(cx: Context, clause: tree.Node, action: Action = "fail") -> Context:
    """The context for the expressions of a clause. `action` is what happens where they are ill-defined."""
    span = cx.span(clause)
    site = Site("undefined-contract", span, "this clause is ill-defined", action)
    mode = (cx.method or cx.owner).modifier(*_SPEC_MATH)
    math = _SPEC_MATH[mode] if mode else "exact"
    return cx.but(clause=site, source=span.source, point=None, math=math, asserted=None)


def holds(cx: Context, clause: tree.Clause, action: Action = "fail", *, asserted: bool = False) -> Expr:
    """The truth of a clause's predicate."""
    if not clause.expressions:
        return ONE

    def rule(inner: Context, node: tree.Expr) -> Value:
        for each in walk(node):
            if isinstance(each, (tree.Assign, tree.Increment)):
                raise inner.error(each, f"`{inner.span(each).quote}` assigns, which a clause must not do")
        return conversions.truth(inner.but(asserted=node) if asserted else inner, node)

    return root(in_clause(cx, clause, action), clause.expressions[0], "clause", rule, cx.span(clause)).expr


def demand(cx: Context, clause: tree.Clause, kind: str, template: str) -> None:
    """The run fails at the clause unless it holds. In the template, `{code}` is the predicate."""
    predicate = cx.span(clause.expressions[0]) if clause.expressions else None
    cx.check(holds(cx, clause, asserted=True), Site(kind, cx.span(clause), template, operation=predicate))


def assume(cx: Context, clause: tree.Clause, undefined: Action = "fail") -> None:
    cx.check(holds(cx, clause, undefined), Site("assumption", cx.span(clause), action="exclude"))


def set_ghost(outer: Context, node: tree.Evaluate) -> None:
    """JML's `set`, which must leave the program's own variables alone."""
    cx, expression = in_clause(outer, node), node.expression
    if isinstance(expression, tree.Assign | tree.Increment):
        checkpoint = cx.code.checkpoint()
        place = names.locate(cx, expression.target)
        cx.code.roll_back(checkpoint)
        if isinstance(place, names.Place) and not place.index:
            is_ghost = place.local.is_ghost if place.local else place.field and place.field.is_for_jml
            if not is_ghost:
                raise cx.error(place.node, f"`set` cannot assign `{cx.span(place.node).quote}`, which is no `ghost`")
    cx.value(expression)


def witness(cx: Context, variable: tree.Variable, type: Type) -> Var:
    """A value that the search for inputs chooses: one is enough to refute what is said of all."""
    span, chosen = cx.span(variable), cx.code.variable(type)
    cx.code.emit(core.Choose(chosen, f"{variable.name}@{span.line}:{span.start}", ()))
    if type is BIGINT:
        cx.code.uses.limits[f"`{variable.name}` within {BIGINT.bits} bits"] = None
    return chosen


@lowers(tree.Name)
def _name(cx: Context, node: tree.Name) -> Value:
    if not node.name.startswith("\\"):
        return names.read_name(cx, node)
    if node.name == "\\result":
        if cx.result is None:
            raise cx.error(node, "`\\result` has a value only in `ensures`, on a method that returns one")
        written = cx.method and cx.method.declaration.result
        return replace(cx.result, arguments=cx.type_arguments(written)) if written else cx.result
    if node.name in ("\\count", "\\index"):
        if cx.count is None:
            raise cx.error(node, f"`{node.name}` has a value only in a loop")
        return Value(cx.count, INT)
    if node.name == "\\not_specified":
        return Value(ONE, BOOLEAN)
    if node.name in cx.scope:
        return Value(cx.scope[node.name].var, cx.scope[node.name].type)
    raise cx.unsupported(node, f"`{node.name}`")


def function(cx: Context, node: tree.Call) -> Value:
    """A call of one of JML's own functions."""
    name, arguments = node.name, node.arguments
    if name in ("\\old", "\\pre", "\\past") and len(arguments) in (1, 2):
        label = arguments[1].name if len(arguments) == 2 and isinstance(arguments[1], tree.Name) else ""
        return old(cx, arguments[0], label.lstrip("\\"), node)
    if name in _LOCAL_MATH and len(arguments) == 1:
        return cx.but(math=_LOCAL_MATH[name]).value(arguments[0])
    test = _PREDICATES.get(name)
    if test is None or not arguments:
        raise cx.unsupported(node, f"`{name}`")
    result: Expr = ONE
    for argument in arguments:
        result = op("and", result, test(cx, argument))
    return Value(result, BOOLEAN)


def old(cx: Context, node: tree.Expr, label: str, where: tree.Node) -> Value:
    if label == "Here" or (cx.is_rewound and not label):
        return cx.value(node)
    past = cx.pasts.get("" if label in ("Pre", "Old") else label)
    if past is None or cx.is_rewound:
        if label:
            raise cx.unsupported(where, f"the state `{label}` here")
        raise cx.error(where, "there is no old state here")
    mark, locals = past.recall()
    # What is final is as it was, and may hide a parameter, as a quantified variable does.
    shown = {name: local for name, local in locals.items() if name in cx.scope and not cx.scope[name].is_final}
    rewound = cx.code.variable(HIDDEN)
    cx.code.emit(core.Rewind(rewound, mark))
    value = cx.hold(cx.but(scope=cx.scope | shown, is_rewound=True, result=None).value(node))
    cx.code.emit(core.Resume(rewound))
    return value


def _reference(cx: Context, node: tree.Expr) -> Value:
    value = cx.value(node)
    if value.type.bounds:
        raise cx.error(node, f"`{cx.span(node).quote}` is no reference")
    return value


def _is_fresh(cx: Context, node: tree.Expr) -> Expr:
    if "" not in cx.pasts:
        raise cx.error(node, "there is no old state here")
    return core.IsFresh(_reference(cx, node).expr, cx.pasts[""].recall()[0])


def _is_not_modified(cx: Context, node: tree.Expr) -> Expr:
    now, then = cx.value(node), old(cx, node, "", node)
    return op("eq", now.expr, then.expr) if now.type.bounds else core.Same(now.expr, then.expr)


def _has_no_null(cx: Context, node: tree.Expr) -> Expr:
    array = cx.hold(_reference(cx, node))
    if not isinstance(array.type, ArrayType):
        raise cx.error(node, f"`{cx.span(node).quote}` is no array")
    result = cx.code.keep(conversions.not_null(array), BOOLEAN)
    with cx.code.when(result), assignments.counting(cx, core.Length(array.expr)) as index:
        cell = Value(core.Cell(array.expr, index, array.type.element), array.type.element)
        cx.code.emit(core.Assign(result, op("and", result, conversions.not_null(cell))))
    return result


def _meets_invariants(cx: Context, node: tree.Expr) -> Expr:
    value = cx.hold(_reference(cx, node))
    declared = value.type
    if not isinstance(declared, ClassSymbol):
        raise cx.error(node, f"`{cx.span(node).quote}` is no object")
    conversions.dereference(cx, value, node)
    result = cx.code.keep(ONE, BOOLEAN)
    family = (each for kind in (declared, *declared.subclasses) for each in kind.clauses("invariant"))
    for owner, clause in dict.fromkeys(family):
        if "static" not in clause.modifiers:
            inner = cx.inside(owner, this=value.expr, asserted=None, is_observed=False, hole=None)
            with cx.code.when(op("and", result, core.IsInstance(value.expr, owner))):
                cx.code.emit(core.Assign(result, conversions.truth(inner, clause.expressions[0]).expr))
    return result


_PREDICATES = {
    "\\fresh": _is_fresh,
    "\\not_modified": _is_not_modified,
    "\\nonnullelements": _has_no_null,
    "\\invariant_for": _meets_invariants,
}
