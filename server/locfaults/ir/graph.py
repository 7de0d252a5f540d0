"""Control-flow graphs. This is the only user of networkx.

Importing networkx takes longer than a small check does, so that waits until one of its algorithms is needed.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING, Any, TypeVar

from locfaults.ir.bounds import Bound
from locfaults.ir.core import Call, Expr, Instruction, Routine, Var
from locfaults.ir.sorts import ClassSort, Field, Sort
from locfaults.source import Span

if TYPE_CHECKING:
    import networkx

Vertex = TypeVar("Vertex", bound=Hashable)


@dataclass(eq=False, slots=True)
class Goto:
    target: Block


@dataclass(eq=False, slots=True)
class Branch:
    condition: Expr
    then: Block
    otherwise: Block
    point: Span | None


@dataclass(eq=False, slots=True)
class Return:
    value: Expr


@dataclass(eq=False, slots=True)
class Throw:
    value: Expr


Exit = Goto | Branch | Return | Throw


@dataclass(eq=False, slots=True)
class Block:
    instructions: list[Instruction] = field(default_factory=list)
    exit: Exit | None = None
    """`None` where the last instruction surely ends the run."""
    handler: Block | None = None
    """Where an exception goes, in the function's `caught` variable. Without one it leaves the function."""
    index: int = -1
    is_quantifier: bool = False
    """Set on the header of a loop that evaluates a quantifier."""
    is_option: bool = False
    """Set on the code of a candidate edit, which runs only if that is chosen."""

    @property
    def successors(self) -> list[Block]:
        blocks = [self.handler] if self.handler else []
        if isinstance(self.exit, Goto):
            blocks.append(self.exit.target)
        elif isinstance(self.exit, Branch):
            blocks += self.exit.then, self.exit.otherwise
        return blocks


Subgraph = list[Block]
"""Blocks inside an instruction, in source order, over the variables of the function around it.

It starts in the first and ends at the end of the last, which has no exit. Any other block without an exit ends the
run. No jump leaves it, nothing in it throws, and `handler` and `index` mean nothing there.
"""


class Nested(Instruction):
    """An instruction that holds code."""

    __slots__ = ()
    body: Subgraph


def instructions_in(blocks: Iterable[Block]) -> Iterator[Instruction]:
    """All the instructions, including those nested in others."""
    for block in blocks:
        for each in block.instructions:
            yield each
            if isinstance(each, Nested):
                yield from instructions_in(each.body)


@dataclass
class Uses:
    """What a function needs of the program that it is linked into, and what it leaves out."""

    fields: dict[Field, None] = field(default_factory=dict)
    statics: dict[Field, None] = field(default_factory=dict)
    """The static fields that are inputs."""
    initializers: dict[Routine, None] = field(default_factory=dict)
    """The functions that give the other static fields their values."""
    created: dict[ClassSort, None] = field(default_factory=dict)
    tested: dict[Hashable, None] = field(default_factory=dict)
    """The front end's types in casts and `instanceof`, and its classes of the exceptions that are told apart."""
    erased: dict[Sort, None] = field(default_factory=dict)
    """The sorts of the values that become an `Object`, come from one or are compared with one."""
    calls: dict[Routine, Span] = field(default_factory=dict)
    """For each virtual call, a place where the user's code makes it."""
    caught: dict[ClassSort, None] = field(default_factory=dict)
    """The exceptions that are caught or allowed."""
    thrown: dict[ClassSort, None] = field(default_factory=dict)
    """The exceptions of its checks. One that is caught is an object like any other."""
    bounds: dict[Bound, None] = field(default_factory=dict)
    """The bounds that apply to every run."""
    unchecked: dict[Span, None] = field(default_factory=dict)
    """The clauses that it passes over."""
    gaps: dict[Span, Exception] = field(default_factory=dict)
    """The front end's refusal of each place that is not understood. There a run is cut, or a clause passed over."""
    assumed_unread: dict[Hashable, None] = field(default_factory=dict)
    """The front end's record of the clauses that were to be assumed, and that a gap made it pass over."""
    diverging: dict[Span, None] = field(default_factory=dict)
    """The methods that are allowed to run for ever."""
    sources: dict[Hashable, None] = field(default_factory=dict)
    """The front end's own record of the methods and the editable expressions that went into it."""
    stores_references: dict[Sort, None] = field(default_factory=dict)
    """The sorts of the cells into which the user's code stores objects."""

    def update(self, other: Uses) -> None:
        for name, members in vars(other).items():
            getattr(self, name).update(members)


class Function:
    """One control-flow graph.

    Blocks stand in the order of the source, so every edge leads forward but for one in each loop, from its last
    block to its header. Both machines rely on that order.
    """

    def __init__(self, span: Span, parameters: list[Var], caught: Var, blocks: list[Block], uses: Uses) -> None:
        self.span = span
        self.parameters = parameters
        self.caught = caught
        self.uses = uses
        edges, reached = [], {blocks[0]}
        for block in blocks:
            for successor in block.successors if block in reached else ():
                edges.append((block, successor))
                reached.add(successor)
        self.blocks = [block for block in blocks if block in reached]
        for index, block in enumerate(self.blocks):
            block.index = index
        self.loops = {target.index: source.index for source, target in edges if target.index <= source.index}
        """The last block of each loop, by its header."""
        self.callees: list[Routine] = [each.callee for each in instructions_in(self.blocks) if isinstance(each, Call)]
        self.compiled: dict[Hashable, Any] = {}
        """What the machines have made of this function, so that they make it once."""

    @cached_property
    def joins(self) -> set[Block]:
        """The blocks with more than one way in."""
        ways_in = Counter(successor for block in self.blocks for successor in set(block.successors))
        return {block for block, ways in ways_in.items() if ways > 1}

    def controlled_by(self, branch: Block) -> set[Block]:
        """The blocks that may run or not by the way that a branch goes: those before its ways meet again."""
        import networkx

        flow, joins = self._flow
        region = networkx.restricted_view(flow, [joins.get(branch)], [])
        return set(networkx.descendants(region, branch))

    @cached_property
    def _flow(self) -> tuple[networkx.DiGraph, dict[Block, Block]]:
        """The graph without the edges that only a failed check takes, and each block's immediate post-dominator."""
        import networkx

        flow, end = networkx.DiGraph(), Block()
        flow.add_node(end)
        for block in self.blocks:
            thrown = [block.handler] if block.handler and isinstance(block.exit, Throw) else []
            following = thrown or block.successors[block.handler is not None :] or [end]
            flow.add_edges_from((block, each) for each in following)
        return flow, networkx.immediate_dominators(flow.reverse(copy=False), end)


def loops_in(blocks: Sequence[Block]) -> dict[Block, list[Block]]:
    """For each header, the blocks from which its loop can go round again, in order. The last has the back edge."""
    order = {block: at for at, block in enumerate(blocks)}
    edges = [(block, each) for block in blocks for each in block.successors if each in order]
    back_edges = [(latch, header) for latch, header in edges if order[header] <= order[latch]]
    loops = {}
    for latch, header in back_edges:
        forward, backward = defaultdict[Block, list[Block]](list), defaultdict[Block, list[Block]](list)
        for source, target in (edge for edge in edges if edge[1] is not header):
            forward[source].append(target)
            backward[target].append(source)
        cycle = reached(header, forward.__getitem__).keys() & reached(latch, backward.__getitem__).keys()
        if header in cycle:
            loops[header] = sorted(cycle, key=order.__getitem__)
    return loops


def reached(start: Vertex, successors: Callable[[Vertex], Iterable[Vertex]]) -> dict[Vertex, None]:
    """The start and all that it leads to. Every check asks this, and importing networkx takes longer than most do."""
    found, pending = {start: None}, [start]
    while pending:
        new = [each for each in successors(pending.pop()) if each not in found]
        found.update(dict.fromkeys(new))
        pending += new
    return found


def cycles(edges: Iterable[tuple[Vertex, Vertex]]) -> list[list[Vertex]]:
    """The strongly connected components that hold a cycle. They and their vertices are in the order of the edges."""
    edges = list(edges)
    if not edges or _is_acyclic(edges):
        return []
    import networkx

    graph = networkx.DiGraph()
    graph.add_edges_from(edges)
    order = {vertex: at for at, vertex in enumerate(graph)}
    parts = (sorted(each, key=order.__getitem__) for each in networkx.strongly_connected_components(graph))
    return sorted((each for each in parts if graph.has_edge(each[0], each[0]) or each[1:]), key=lambda p: order[p[0]])


def on_cycles(edges: Iterable[tuple[Vertex, Vertex]]) -> set[Vertex]:
    """The vertices that can reach themselves, such as the recursive functions of a call graph."""
    return {vertex for part in cycles(edges) for vertex in part}


def _is_acyclic(edges: Iterable[tuple[Vertex, Vertex]]) -> bool:
    sorter = TopologicalSorter[Vertex]()
    for source, target in edges:
        sorter.add(target, source)
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True


def preload() -> None:
    """For a process that would rather import networkx before its first check."""
    import networkx  # noqa: F401
