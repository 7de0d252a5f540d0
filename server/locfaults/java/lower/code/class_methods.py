"""The methods of `Class` that are analyzed, for one class."""

from __future__ import annotations

from locfaults.ir.graph import Return
from locfaults.java.lower.code import references, strings
from locfaults.java.lower.code.class_objects import Ask
from locfaults.java.lower.context import Context, Value, lowers
from locfaults.java.semantic import library


@lowers(Ask)
def _ask(cx: Context, routine: Ask) -> None:
    named, root = routine.subject, library.lang("Object")
    cx.code.parameter(root)
    if routine.name == "isInstance":
        cx.code.close(Return(references.is_instance(cx, Value(cx.code.parameter(root), root), named.raw, routine.span)))
        return
    binary_name = ".".join(filter(None, [named.file.package, named.name.replace(".", "$")]))
    cx.code.close(
        Return(strings.literal(cx, binary_name if routine.name == "getName" else named.declaration.name).expr)
    )
