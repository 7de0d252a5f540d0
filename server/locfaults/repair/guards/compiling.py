"""`compiles` looks for the errors that an edit causes elsewhere in its file, which typing the edit cannot show."""

from __future__ import annotations

from locfaults.java import tree
from locfaults.java.semantic import contracts, flow, typed, typer
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.semantic.typed import Role
from locfaults.java.semantic.types import VOID
from locfaults.localize.subject import Context
from locfaults.repair.declarations.reanalysis import edited_methods
from locfaults.repair.patches import Step, TypedPatch


def compiles(context: Context, patch: TypedPatch, checked: tree.Unit) -> bool:
    """`checked` is the file of the method under repair, which may use a constant of the edited one."""
    if not any(map(_changes_constant, patch.steps)):
        return True
    twins = edited_methods(context, patch.steps[0].owner.file.unit, patch.edit, checked)
    return all(_count_errors(after) <= _count_errors(before) for before, after in twins.items())


def _changes_constant(step: Step) -> bool:
    """Java's rules on labels, narrowing and reachability go by the values of constants."""
    root = step.root
    return root is not None and root.value.constant is not None and (root.role is Role.LOOP or _may_be_final(root))


def _may_be_final(root: typed.Root) -> bool:
    method = root.around.method
    nodes = typed.walk(typer.body(method)) if method and method.declaration.body else ()
    return method is None or any(
        isinstance(each, typed.Declare) and each.init is root and each.local.constant is not None for each in nodes
    )


def _count_errors(method: MethodSymbol) -> int:
    if not method.declaration.body or method.implicit:
        return 0
    body = typer.body(method)
    labels = (
        [label.constant for arm in each.arms for label in arm.labels if isinstance(label, typed.Expr)]
        for each in typed.walk(body)
        if isinstance(each, typed.Switch)
    )
    # A label that is no constant has `None`, as those of an enum have before the edit too.
    repeated = sum(len(each) - len(set(each) - {None}) for each in labels)
    lacks_return = method.result is not VOID and all(map(flow.can_complete, body.statements))
    return len(contracts.errors(method)) + repeated + lacks_return
