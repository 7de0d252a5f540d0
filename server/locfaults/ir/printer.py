"""The core language as text, for snapshot tests and for whoever debugs a rule: start at `print_function`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from locfaults.ir import core
from locfaults.ir.graph import Block, Branch, Function, Goto, Nested, Return, Throw
from locfaults.ir.loop_free import Apply, Assume, Demand, Framed, Havoc, Slot, Suppose, Written
from locfaults.ir.sites import Site
from locfaults.ir.sorts import NULL
from locfaults.ir.specifications import Abstraction, Enabled, Hypothesis, Invariant, LoopHead, Quantify, Summarize
from locfaults.source import Span


def print_function(name: str, function: Function) -> str:
    parameters = ", ".join(f"{_expression(each)}: {each.sort}" for each in function.parameters)
    return "\n".join([f"function {name} ({parameters})", *_graph(function.blocks, "b")])


def _graph(blocks: list[Block], prefix: str) -> Iterator[str]:
    """The blocks inside an instruction are named by the next letter."""
    names, is_inner = {block: f"{prefix}{at}" for at, block in enumerate(blocks)}, prefix != "b"
    for block in blocks:
        notes = [
            " quantifier" * block.is_quantifier,
            f" catch {names[block.handler]}" if block.handler in names else "",
        ]
        if not is_inner or len(blocks) > 1:
            yield f"  {names[block]}{''.join(notes)}:"
        for each in block.instructions:
            yield f"    {_instruction(each)}"
            if isinstance(each, Nested):
                yield from (f"    {line}" for line in _graph(each.body, chr(ord(prefix) + 1)))
        if not (is_inner and block is blocks[-1]):
            yield f"    {_exit(block, names)}"


def _exit(block: Block, names: Mapping[Block, str]) -> str:
    match block.exit:
        case Goto(target):
            return f"goto {names[target]}"
        case Branch(condition, then, otherwise, point):
            return f"if {_expression(condition)} then {names[then]} else {names[otherwise]}{_point(point)}"
        case Return(value):
            return f"return {_expression(value)}"
        case Throw(value):
            return f"throw {_expression(value)}"
    return "unreachable"


def _point(point: Span | None) -> str:
    return f"  @{point.line}" if point else ""


def _site(site: Site) -> str:
    what = site.bound.kind if site.bound else site.reason.name.lower()
    return f"{site.status.name.lower()} {what} at {'library' if site.is_in_library else site.span.line}"


def _instruction(instruction: core.Instruction) -> str:
    text = _expression
    match instruction:
        case core.Assign(target, value, point):
            return f"{text(target)}: {target.sort} = {text(value)}{_point(point)}"
        case core.Check(condition, site):
            return f"check {text(condition)} else {_site(site)}"
        case core.Call(target, callee, arguments, blame):
            return f"{text(target)} = call {callee} ({_list(*arguments)})" + (f" else {_site(blame)}" if blame else "")
        case core.Store(place, value):
            return f"{text(place)} := {text(value)}"
        case core.New(target, sort):
            return f"{text(target)} = new {sort}"
        case core.NewArray(target, sort, length, like, copies):
            origin = f" {'copying' if copies else 'like'} {text(like)}" if like else ""
            return f"{text(target)} = new {sort} of {text(length)}{origin}"
        case core.CopyCells(source, start, destination, at, count):
            return f"{text(destination)}[{text(at)}..] := {text(count)} of {text(source)}[{text(start)}..]"
        case core.Native(target, _, arguments, unsolved):
            return f"{text(target)} = native {unsolved.bound and unsolved.bound.subject} ({_list(*arguments)})"
        case core.Choose(target, choice, arguments):
            return f"{text(target)} = choose {choice.kind.name.lower()} {choice.name} ({_list(*arguments)})"
        case core.Visit(point):
            return f"visit{_point(point)}"
        case core.Observe(span, value):
            return f"observe `{span.quote}` = {text(value)}"
        case core.Finish(value, _, threw):
            return f"{'threw' if threw else 'returned'} {text(value)}"
        case core.Mark(target):
            return f"{text(target)} = mark"
        case core.Rewind(target, mark):
            return f"{text(target)} = rewind to {text(mark)}"
        case core.Resume(rewound):
            return f"resume {text(rewound)}"
        case core.CheckFrame(mark, regions):
            return f"check writes since {text(mark)} in [{'; '.join(map(_region, regions))}]"
        case core.Progress(memory, watched, site):
            return f"{text(memory)} = progress of ({_list(*watched)}) else {_site(site)}"
        case core.Escape(exception):
            return f"escape {text(exception)}"
        case core.Admit():
            return "admit"
    return _specification(instruction)


def _specification(instruction: core.Instruction) -> str:
    text = _expression
    match instruction:
        case Quantify(fold, target, variable, low, high):
            limits = "..".join(text(each) if each else "" for each in (low, high))
            return f"{f'{text(target)} = ' if target else ''}{fold.name.lower()} of {text(variable)} in {limits}:"
        case Invariant(_, hypothesis):
            return f"invariant{f' if {_hypothesis(hypothesis)}' if hypothesis else ''}:"
        case LoopHead(loop):
            return f"loop at {loop.span.line}"
        case Abstraction():
            return "abstraction of:"
        case Summarize(target, callee, arguments):
            return f"{text(target)} = summary of {callee} ({_list(*arguments)})"
        case Havoc(variables, writes, allocates, obeys_frames):
            notes = " and allocate" * allocates + " within frames" * obeys_frames
            return f"havoc ({', '.join([*map(text, variables), *map(_written, writes)])}){notes}"
        case Assume(condition):
            return f"assume {text(condition)}"
        case Suppose():
            return "suppose:"
        case Demand(_, site, role):
            return f"demand for {role.stage.name.lower()} at {site.span.line}:"
        case Framed(_, frames):
            shown = (
                f"[{'; '.join(map(_region, e.regions))}] since {text(e.mark)} if {text(e.applies)}" for e in frames
            )
            return f"within {' and '.join(shown)}:"
        case Apply(target, function, arguments, reads):
            return f"{text(target)} = apply {function} ({_list(*arguments)}) reading [{', '.join(map(_slot, reads))}]"
    raise AssertionError(instruction)


def _hypothesis(hypothesis: Hypothesis) -> str:
    return f"{'measure' if hypothesis.is_measure else 'hypothesis'}@{hypothesis.span.line}"


def _slot(slot: Slot) -> str:
    return slot.field.name if slot.field else "references" if slot.element is NULL else f"{slot.element}s"


def _written(written: Written) -> str:
    holders = "all" if written.holders is None else f"{{{_list(*written.holders)}}}"
    return f"static {_slot(written.slot)}" if written.slot.is_static else f"{_slot(written.slot)} of {holders}"


def _region(region: core.Region) -> str:
    target = _expression(region.target) if region.target else "static"
    if region.is_set:
        return f"members({target})"
    rows = f"[{_list(*region.rows)}]" if region.rows else ""
    fields = ", ".join(sorted(each.name for each in region.fields))
    return target + rows + (f".{{{fields}}}" if fields else f"[{_list(region.low, region.high)}]")


def _list(*expressions: core.Expr) -> str:
    return ", ".join(map(_expression, expressions))


def _expression(expr: core.Expr) -> str:
    match expr:
        case core.Var(index):
            return f"v{index}"
        case core.Const(value):
            return "null" if value is None else str(value)
        case core.Op(name, operands):
            return f"{name}({_list(*operands)})"
        case core.Static(field):
            return f"{field.owner or 'static'}.{field.name}"
        case core.Member(target, field):
            return f"{_expression(target)}.{field.name}"
        case core.Cell(target, index):
            return f"{_expression(target)}[{_expression(index)}]"
        case core.EnumConstant(sort, ordinal):
            return f"{sort}#{_expression(ordinal)}"
        case core.IsInstance(target, sort, exactly):
            return f"({_expression(target)} is {'exactly ' * exactly}{sort})"
        case Enabled(hypothesis):
            return _hypothesis(hypothesis)
        case core.IsFresh(target, mark):
            return f"IsFresh({_list(target, mark)})"
    return f"{type(expr).__name__}({_list(*core.parts(expr))})"
