"""Why a clause is false: the conjunct that failed, the values of its parts, and the witness of a `\\forall`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from locfaults.ir.core import Observe
from locfaults.ir.shape import Shape
from locfaults.ir.types import Type
from locfaults.java import tree
from locfaults.java.lower.edits import Hole, Watch
from locfaults.java.walk import bare, children, conjuncts
from locfaults.localize.diagnosis import Diagnosis
from locfaults.report.values import text_of
from locfaults.report.wording import listing
from locfaults.run.inputs import build_state
from locfaults.run.machine import FUEL, Machine
from locfaults.search.search import Run
from locfaults.source import Span

_MAX_PARTS = 6
Seen = dict[Span, tuple[Any, Type]]


def explain(diagnosis: Diagnosis, run: Run) -> list[str]:
    site, clauses = run.outcome.site, []
    assert site
    if site.kind == "precondition":
        called = [holes[0] for holes in diagnosis.holes.values() if holes[0].role == "clause" and holes[0].method]
        clauses = [each for each in called if each.method and each.method.name == site.name and _is_requires(each)]
    elif site.kind != "undefined-contract" and not run.outcome.values:
        broken = run.outcome.cause[0].span if run.outcome.cause else site.span
        clauses = [each for each in diagnosis.holes.get(broken, ()) if each.role == "clause"]
    if not clauses:
        return []
    subject = diagnosis.subject
    subject.budget.spend(2_000)
    task = diagnosis.around.linker.edited({each.root: Watch() for each in clauses}).link(subject.method)
    shape = Shape(task, subject.findings.shape.pins, subject.findings.shape.ranges)
    machine = Machine(task, subject.budget, traced=True)
    outcome = machine.run(build_state(shape, run.values), fuel=8 * run.outcome.fuel + FUEL)
    if outcome.key != run.outcome.key or outcome.trace is None:
        return []
    events = outcome.trace.consulted if site.kind == "precondition" or run.outcome.cause else outcome.trace.events
    seen = {what.span: (value, what.type) for what, value in events if isinstance(what, Observe)}
    false = [each for each in clauses if not seen.get(each.span, (True,))[0]]
    return [sentence for each in false[:2] for sentence in _sentences(each, seen, is_named=site.span == each.point)]


def _is_requires(hole: Hole) -> bool:
    cases = hole.method.declaration.cases if hole.method else []
    return any(each.keyword == "requires" and hole.root in each.expressions for case in cases for each in case.clauses)


def _sentences(clause: Hole, seen: Seen, *, is_named: bool) -> Iterator[str]:
    def at(node: tree.Node) -> Span:
        return clause.owner.at(node)

    def shown(node: tree.Node, name: str = "") -> str:
        return f"`{name or at(node).quote}` is {text_of(*seen[at(node)])}"

    node, witnesses = bare(clause.root), []
    while True:
        if isinstance(node, tree.Quantifier) and node.operator == "\\forall":
            witnesses += [shown(each, each.name) for each in node.variables if at(each) in seen]
            node = bare(node.body)
        elif isinstance(node, tree.Binary) and node.operator == "==>":
            node = bare(node.right)
        elif false := [each for each in conjuncts(node) if each is not node and not seen.get(at(each), (True,))[0]]:
            node = false[0]
        else:
            break
    if witnesses:
        yield f"The `\\forall` fails where {listing(witnesses)}."
    parts = list(dict.fromkeys(shown(each) for each in _parts(node) if at(each) in seen))[:_MAX_PARTS]
    if node is bare(clause.root) and is_named:
        yield from [f"Here {listing(parts)}."] if parts else ()
    else:
        yield f"`{at(node).quote}` is false" + (f": {listing(parts)}." if parts else ".")


def _parts(node: tree.Expr, *, is_whole: bool = True) -> Iterator[tree.Expr]:
    """The sides of a comparison, then the variables and calls in them."""
    if isinstance(node, tree.Binary) and is_whole:
        sides = [bare(node.left), bare(node.right)]
        yield from (each for each in sides if any(_parts(each, is_whole=False)))
        yield from (part for each in sides for part in _parts(each, is_whole=False))
    elif isinstance(node, tree.Name | tree.Select | tree.Index | tree.Call | tree.Quantifier):
        if not is_whole:
            yield node
        if isinstance(node, tree.Index) and not isinstance(node.index, tree.Literal):
            yield node.index
        elif isinstance(node, tree.Call) and is_whole:
            yield from (each for each in node.arguments if not isinstance(each, tree.Literal))
    else:
        for child in children(node):
            if isinstance(child, tree.Expr):
                yield from _parts(child, is_whole=False)
