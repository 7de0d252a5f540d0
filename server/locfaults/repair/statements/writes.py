"""`at` lists the writes and the calls that may be missing at a slot. They need not be well typed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from locfaults.ir.sorts import BOOLEAN, VOID, ArraySort, Sort
from locfaults.java import tree
from locfaults.java.edits import Side
from locfaults.java.semantic import contracts, members, typed
from locfaults.java.semantic.scope import symbols_of
from locfaults.java.semantic.symbols import ClassSymbol, Local
from locfaults.java.slots import Slot, Written
from locfaults.java.walk import bare, walk
from locfaults.localize.omissions import Missing
from locfaults.repair.operands import is_integer, is_number, is_string, size_of, unboxed
from locfaults.repair.statements.drafter import Drafter
from locfaults.repair.statements.mistakes import StatementMistake as Mistake

_VARIABLES = 10
_INVERSES = {"++": "--", "--": "++", "+=": "-=", "-=": "+="}
_PAIRS = (("true", "false"), ("0", "1"), ('"0"', '"1"'), ("'0'", "'1'"))
_OTHER_VALUES = {**dict(_PAIRS), **{second: first for first, second in _PAIRS}}
_COLLECTING = ("add", "push", "append", "remove")
_TAKING = {"contains", "isEmpty", "size", "get", "getFirst", "getLast", "peek", "pop", "poll", "remove", "toString"}
_RESETTING = ("clear", "pop", "poll", "reverse")


class Write(NamedTuple):
    mistake: Mistake
    target: str
    """The variable that it sets, if it sets one."""
    text: str
    """One statement on each line."""


def at(drafter: Drafter, slot: Slot) -> Iterator[Write]:
    """The likeliest first."""
    yield from (Write(Mistake.MISSING_PROMISED_WRITE, name, text) for text, name in drafter.promises.writes.items())
    forgotten = [
        text for text, name in drafter.promises.writes.items() if name.removeprefix("this.") not in drafter.assigned
    ]
    if len(forgotten) > 1:
        yield Write(Mistake.MISSING_PROMISED_WRITES, "", "\n".join(forgotten))
    yield from _repetitions(drafter, slot)
    visible = variables(slot)
    for name, sort in visible.items():
        if is_integer(unboxed(sort)) and _is_worth_setting(drafter, slot, name):
            yield from (
                Write(Mistake.MISSING_STEP, name, f"{name}{each};") for each in ("++", "--", *_shifts(drafter, name))
            )
    if drafter.clues.is_outcome_prescribed:
        yield from _made_up_writes(drafter, slot, visible)


def undoes_neighbor(slot: Slot, text: str) -> bool:
    """Whether it is the inverse of a statement in the same block, which it would only cancel."""
    inverses = {text.replace(old, new) for old, new in _INVERSES.items() if old in text}
    earlier, later = slot.previous, slot.next
    while inverses and (earlier or later):
        if any(each and each.span.text in inverses for each in (earlier, later)):
            return True
        earlier, later = earlier and earlier.previous, later and later.next
    return False


def _made_up_writes(drafter: Drafter, slot: Slot, visible: dict[str, Sort]) -> Iterator[Write]:
    for name, sort in visible.items():
        if _is_worth_setting(drafter, slot, name):
            yield from (Write(Mistake.MISSING_STEP, name, name + each) for each in _steps(name, unboxed(sort)))
            yield from (Write(Mistake.MISSING_CALL, name, f"{name} = {each};") for each in _tidied(name, sort))
            yield from (Write(Mistake.MISSING_WRITE, name, name + each) for each in _transfers(name, sort, visible))
        if not _is_read_by_contract(drafter, slot, name):
            yield from _calls_on(drafter, slot, name, sort, visible)
    yield from _wanted(drafter, slot)
    yield from _own_calls(drafter)


def variables(slot: Slot) -> dict[str, Sort]:
    """By the text that names them, the nearest first."""
    scope = slot.scope
    in_scope = (each for each in symbols_of(scope.visible) if isinstance(each, Local) and not each.is_ghost)
    found = {each.name: each.type.sort for each in in_scope}
    found = {each.name: each.type.sort for each in scope.owner.captured} | found
    for name, field in scope.owner.fields.items():
        is_constant = field.is_static and field.is_final
        if not (is_constant or field.is_for_jml) and field.ordinal is None and (field.is_static or not scope.is_static):
            found.setdefault(f"this.{name}" if name in found and not field.is_static else name, field.sort)
    return dict(list(found.items())[:_VARIABLES])


def _is_read_by_contract(drafter: Drafter, slot: Slot, name: str) -> bool:
    """To change an argument that the result is compared with would be to change the question."""
    method = drafter.method
    has_promised_result = method.result.sort is not VOID and any(each.ensures for each in contracts.cases(method))
    return has_promised_result and slot.scope.find_local(name) in method.parameters


def _is_worth_setting(drafter: Drafter, slot: Slot, name: str) -> bool:
    """A field always is. A local is worth setting only if it may be read later."""
    local = slot.scope.find_local(name)
    if local is None:
        return True
    following, around = slot.next, slot.parent
    while True:
        while following:
            if name in drafter.names(following):
                return True
            following = following.next
        if around is None or around.span.holds(local.span):
            return around is not None and isinstance(around.node, typed.Loop) and _is_in_head(around, local)
        if isinstance(around.node, typed.Loop | typed.ForEach | typed.SwitchStatement) and name in drafter.names(
            around
        ):
            return True
        following, around = around.next, around.parent


def _is_in_head(loop: Written, local: Local) -> bool:
    assert isinstance(loop.node, typed.Loop)
    return local.span.start < loop.node.body.span.start


def _repetitions(drafter: Drafter, slot: Slot) -> Iterator[Write]:
    """A variable's first value may have to be set again."""
    for written in drafter.all_statements:
        syntax, span = written.syntax, written.span
        if written in (slot.previous, slot.next) or span.line != span.source.position(span.end)[0]:
            continue
        if isinstance(syntax, tree.Declare):
            resets = (each for each in syntax.variables if each.init and _is_worth_setting(drafter, slot, each.name))
            yield from (Write(Mistake.MISSING_REPETITION, each.name, f"{drafter.text(each)};") for each in resets)
        elif isinstance(syntax, tree.Evaluate):
            effect = bare(syntax.expression)
            if not isinstance(effect, tree.Assign | tree.Increment):
                yield Write(Mistake.MISSING_REPETITION, "", span.text)
                continue
            target, at = drafter.text(effect.target), effect.operator_start - span.start
            yield Write(Mistake.MISSING_REPETITION, target, span.text)
            if inverse := _INVERSES.get(effect.operator):
                yield Write(Mistake.MISSING_REPETITION, target, span.text[:at] + inverse + span.text[at + 2 :])
            if isinstance(effect, tree.Assign) and slot.anchor.side is Side.ELSE and written.parent is slot.parent:
                other = _OTHER_VALUES.get(drafter.text(effect.value))
                head = span._replace(end=effect.value.start).text
                yield from [Write(Mistake.MISSING_REPETITION, target, f"{head}{other};")] if other else ()


def _shifts(drafter: Drafter, name: str) -> Iterator[str]:
    """What brings the next digit or bit into place, where the method reads the last one."""
    for node in walk(drafter.method.declaration.body or drafter.method.declaration):
        if isinstance(node, tree.Binary) and drafter.text(node.left) == name and node.operator in ("%", "&"):
            yield f" /= {drafter.text(node.right)}" if node.operator == "%" else " >>= 1"


def _steps(name: str, sort: Sort) -> list[str]:
    if sort is BOOLEAN:
        return [" = true;", " = false;", f" = !{name};"]
    if is_integer(sort):
        return [" = 0;", " = 1;"]
    if is_number(sort):
        return [" = 0;"]
    if is_string(sort):
        return [' = "";']
    if isinstance(sort, ClassSymbol) and not sort.is_library and not sort.is_enum:
        links = (each.name for each in sort.fields.values() if each.sort is sort and not each.is_static)
        return [*(f" = {name}.{each};" for each in links), " = null;"]
    return []


def _tidied(name: str, sort: Sort) -> list[str]:
    if is_string(sort):
        return [f"{name}.trim()", f"{name}.toLowerCase()"]
    return [f"Math.abs({name})"] if is_number(sort) else []


def _transfers(name: str, sort: Sort, visible: dict[str, Sort]) -> Iterator[str]:
    for other, its in visible.items():
        if other != name and unboxed(its) is unboxed(sort):
            yield f" = {other};"
        if other != name and is_number(sort) and is_number(unboxed(its)):
            yield from (f" += {other};", f" -= {other};")
        elif other != name and is_string(sort) and (is_string(its) or is_number(its)):
            yield f" += {other};"


def _calls_on(drafter: Drafter, slot: Slot, name: str, sort: Sort, visible: dict[str, Sort]) -> Iterator[Write]:
    if isinstance(sort, ArraySort) and slot.scope.find_type("Arrays"):
        yield Write(Mistake.MISSING_CALL, "", f"Arrays.sort({name});")
    if not (isinstance(sort, ClassSymbol) and sort.is_library) or is_string(sort):
        return
    for method in filter(lambda each: members.find_methods(sort, each), _COLLECTING):
        values = (
            other
            for other, its in visible.items()
            if other != name and (is_string(its) or not size_of(its) or method == "add")
        )
        is_first = method != "remove" and _stays_empty(drafter, slot, name)
        mistake = Mistake.NEVER_FILLED if is_first else Mistake.MISSING_WRITE
        yield from (Write(mistake, "", f"{name}.{method}({each});") for each in values)
    for method in filter(lambda each: members.find_methods(sort, each), _RESETTING):
        yield Write(Mistake.MISSING_CALL, "", f"{name}.{method}();")
    if members.find_methods(sort, "sort") and slot.scope.find_type("Collections"):
        yield from (Write(Mistake.MISSING_CALL, "", f"Collections.{each}({name});") for each in ("sort", "reverse"))


def _stays_empty(drafter: Drafter, slot: Slot, name: str) -> bool:
    """Whether the method calls a collection of its own, but only to read it or to take from it."""
    local = slot.scope.find_local(name)
    if local in drafter.method.parameters or (local is None and name in slot.scope.owner.fields):
        return False
    calls = (each for each in walk(drafter.method.declaration) if isinstance(each, tree.Call) and each.target)
    called = {each.name for each in calls if each.target and drafter.text(each.target) == name}
    return bool(called) and called <= _TAKING


def _wanted(drafter: Drafter, slot: Slot) -> Iterator[Write]:
    """The value that the solver wants, or its difference from the present one, if that is the same in each run."""
    for omission in drafter.clues.omissions:
        name, sort = omission.variable, omission.sort
        if not (omission.slot is slot and omission.kind is Missing.WRITE and omission.wanted):
            continue
        values, steps = {new for _, new in omission.wanted}, {new - old for old, new in omission.wanted}
        if len(values) == 1 and isinstance(sort, ClassSymbol) and sort.is_enum and min(values) >= 0:
            yield Write(Mistake.MISSING_WRITE, name, f"{name} = {sort.declaration.name}.{sort.constants[min(values)]};")
        elif len(values) == 1 and is_integer(sort):
            yield Write(Mistake.MISSING_WRITE, name, f"{name} = {min(values)};")
        if len(steps) == 1 and is_integer(sort) and abs(step := min(steps)) > 1:
            yield Write(Mistake.MISSING_WRITE, name, f"{name} {'+=' if step > 0 else '-='} {abs(step)};")


def _own_calls(drafter: Drafter) -> Iterator[Write]:
    """Of the helpers of the class that take and give nothing."""
    method = drafter.method
    for each in members.all_methods(method.owner):
        is_helper = "private" in each.modifiers and not (each.parameters or each.is_constructor)
        if is_helper and each is not method and each.result.sort is VOID:
            yield Write(Mistake.MISSING_CALL, "", f"{each.name}();")
