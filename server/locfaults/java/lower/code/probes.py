"""The rule for a `Probe`: an expression whose value a Python function can observe and replace during a run."""

from __future__ import annotations

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import Assign, Const, Native, Static, op
from locfaults.ir.sites import Site
from locfaults.ir.sorts import BIGINT
from locfaults.java.edits import CHOICE
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic.probes import Probe


@lowers(Probe)
def _probe(cx: Context, node: Probe) -> Value:
    code, is_active = cx.code, op("eq", Static(CHOICE), Const(node.number + 1))
    unsolved = Site.cut(node.span, Bound(BoundKind.TESTED))
    result = code.variable(node.type.sort)
    with code.when(is_active):
        code.emit(Native(result, node.enter, (), unsolved, unsolved))
    value = cx.value(node.operand)
    code.emit(Assign(result, value.expr))
    with code.when(is_active):
        variables = (cx.value(each).expr for each in node.variables)
        code.emit(Native(result, node.leave, (result, *variables), unsolved, unsolved))
    return Value(result, BIGINT if value.sort is BIGINT else node.type.sort)
