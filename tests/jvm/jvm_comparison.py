"""Runs programs on the JVM, in the interpreter and as circuits. The entry point is `disagreements`.

An *answer* is the number that `run` returns, or the simple name of the exception that it throws.
"""

import subprocess
import tempfile
from pathlib import Path

from locfaults.budget import Budget
from locfaults.ir import core
from locfaults.ir.shape import Shape
from locfaults.java.errors import Refusal
from locfaults.java.linker import Linker
from locfaults.java.program import Program
from locfaults.java.syntax import parse
from locfaults.run.inputs import build_state
from locfaults.run.machine import Machine as Interpreter
from locfaults.sat.solver import Solver
from locfaults.sat.term import Term
from locfaults.sat.terms import Terms
from locfaults.search.search import REPLAY_FUEL
from locfaults.source import Source
from locfaults.symbolic.inputs import InputBounds, UnknownInputs
from locfaults.symbolic.machine import Machine

_UNWIND = 128
_QUICK_START = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]


def disagreements(programs, counts):
    """Each program that a machine of ours gets wrong, with a line on how. `counts` gathers figures."""
    for program, expected in zip(programs, jvm_answers(programs), strict=True):
        counts["results"] += sum(isinstance(each, int) for each in expected)
        counts["exceptions"] += sum(isinstance(each, str) for each in expected)
        if complaint := judge(program, expected, Budget(counts=counts)):
            yield program, complaint


def jvm_answers(programs):
    """For each program, its answer on each input."""
    with tempfile.TemporaryDirectory() as folder:
        for program in programs:
            Path(folder, f"{program.name}.java").write_text(program.text, encoding="utf-8")
        files = [Path(__file__).with_name("Judge.java"), *(f"{program.name}.java" for program in programs)]
        options = ["-nowarn", "-proc:none", "-encoding", "utf-8", "-XDstringConcat=inline", "-d", "."]
        _run(["javac", *(f"-J{each}" for each in _QUICK_START), *options, *files], folder)
        calls = [" ".join(map(str, [program.name, *values])) for program in programs for values in program.inputs]
        lines = iter(_run(["java", *_QUICK_START, "-cp", ".", "Judge"], folder, "\n".join(calls)).split())
    answers = (line if line.isidentifier() else int(line) for line in lines)
    return [[next(answers) for _ in program.inputs] for program in programs]


def _run(command, folder, text=""):
    done = subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def judge(program, expected, budget):
    """What is wrong, if our machines do not give the expected answers."""
    try:
        task = _link(program)
    except Refusal as refusal:
        return f"line {refusal.span.line} is refused: {refusal.message}"
    shape, interpreter = Shape(task, {}), Interpreter(task, budget, traced=True)
    with Solver(budget) as solver:
        circuits = _Circuits(shape, solver)
        for values, answer in zip(program.inputs, expected, strict=True):
            inputs = {each.name: value for each, value in zip(program.parameters, values, strict=True)}
            if (found := _interpreted(interpreter, shape, inputs)) != answer:
                return f"on {inputs} the JVM gives {answer} and the interpreter {found}"
            if not circuits.force(inputs, answer):
                return f"on {inputs} the JVM gives {answer} and the circuits do not"
    return None


class _NoOtherFiles:
    def unit(self, path):
        return None

    def declaring(self, folder, name):
        return []


def _link(generated):
    program = Program(_NoOtherFiles())
    unit = parse(Source(f"{generated.name}.java", generated.text))
    [method] = program.classes(unit)[generated.name].methods["run"]
    return Linker(program, "wrap").link(method)


def _simple_name(exception):
    return exception.name.rpartition(".")[2]


def _interpreted(interpreter, shape, inputs):
    outcome = interpreter.run(build_state(shape, inputs), fuel=REPLAY_FUEL)
    if outcome.status != "pass":
        site = outcome.site
        return _simple_name(site.exception) if site and site.exception else f"{outcome.status} at {site}"
    [value] = [value for event, value in outcome.trace.events if isinstance(event, core.Observe)]
    return value if isinstance(value, int) else _simple_name(value.type)


class _Circuits(Machine):
    """All the runs of a program, on unknown inputs of their full width."""

    def __init__(self, shape, solver):
        terms = Terms(solver.budget)
        self._unknown = UnknownInputs(shape, terms, InputBounds(bits=None, cells=1, depth=1))
        super().__init__(shape.task, terms, self._unknown, _UNWIND)
        self._solver = solver
        self._endings = []
        self._steps[core.Observe] = self._observe
        self.run()

    def _observe(self, instruction, state, _):
        reached = self.terms.and_(self.alive, self.here(state))
        self._endings.append((reached, self.memory.evaluate(instruction.value, state)))

    def force(self, inputs, answer):
        """Whether, with the unknowns held to these inputs, the solver finds this answer and can find no other."""
        terms = self.terms
        held = [terms.eq(self._unknown.unknowns[name], terms.const(value)) for name, value in inputs.items()]
        gives = terms.any_of(list(self._ways_to(answer)))
        return self._solver.solve([*held, gives]) and not self._solver.solve([*held, terms.not_(gives)])

    def _ways_to(self, answer):
        terms = self.terms
        for reached, value in self._endings:
            if isinstance(value, Term):
                if isinstance(answer, int):
                    yield terms.and_(reached, terms.eq(value, terms.const(answer)))
            else:
                thrown = [guard for each, guard in value.items() if each and _simple_name(each.type) == answer]
                yield terms.and_(reached, terms.any_of(thrown))
        yield from (stop for site, stop in self.stops if site.exception and _simple_name(site.exception) == answer)
