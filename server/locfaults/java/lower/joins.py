"""`Join`: the one value of an expression that has several arms, such as `?:` or a switch."""

from __future__ import annotations

from typing import NamedTuple

from locfaults.ir.core import Assign, Const, op
from locfaults.ir.graph import Block
from locfaults.ir.types import BIGINT, BOOLEAN, BYTE, CHAR, INT, NULL, SHORT, VOID, ArrayType, Primitive, Type
from locfaults.java import tree
from locfaults.java.lower.context import Context, Value
from locfaults.java.lower.conversions import boxed, convert, is_number, may_fit, promoted, unboxed, widens
from locfaults.java.symbols import ClassSymbol, Intersection


class _Arm(NamedTuple):
    value: Value
    assign: Assign
    block: Block


class Join:
    def __init__(self, cx: Context) -> None:
        self._cx = cx
        self._result = cx.code.variable(VOID)
        self._arms: list[_Arm] = []

    def add(self, value: Value) -> None:
        self._arms.append(_Arm(value, Assign(self._result, value.expr), self._cx.code.block))
        self._cx.code.emit(self._arms[-1].assign)

    def finish(self, node: tree.Node) -> Value:
        """Call this where the arms have met."""
        values = [arm.value for arm in self._arms]
        if not values:
            raise self._cx.error(node, "this switch yields no value")
        type = self._type(values)
        is_wide = is_number(type) and any(value.is_wide for value in values)
        self._result.type = BIGINT if is_wide else type
        if any(isinstance(value.type, Primitive) != isinstance(type, Primitive) for value in values):
            self._convert_late(type, node)
        elif not is_number(type):
            for arm in self._arms:
                arm.assign.value = convert(self._cx, arm.value, type, node).expr
        arguments = {value.arguments for value in values if value.type is type}
        return Value(self._result, type, is_wide=is_wide, arguments=arguments.pop() if len(arguments) == 1 else ())

    def _convert_late(self, type: Type, node: tree.Node) -> None:
        """Boxing needs instructions, and the arms are closed by now. So each only says that it was the one taken."""
        code = self._cx.code
        taken = code.variable(INT)
        for number, (value, assign, block) in enumerate(self._arms):
            assign.target = code.variable(value.storage)
            block.instructions.append(Assign(taken, Const(number)))
            code.prepend(Assign(assign.target, Const(value.type.default)))
            with code.when(op("eq", taken, Const(number))):
                code.emit(Assign(self._result, convert(self._cx, value.at(assign.target), type, node).expr))
        code.prepend(Assign(self._result, Const(type.default)))

    def _type(self, values: list[Value]) -> Type:
        if all(value.type is values[0].type for value in values):
            return values[0].type
        plain = [unboxed(value.type) for value in values]
        if all(map(is_number, plain)):
            small = (each for each in (BYTE, SHORT, CHAR) if each in plain and _all_fit(values, each))
            return next(small, promoted(*plain))
        if set(plain) == {BOOLEAN}:
            return BOOLEAN
        return common_supertype(self._cx, [boxed(self._cx, value.type) for value in values if value.type is not NULL])


def _all_fit(values: list[Value], small: Primitive) -> bool:
    return all(
        widens(unboxed(each.type), small) or (each.type is INT and each.is_constant and may_fit(each.expr, small))
        for each in values
    )


def common_supertype(cx: Context, types: list[Type]) -> Type:
    for candidate in types:
        if all(each.is_subtype(candidate) for each in types):
            return candidate
    elements = [each.element for each in types if isinstance(each, ArrayType) and each.element.bounds is None]
    if len(elements) == len(types):
        return common_supertype(cx, elements).array
    ancestors = types[0].ancestors if isinstance(types[0], ClassSymbol) else (cx.library("Object"),)
    shared = [ancestor for ancestor in ancestors if all(each.is_subtype(ancestor) for each in types)]
    nearest = [each for each in shared if not any(other is not each and other.is_subtype(each) for other in shared)]
    return Intersection(nearest) if len(nearest) > 1 else nearest[0] if nearest else types[0]
