"""The wrong kind of statement: `if` for `while` or for `else if`, `break` for `continue`, and a stray semicolon."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import partial, reduce
from itertools import pairwise

from locfaults.ir.sorts import VOID
from locfaults.java import tree
from locfaults.java.edits import Side
from locfaults.java.semantic import typed
from locfaults.java.slots import OPEN_ENDED, Written, typed_statements
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import Step, spanning
from locfaults.repair.proposals import Proposal
from locfaults.repair.statements.drafter import Drafter, leaves_loop_around
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_JUMPS = ("break;", "continue;", "return;")


def edits(drafter: Drafter) -> Iterator[Proposal]:
    for written in drafter.statements:
        builds = []
        match written.node:
            case typed.If(otherwise=None) as node:
                builds += [partial(_to_while, drafter, written, node)]
            case typed.If(otherwise=typed.If()) as node if not written.is_bare:
                builds += [partial(_without_else, drafter, written, node)]
            case typed.Loop(init=[], update=[], tests_first=True) as loop if not drafter.clues.never_ends:
                builds += [partial(_to_if, drafter, written, loop)]
            case typed.Break() | typed.Continue() | typed.Return(value=None):
                builds += [partial(_retyped, drafter, written, each) for each in _JUMPS if each != written.span.text]
            case typed.Evaluate(root=typed.Root(value=typed.Call() as call)) if call.type.sort is not VOID:
                builds += [partial(_retyped, drafter, written, f"return {written.span.text}")]
        yield from (drafter.propose(Mistake.WRONG_KEYWORD, written, each, Mistake.WRONG_KEYWORD) for each in builds)
        # An edit between the statements that these join would part them again.
        for ladder in _ladders(written):
            build = partial(_joined, drafter, ladder)
            yield Proposal({Mistake.MISSING_ELSE: 1.0}, drafter.suspicion(*ladder), build, stands_alone=True)
        if _governs_nothing(written) and (following := _following(written)):
            removal = partial(_without_semicolon, drafter, written, following)
            suspicion = drafter.suspicion(written, following)
            yield Proposal({Mistake.STRAY_SEMICOLON: 1.0}, suspicion, removal, stands_alone=True)


def _keyword(written: Written, old: str, new: str) -> TextEdit:
    return TextEdit(written.span._replace(end=written.span.start + len(old)), new, Change.REPLACE, old, new)


def _to_while(drafter: Drafter, written: Written, node: typed.If) -> list[Step] | None:
    match typed_statements(written.scope, "for (;;);"):
        case [typed.Loop() as endless] if not leaves_loop_around(node):
            loop = replace(endless, span=node.span, condition=node.condition, body=node.then)
            return drafter.step(written.point, _keyword(written, "if", "while"), {written.anchor(Side.INSTEAD): [loop]})
    return None


def _to_if(drafter: Drafter, written: Written, loop: typed.Loop) -> list[Step] | None:
    assert isinstance(written.syntax, tree.Loop)
    is_plain = written.span.text.startswith("while") and not (written.syntax.spec or written.is_bare)
    if not (is_plain and loop.condition) or leaves_loop_around(loop.body):
        return None
    once = typed.If(loop.span, loop.condition, loop.body, None)
    return drafter.step(written.point, _keyword(written, "while", "if"), {written.anchor(Side.INSTEAD): [once]})


def _retyped(drafter: Drafter, written: Written, text: str) -> list[Step] | None:
    statements = typed_statements(written.scope, text)
    edit = TextEdit(written.span, text, Change.REPLACE, written.span.text.rstrip(";"), text.rstrip(";"))
    return drafter.step(written.point, edit, {written.anchor(Side.INSTEAD): statements}) if statements else None


def _ladders(first: Written) -> list[list[Written]]:
    """This `if` with the next one, and with all that follow it."""
    found = [first]
    while _takes_else(found[-1].syntax) and (following := found[-1].next) and isinstance(following.node, typed.If):
        found.append(following)
    return [found[:count] for count in dict.fromkeys([2, len(found)]) if 2 <= count <= len(found)]


def _takes_else(syntax: tree.Stmt) -> bool:
    if not isinstance(syntax, tree.If):
        return False
    return _takes_else(syntax.otherwise) if syntax.otherwise else not isinstance(syntax.then, OPEN_ENDED)


def _joined(drafter: Drafter, ladder: list[Written]) -> list[Step]:
    first, *others = ladder
    joints = [_joint(drafter, *each) for each in pairwise(ladder)]
    edit = joints[0] if len(joints) == 1 else spanning(joints, Change.SEVERAL)
    chain = reduce(_with_else, (each.node for each in ladder))
    changes = {first.anchor(Side.INSTEAD): [chain], **{each.anchor(Side.INSTEAD): [] for each in others}}
    return drafter.step(others[0].point, edit, changes)


def _with_else(chain: typed.Stmt, last: typed.Stmt) -> typed.Stmt:
    assert isinstance(chain, typed.If)
    return replace(chain, otherwise=_with_else(chain.otherwise, last) if chain.otherwise else copy(last))


def _joint(drafter: Drafter, first: Written, second: Written) -> TextEdit:
    gap = first.span._replace(start=first.span.end, end=second.span.start)
    if first.span.text.endswith("}") and gap.text.isspace() and not drafter.layout.has_own_line_for_brace:
        return TextEdit(gap, " else ", Change.REPLACE, "if", "else if")
    return TextEdit(gap._replace(start=gap.end), "else ", Change.REPLACE, "if", "else if")


def _without_else(drafter: Drafter, written: Written, node: typed.If) -> list[Step] | None:
    syntax, second = written.syntax, node.otherwise
    assert isinstance(syntax, tree.If) and syntax.otherwise and isinstance(second, typed.If)
    gap = written.span._replace(start=syntax.then.end, end=syntax.otherwise.start)
    if gap.text.split() != ["else"]:
        return None
    edit = TextEdit(gap, drafter.layout.line_break(written), Change.REPLACE, "else if", "if")
    return drafter.step(
        second.condition.point, edit, {written.anchor(Side.INSTEAD): [replace(node, otherwise=None), copy(second)]}
    )


def _governs_nothing(written: Written) -> bool:
    body = _governed(written.node)
    return isinstance(body, typed.Block) and body.span.text == ";"


def _governed(node: typed.Stmt) -> typed.Stmt | None:
    if isinstance(node, typed.If):
        return None if node.otherwise else node.then
    return node.body if isinstance(node, typed.Loop | typed.ForEach) and node.body.span.end == node.span.end else None


def _following(written: Written) -> Written | None:
    """The statement that comes next in the text, with no brace or keyword between."""
    while written.is_bare and written.parent and written.parent.span.end == written.span.end:
        written = written.parent
    return written.next


def _without_semicolon(drafter: Drafter, written: Written, following: Written) -> list[Step] | None:
    empty = _governed(written.node)
    assert empty
    if isinstance(following.syntax, tree.Declare) or following.is_jml or leaves_loop_around(following.node):
        return None
    changes = {written.anchor(Side.INSTEAD)._replace(node=empty): [following.node], following.anchor(Side.INSTEAD): []}
    return drafter.step(written.point, TextEdit(empty.span, "", Change.REMOVE, ";"), changes)
