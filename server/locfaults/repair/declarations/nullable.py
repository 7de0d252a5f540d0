"""`propose` declares `nullable` what JML forbids to be null by default, where null seems to be meant."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from locfaults.ir.sites import FailureKind, Reason, Site
from locfaults.ir.task import Task
from locfaults.java import tree
from locfaults.java.semantic import members, names, typed, typer
from locfaults.java.semantic.symbols import ClassSymbol, FieldSymbol, Local, MethodSymbol
from locfaults.java.walk import walk
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.localize.subject import Subject
from locfaults.repair.declarations.reanalysis import Insertion, Reanalysis, Refuted, inserted
from locfaults.repair.signals import Declaration
from locfaults.source import Span

_MODIFIER = "/*@ nullable @*/ "


class _Declaration(NamedTuple):
    owner: ClassSymbol
    name: str
    type: tree.TypeName
    seen_through: FieldSymbol | MethodSymbol | None
    """The member whose users see the change. A local has none."""


def propose(subject: Subject, reanalysis: Reanalysis) -> list[Patch]:
    """One checked patch for all the failures of the method, if each of them is a null that is not allowed."""
    failures = subject.findings.failures
    if any(key.kind is not FailureKind.NULLNESS for key in failures):
        return []
    sites = [run.outcome.site for run in failures.values() if run.outcome.site]
    found = [_declaration(site, subject.method) for site in sites]
    declarations = sorted(set(filter(None, found)), key=lambda each: (each.type.start, each.name))
    if None in found or len({each.owner.file for each in declarations}) != 1:
        return []
    owner, seen = declarations[0].owner, {each.seen_through.name for each in declarations if each.seen_through}
    if owner.is_library or owner.file.unit.foreign:
        return []

    def may_break(task: Task) -> bool:
        used = (*task.uses.fields, *task.uses.statics, *task.uses.sources)
        return any(isinstance(each, FieldSymbol | MethodSymbol) and each.name in seen for each in used)

    insertions = [Insertion(at, _MODIFIER) for at in dict.fromkeys(each.type.start for each in declarations)]
    try:
        verified = reanalysis.verify(owner.file.unit, insertions, may_break if seen else None)
    except Refuted:
        return []
    span = Span(owner.file.unit.source, insertions[0].offset, insertions[-1].offset)
    listed = ", ".join(dict.fromkeys(each.name for each in declarations))
    edit = TextEdit(span, inserted(span, insertions), Change.ALLOW_NULL, new=listed)
    point = sites[0].point or sites[0].span
    signals: dict[Enum, float] = {Declaration.NULLABLE_MEMBER if seen else Declaration.NULLABLE_LOCAL: 1.0}
    kind, mends = PatchKind.CONTRACT, frozenset(failures)
    return [Patch(kind=kind, point=point, edit=edit, mends=mends, signals=signals, verified=verified)]


def _declaration(site: Site, method: MethodSymbol) -> _Declaration | None:
    """The declaration of the variable or the result that may not be null."""
    if site.reason is Reason.NULL_RETURNED:
        # An override may not promise less.
        result = method.declaration.result if len(members.overridden(method)) == 1 else None
        return _Declaration(method.owner, f"{method.name}()", result, method) if result else None
    for field in method.owner.fields.values():
        initializer = names.initializer(field)
        if site.span in (field.span, initializer and initializer.value.span):
            return _of_field(field)
    for node in typed.walk(typer.body(method)) if method.declaration.body else ():
        match node:
            case typed.Call(method=callee) | typed.New(constructor=callee) if site.reason is Reason.NULL_PASSED:
                for argument, written in zip(node.arguments, callee.written_parameters, strict=False):
                    if argument.span == site.span:
                        return _Declaration(callee.owner, written.name, written.type, callee)
            case typed.Declare(init=typed.Root(value=value)) if value.span == site.span:
                return _of_local(node.local, method)
            case typed.Assign() if node.value.span == site.span:
                return _of_target(node.target, method)
    return None


def _of_target(target: typed.Expr, method: MethodSymbol) -> _Declaration | None:
    while isinstance(target, typed.Index):
        target = target.array
    if isinstance(target, typed.FieldRef):
        return _of_field(target.field)
    return _of_local(target.local, method) if isinstance(target, typed.LocalRef) else None


def _of_field(field: FieldSymbol) -> _Declaration:
    return _Declaration(field.owner, field.name, field.declaration.type, field)


def _of_local(local: Local, method: MethodSymbol) -> _Declaration | None:
    variables = (each for each in walk(method.declaration) if isinstance(each, tree.Variable))
    written = next((each for each in variables if method.owner.at(each) == local.span), None)
    seen_through = method if local in method.parameters else None
    return _Declaration(method.owner, local.name, written.type, seen_through) if written else None
