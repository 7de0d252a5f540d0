"""A local of the wrong type: too narrow for its values, or a list where a set was meant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from locfaults.java import tree
from locfaults.java.edits import Side
from locfaults.java.semantic import statements, typed
from locfaults.java.slots import Written
from locfaults.java.walk import walk
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import Step, spanning
from locfaults.repair.proposals import Proposal
from locfaults.repair.statements.drafter import Drafter
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_WIDER = {"byte": ["int"], "short": ["int"], "int": ["long", "double"], "long": ["double"], "float": ["double"]}
_AS_SET = {"List": "Set", "ArrayList": "HashSet", "Collection": "Collection"}


def edits(drafter: Drafter) -> Iterator[Proposal]:
    if any(isinstance(each, tree.Class) for each in walk(drafter.method.declaration)):
        return  # A class would be declared a second time.
    for written in drafter.statements:
        if isinstance(written.syntax, tree.Declare):
            own = list(_renamings(written.syntax))
            for renamed in (*own, *filter(None, (_with_followers(written, each) for each in own))):
                proposal = drafter.propose(Mistake.WRONG_TYPE, written, partial(_retyped, drafter, written, renamed))
                proposal.stands_alone = True
                yield proposal


def _renamings(declaration: tree.Declare) -> Iterator[dict[tree.TypeName, str]]:
    first, types = declaration.variables[0], [each.type for each in declaration.variables]
    if any(each.dimensions for each in types):
        return
    yield from (dict.fromkeys(types, each) for each in _WIDER.get(first.type.name, ()))
    if len(types) == 1 and isinstance(made := first.init, tree.New) and {first.type.name, made.type.name} <= {*_AS_SET}:
        yield {each: _AS_SET[each.name] for each in (first.type, made.type)}


def _with_followers(written: Written, renamed: dict[tree.TypeName, str]) -> dict[tree.TypeName, str] | None:
    """The same for the next declaration too, as for two sums or two sets."""
    following, change = written.next, {(old.name, new) for old, new in renamed.items()}
    if not (following and isinstance(following.syntax, tree.Declare)):
        return None
    alike = (each for each in _renamings(following.syntax) if {(old.name, new) for old, new in each.items()} == change)
    return next((renamed | each for each in alike), None)


def _retyped(drafter: Drafter, written: Written, renamed: dict[tree.TypeName, str]) -> list[Step] | None:
    """All that follows in its block is typed again, from the same syntax, so that its points stay what they were."""
    renamed = {old: _visible_name(written, new) for old, new in renamed.items()}
    following, last = [], written
    while last.next:
        last = last.next
        following.append(last)
    syntax = [_declaration(each.syntax, renamed) for each in (written, *following)]
    edits = list({each.start: _renaming(written, each, name) for each, name in renamed.items()}.values())
    retyped = statements.sequence(written.scope, syntax)[0]
    if isinstance(retyped[-1], typed.Return) and _is_ill_typed(retyped[-1:]) and (cast := _cast_result(drafter, last)):
        retyped = statements.sequence(written.scope, [*syntax[:-1], cast[0]])[0]
        edits.append(cast[1])
    if _is_ill_typed(retyped):
        return None
    edit = spanning(edits, Change.REPLACE, edits[0].old, edits[0].new) if len(edits) > 1 else edits[0]
    changes = {written.anchor(Side.INSTEAD): retyped, **{each.anchor(Side.INSTEAD): [] for each in following}}
    return drafter.step(written.point, edit, changes)


def _visible_name(written: Written, name: str) -> str:
    return name if name in _WIDER or name == "double" or written.scope.find_type(name) else f"java.util.{name}"


def _declaration(syntax: tree.Stmt, renamed: dict[tree.TypeName, str]) -> tree.Stmt:
    if not (isinstance(syntax, tree.Declare) and syntax.variables[0].type in renamed):
        return syntax
    return replace(syntax, variables=[_variable(each, renamed) for each in syntax.variables])


def _variable(variable: tree.Variable, renamed: dict[tree.TypeName, str]) -> tree.Variable:
    init = variable.init
    if isinstance(init, tree.New) and init.type in renamed:
        init = replace(init, type=replace(init.type, name=renamed[init.type]))
    return replace(variable, type=replace(variable.type, name=renamed[variable.type]), init=init)


def _renaming(written: Written, old: tree.TypeName, name: str) -> TextEdit:
    span = written.span._replace(start=old.start, end=old.start + len(old.name))
    return TextEdit(span, name, Change.REPLACE, old.name, name)


def _is_ill_typed(nodes: list[typed.Stmt]) -> bool:
    return any(isinstance(each, typed.Invalid) for each in typed.walk(*nodes))


def _cast_result(drafter: Drafter, last: Written) -> tuple[tree.Stmt, TextEdit] | None:
    """A mean fits the method's type again, though its sum does not."""
    result, syntax = drafter.method.declaration.result, last.syntax
    if not (result and isinstance(syntax, tree.Leave) and isinstance(value := syntax.value, tree.Binary)):
        return None
    if value.operator not in ("/", "%"):
        return None
    span = drafter.method.owner.at(value)
    edit = TextEdit(span, f"({result.name}) ({span.text})", Change.REPLACE)
    return replace(syntax, value=tree.Cast(value.start, value.end, result, value)), edit
