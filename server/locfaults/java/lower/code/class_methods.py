"""The methods of `Class` that are analyzed, for one class."""

from __future__ import annotations

from locfaults.ir.core import NOTHING, op
from locfaults.ir.graph import Return
from locfaults.ir.sites import FailureKind
from locfaults.java.lower.code import implicit, references, strings
from locfaults.java.lower.code.class_objects import Ask
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library


@lowers(Ask)
def _ask(cx: Context, routine: Ask) -> None:
    named, root = routine.subject, library.lang("Object")
    cx.code.parameter(root)
    if routine.name in ("isInstance", "cast"):
        value = Value(cx.code.parameter(root), root)
        is_instance = references.is_instance(cx, value, named.raw, routine.span)
        if routine.name == "cast":
            fits = op("or", references.is_null(value), is_instance)
            implicit.throw_unless(cx, fits, "ClassCastException", FailureKind.BAD_CAST, routine.span)
        cx.code.close(Return(value.expr if routine.name == "cast" else is_instance))
        return
    if routine.name == "getEnumConstants":
        cx.code.close(Return(implicit.enum_values(cx, named) if named.is_enum else NOTHING))
        return
    binary_name = ".".join(filter(None, [named.file.package, named.name.replace(".", "$")]))
    cx.code.close(
        Return(strings.literal(cx, binary_name if routine.name == "getName" else named.declaration.name).expr)
    )
