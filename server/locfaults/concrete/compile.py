"""`compile_function` turns a control-flow graph into Python, once, so that a method can be run thousands of times.

No text of the user's reaches the generated code: it holds only numbers and numbered names. The names in capitals
and the helpers are those of `concrete.machine`.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from types import CodeType
from typing import NamedTuple

from locfaults.concrete.counting import surely_advances
from locfaults.concrete.heap import members, rows
from locfaults.concrete.loops import loop_at
from locfaults.ir import core
from locfaults.ir.graph import Block, Branch, Function, Goto, Return, Throw
from locfaults.ir.operators import OPERATORS
from locfaults.ir.quantifier_loops import tries_of_quantifier
from locfaults.ir.sites import Site

# Python refuses 100 levels of indentation and 20 nested loops.
_MAX_INDENT = 40
_MAX_LOOPS = 12
_FIRST_SKIP = 12
"""The iterations that a loop makes before it first asks to skip some."""
_COMPARISONS = {"eq": "==", "lt": "<", "le": "<="}


class Mode(Enum):
    PLAIN = auto()
    TRACED = auto()
    """It records what runs, and can force branches."""
    COVERED = auto()
    """It reports each comparison: see `concrete.coverage`."""


class Compiled(NamedTuple):
    code: CodeType
    """The body of the function."""
    constants: dict[str, object]
    """The globals that it needs. A `Routine` among them stands for the function that it names."""


def compile_function(function: Function, mode: Mode, *, skips: bool = False) -> Compiled:
    """With `skips`, every loop may skip iterations. A quantifier without limits always may."""
    key = Compiled, mode, skips and bool(function.loops)
    if key not in function.compiled:
        function.compiled[key] = _Writer(function, mode, skips).compile()
    compiled: Compiled = function.compiled[key]
    return compiled


@lru_cache(maxsize=256)
def _python_code(text: str) -> CodeType:
    """Python's compiler is the dearest step, and most functions come back unchanged with each save and each edit."""
    return next(each for each in compile(text, "<java>", "exec").co_consts if isinstance(each, CodeType))


def _renamed(code: CodeType, names: dict[str, str]) -> CodeType:
    inner = tuple(_renamed(each, names) if isinstance(each, CodeType) else each for each in code.co_consts)
    return code.replace(co_names=tuple(map(names.get, code.co_names, code.co_names)), co_consts=inner)


class _Writer:
    def __init__(self, function: Function, mode: Mode, skips: bool) -> None:
        self.function = function
        self.skipping = [each for each in function.loops if skips or tries_of_quantifier(function, each)]
        self.traced, self.covered = mode is Mode.TRACED, mode is Mode.COVERED
        self.lines: list[str] = []
        self.constants: dict[int, tuple[str, object]] = {}
        self.inlined: set[Block] = set()

    def compile(self) -> Compiled:
        function = self.function
        parameters = ", ".join(map(self.expression, function.parameters))
        self.lines += (
            f"def run({parameters}):",
            " global FUEL, CALLER",
            f" FUEL -= {self.weight(0, len(function.blocks)) // 4}",
        )
        if function.callees:
            self.lines.append(" if FUEL < 0: starve()")
        self.lines += [f" n{each} = {_FIRST_SKIP}" for each in self.skipping]
        entry = function.blocks[0]
        if entry.handler or 0 in function.loops:
            self.lines.append(" at = 0")
        else:
            self.inlined.add(entry)
            self.block(entry, " ")
        self.sequence(0, len(function.blocks) - 1, " ", loops=0)
        # Constants are numbered in the text, so that equal text is compiled once, and get their own names after.
        unique = {f"k{number}": f"k{key}" for number, key in enumerate(self.constants)}
        code = _renamed(_python_code("\n".join(self.lines)), unique)
        return Compiled(code, {f"k{key}": value for key, (_, value) in self.constants.items()})

    def weight(self, first: int, end: int) -> int:
        """Roughly the instructions that one pass over these blocks runs. Few of a large graph's do."""
        blocks = self.function.blocks[first:end]
        usual = blocks if blocks[0].is_option else [each for each in blocks if not each.is_option]
        return 4 + min(300, sum(len(block.instructions) + 1 for block in usual))

    def constant(self, value: object) -> str:
        if id(value) not in self.constants:
            self.constants[id(value)] = f"k{len(self.constants)}", value
        return self.constants[id(value)][0]

    def sequence(self, first: int, last: int, indent: str, loops: int) -> None:
        """Blocks in order, each under a test of `at`, the block to run next. Only a back edge needs a `while`."""
        index = first
        while index <= last:
            end = self.function.loops.get(index)
            # Inside a `while`, the first block is the header of that very loop. Past the limit, an outer one serves.
            if end is not None and loops < _MAX_LOOPS and (index != first or not loops):
                self.lines.append(f"{indent}while {index} <= at <= {end}:")
                self.sequence(index, end, indent + " ", loops + 1)
                index = end
            elif self.function.blocks[index] not in self.inlined:
                self.guarded(self.function.blocks[index], indent)
            index += 1

    def guarded(self, block: Block, indent: str) -> None:
        self.lines.append(f"{indent}if at == {block.index}:")
        if block.handler is None:
            self.block(block, indent + " ")
            return
        self.lines.append(f"{indent} try:")
        self.block(block, indent + "  ")
        caught = self.expression(self.function.caught)
        self.lines.append(f"{indent} except Thrown as e: {caught} = e.value; at = {block.handler.index}")

    def block(self, block: Block, indent: str) -> None:
        following: Block | None = block
        while following:
            block, following = following, None
            self.lines += [indent + line for line in self.instructions(block)]
            match block.exit:
                case Goto(target):
                    following = self.jump(block, target, indent)
                case Branch(condition, then, otherwise, point):
                    test = self.expression(condition)
                    if self.traced and point:
                        test = f"decide({self.constant(point)}, {test})"
                    elif self.covered and not (type(condition) is core.Op and condition.name in _COMPARISONS):
                        test = f"compare({self.constant(block.exit)}, {test}, 0)"
                    self.branch(block, test, then, otherwise, indent)
                case Return(value):
                    self.lines.append(f"{indent}return {self.expression(value)}")
                case Throw(value):
                    self.lines.append(f"{indent}raise Thrown({self.expression(value)})")
                case None:
                    self.lines.append(f"{indent}raise AssertionError")

    def branch(self, source: Block, test: str, then: Block, otherwise: Block, indent: str) -> None:
        """A jump that ends both arms is written once, since compiling is most of what a short run costs."""
        arms = []
        for target in (then, otherwise):
            start = len(self.lines)
            if self.jump(source, target, indent + " "):
                self.block(target, indent + " ")
            arms.append(self.lines[start:])
            del self.lines[start:]
        shared = []
        if arms[0][-1] == arms[1][-1] and arms[0][-1].startswith(f"{indent} at = "):
            shared = [arms[0].pop()[1:]]
            arms[1].pop()
        self.lines += f"{indent}if {test}:", *(arms[0] or [f"{indent} pass"])
        self.lines += [f"{indent}else:", *arms[1], *shared] if arms[1] else shared

    def jump(self, source: Block, target: Block, indent: str) -> Block | None:
        """Write the jump, or return the target if it can be written right here instead."""
        if target.index <= source.index:
            self.lines.append(f"{indent}FUEL -= {self.weight(target.index, source.index + 1)}")
            self.lines.append(f"{indent}if FUEL < 0: starve()")
            if target.index in self.skipping:
                loop, wait = loop_at(self.function, target.index), f"n{target.index}"
                skip = f"{wait}, {self.listed(loop.carried)} = skip({self.constant(loop)}, locals())"
                self.lines.append(f"{indent}if ({wait} := {wait} - 1) < 0: {skip}")
        elif len(indent) < _MAX_INDENT and target.handler is source.handler and target not in self.function.joins:
            self.inlined.add(target)
            return target
        self.lines.append(f"{indent}at = {target.index}")
        return None

    def instructions(self, block: Block) -> Iterator[str]:
        made: set[core.Expr] = set()
        for each in block.instructions:
            if type(each) is core.Store and each.site is None and getattr(each.place, "target", None) in made:
                # No earlier state has the object, so the write that fills a box or a literal needs no log.
                yield "{}[{}] = {}".format(*self.address(each.place), self.expression(each.value))
            elif type(each) is not core.Progress or not surely_advances(each, block, self.function):
                yield from self.instruction(each)
            if type(each) is core.New or type(each) is core.NewArray:
                made.add(each.target)
            elif type(each) is not core.Store:
                made.clear()

    def instruction(self, instruction: core.Instruction) -> list[str]:
        text, name = self.expression, self.constant
        if type(instruction) is core.Assign:
            variable = text(instruction.target)
            line = f"{variable} = {text(instruction.value)}"
            return [line, f"record(({name(instruction)}, {variable}))"] if self.traced and instruction.point else [line]
        match instruction:
            case core.Check(condition, site, values):
                # The checks that Java makes by itself, as of each index, would drown the program's comparisons.
                was_covered, self.covered = self.covered, self.covered and not values
                line = f"if not {text(condition)}: fail({self.site(site)}, {self.listed(values)})"
                self.covered = was_covered
                return [line]
            case core.Visit():
                return [f"record(({name(instruction)}, None))"] if self.traced else []
            case core.Observe(_, value):
                return [f"record(({name(instruction)}, {text(value)}))"] if self.traced else []
            case core.Call():
                return self.call(instruction)
            case core.Store(place, value, site):
                holder, key = self.address(place)
                return [f"h = {holder}; k = {key}; log((h, k, h[k], {self.site(site)})); h[k] = {text(value)}"]
            case core.New(target, made):
                return [f"{text(target)} = new({name(made)})"]
            case core.NewArray(target, made, length, like, copies):
                sort, cells = (f"{text(like)}.sort", text(like) if copies else None) if like else (name(made), None)
                return [f"{text(target)} = new_array({sort}, {text(length)}, {cells})"]
            case core.CopyCells(source, start, destination, at, count, site, is_new):
                operands = ", ".join(map(text, (source, start, destination, at, count)))
                return [f"copy_cells({operands}, {self.site(site)}, {is_new})"]
            case core.Native(target, _, arguments, _, unknown):
                return [f"{text(target)} = native({name(instruction)}, {self.listed(arguments)}, {self.site(unknown)})"]
            case core.Choose(target, choice, arguments, within):
                limits = self.listed(within) if within else None
                return [f"{text(target)} = choose({name(choice)}, {self.listed(arguments)}, {limits})"]
            case core.Mark(target):
                return [f"{text(target)} = LOG.mark()"]
            case core.Rewind(target, mark):
                return [f"{text(target)} = LOG.rewind({text(mark)}); FUEL -= 4 * len({text(target)})"]
            case core.Resume(rewound):
                return [f"LOG.resume({text(rewound)})"]
            case core.CheckFrame(mark, regions, blame, by_value):
                listed = "".join(f"{self.region(each)}," for each in regions)
                return [f"check_frame({text(mark)}, ({listed}), {self.site(blame)}, {by_value})"]
            case core.Progress(memory, watched, site):
                return [f"{text(memory)} = progress({text(memory)}, {self.listed(watched)}, {self.site(site)})"]
            case core.Escape(exception):
                return [f"escape({text(exception)})"]
            case core.Admit():
                return ["admit()"]
            case core.Finish(value, result, threw):
                return [f"finish({text(value)}, {name(result)}, {threw})"]
        raise AssertionError(instruction)

    def call(self, call: core.Call) -> list[str]:
        callee, arguments = self.constant(call.callee), self.listed(call.arguments)
        value = f"consult({self.site(call.blame)}, {callee}, {arguments})" if call.blame else callee + arguments
        line = f"{self.expression(call.target)} = {value}"
        if call.caller is None:
            return [line]
        # The library may call the user's code back, and must find its own caller again afterwards.
        return [f"c = CALLER; CALLER = {self.site(call.caller)}", f"try: {line}", "finally: CALLER = c"]

    def site(self, site: Site | None) -> str:
        if site is None:
            return "None"
        return f"SEEN[CALLER][{self.constant(site)}]" if site.is_in_library else self.constant(site)

    def region(self, region: core.Region) -> str:
        text = self.expression
        target = text(region.target) if region.target else "None"
        if region.is_set:
            return f"*{self.constant(members)}({target})"
        places = f"{self.constant(region.fields)}, {text(region.low)}, {text(region.high)}"
        if region.rows is None:
            return f"({target}, {places})"
        return f"*{self.constant(rows)}({target}, {self.listed(region.rows)}, {places})"

    def listed(self, values: tuple[core.Expr, ...]) -> str:
        return "(" + "".join([f"{self.expression(value)}," for value in values]) + ")"

    def address(self, place: core.Static | core.Member | core.Cell) -> tuple[str, str]:
        if isinstance(place, core.Static):
            return "STATICS", self.constant(place.field)
        index = place.index
        return self.expression(place.target), str(index) if isinstance(index, int) else self.expression(index)

    def expression(self, expr: core.Expr) -> str:
        text = self.expression
        # Nearly all are of these three kinds, and a `match` takes several times as long to tell.
        if type(expr) is core.Var:
            return f"v{expr.index}"
        if type(expr) is core.Const:
            return str(expr.value)
        if type(expr) is core.Op:
            return self.operation(expr)
        match expr:
            case core.Static() | core.Member() | core.Cell():
                return "{}[{}]".format(*self.address(expr))
            case core.Length():
                return f"len({text(expr.target)})"
            case core.EnumConstant():
                return f"constant({self.constant(expr.sort)}, {text(expr.ordinal)})"
            case core.Same():
                return f"({text(expr.left)} is {text(expr.right)})"
            case core.SameClass():
                return f"({text(expr.left)}.sort is {text(expr.right)}.sort)"
            case core.IsInstance(target=core.Var() as target, exactly=True):
                return f"({text(target)} is not None and {text(target)}.sort is {self.constant(expr.sort)})"
            case core.IsInstance():
                return f"is_instance({text(expr.target)}, {self.constant(expr.sort)}, {expr.exactly})"
            case core.Accepts():
                return f"accepts({text(expr.target)}, {text(expr.value)})"
            case core.IsFresh():
                return f"is_fresh({text(expr.target)}, {text(expr.mark)})"
        raise AssertionError(expr)

    def operation(self, expr: core.Op) -> str:
        """The usual operands of the dearest operators get a shorter way. `w` is read before it is assigned again."""
        name, operands = expr.name, [self.expression(each) for each in expr.operands]
        if name == "wrap":
            return "(w if {1} <= (w := {0}) <= {2} else wrap(w, {1}, {2}))".format(*operands)
        if name in ("div", "rem") and type(divisor := expr.operands[1]) is core.Const and (divisor.value or 0) > 0:
            return "(w {2} {1} if (w := {0}) >= 0 else -(-w {2} {1}))".format(*operands, "//" if name == "div" else "%")
        if self.covered and name in _COMPARISONS:
            return f"(compare({self.constant(expr)}, {operands[0]}, {operands[1]}) {_COMPARISONS[name]} 0)"
        return OPERATORS[name].python.format(*operands)
