"""The core language as text, for snapshot tests and for whoever debugs a rule: `print_task` and `print_function`."""

from __future__ import annotations

from locfaults.ir import core
from locfaults.ir.graph import Block, Branch, Function, Goto, Return, Throw
from locfaults.ir.sites import Site
from locfaults.ir.task import Task
from locfaults.source import Span


def print_task(task: Task) -> str:
    return "\n\n".join(print_function(str(routine), function) for routine, function in task.functions.items()) + "\n"


def print_function(name: str, function: Function) -> str:
    parameters = ", ".join(f"{_expression(each)}: {each.sort}" for each in function.parameters)
    lines = [f"function {name} ({parameters})"]
    for block in function.blocks:
        notes = [" quantifier" * block.is_quantifier, f" catch b{block.handler.index}" if block.handler else ""]
        lines.append(f"  b{block.index}{''.join(notes)}:")
        lines += [f"    {each}" for each in (*map(_instruction, block.instructions), _exit(block))]
    return "\n".join(lines)


def _exit(block: Block) -> str:
    match block.exit:
        case Goto(target):
            return f"goto b{target.index}"
        case Branch(condition, then, otherwise, point):
            return f"if {_expression(condition)} then b{then.index} else b{otherwise.index}{_point(point)}"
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
    raise AssertionError(instruction)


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
        case core.IsFresh(target, mark):
            return f"IsFresh({_list(target, mark)})"
    return f"{type(expr).__name__}({_list(*core.parts(expr))})"
