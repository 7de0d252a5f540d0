"""An assumed clause that is not understood may rule out a failing input, and so excuses what depends on what it reads.

`cut_excused` turns those failures into cuts. The others are reported.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from locfaults.ir.bounds import Bound, BoundKind
from locfaults.ir.core import Instruction, Routine
from locfaults.ir.dependence import Dependence
from locfaults.ir.graph import Block, Function, Uses
from locfaults.ir.rewrite import cut_failures
from locfaults.ir.sites import Site
from locfaults.ir.sorts import Field
from locfaults.java.lower import routines
from locfaults.java.semantic import contracts, members, typed
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol


@dataclass
class _Reads:
    inputs: set[Field | int] = field(default_factory=set)
    """Fields, and parameters by their position."""
    is_everything: bool = False


def cut_excused(method: MethodSymbol, functions: Mapping[Routine, Function], uses: Uses) -> Mapping[Routine, Function]:
    lost = [each for each in uses.assumed_unread if isinstance(each, typed.Node)]
    if not lost:
        return functions
    reads, entry = _closure(method, lost, uses), functions[routines.Entry(method)]
    offset = not (method.is_static or method.is_constructor)
    sources = [entry.parameters[offset + each] if isinstance(each, int) else each for each in reads.inputs]
    assuming = routines.Setup(method), routines.OwnPrecondition(method)
    dependence = None if reads.is_everything else Dependence(functions, sources, assuming)
    bound = Bound(BoundKind.UNCHECKED_CLAUSES, len(uses.unchecked))

    def bound_for(block: Block, instruction: Instruction, site: Site) -> Bound | None:
        return bound if dependence is None or dependence.affects(block, instruction) else None

    # The machines find an endless recursion by themselves, at no site that could be cut.
    uses.diverging.update(dict.fromkeys(each.span for each in functions.values()))
    return {routine: cut_failures(function, bound_for) for routine, function in functions.items()}


def _closure(method: MethodSymbol, lost: list[typed.Node], uses: Uses) -> _Reads:
    """With `n == list.size()` assumed too, what speaks of the list speaks of `n`."""
    found = _Reads()
    for each in lost:
        _add(found, each, method, uses)
    classes = [contracts.class_specification(each) for each in uses.sources if isinstance(each, ClassSymbol)]
    clauses = [clause for case in contracts.cases(method) for clause in case.requires]
    clauses += [clause for each in classes for clause in (*each.invariants, *each.static_invariants)]
    others = []
    for part in (each for clause in clauses for each in typed.conjuncts(clause.root.value)):
        others.append(_Reads())
        _add(others[-1], part, method, uses)
    while linked := [each for each in others if each.inputs & found.inputs and not each.inputs <= found.inputs]:
        found.inputs.update(*(each.inputs for each in linked))
    return found


def _add(reads: _Reads, clause: typed.Node, method: MethodSymbol, uses: Uses) -> None:
    positions = {each: at for other in members.overridden(method) for at, each in enumerate(other.parameters)}
    nodes = list(typed.walk(clause))
    before_dots = [each.target for each in nodes if isinstance(each, typed.FieldRef)]
    own = {each for node in nodes if isinstance(node, typed.Quantifier) for each in node.variables}
    own |= {each for node in nodes if isinstance(node, typed.Lambda) for each in node.parameters}
    own |= {each.local for each in nodes if isinstance(each, typed.Declare | typed.Pattern) and each.local}
    for node in nodes:
        match node:
            case typed.FieldRef():
                reads.inputs.add(node.field)
                if node.field.is_model:  # It may stand for any state, but for no parameter.
                    reads.inputs.update(uses.fields, uses.statics)
            case typed.LocalRef(local=local) if local in positions:
                reads.inputs.add(positions[local])
            case typed.LocalRef(local=local):
                reads.is_everything |= local not in own
            case typed.This() if node not in before_dots:
                reads.inputs.update(node.owner.layout, method.owner.layout)
            case typed.Call() if not node.method.owner.is_library:
                reads.inputs.update(uses.statics)
            case typed.Invalid(parts=[]):
                reads.is_everything = True
