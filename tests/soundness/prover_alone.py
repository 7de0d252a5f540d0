"""The prover alone, with no search for a counterexample, on methods that are known to fail."""

from collections import Counter

import planted
from fixture_marks import MARKED, Unmarked, marks_of, options_of

from locfaults.budget import Budget
from locfaults.engine.analysis import Analysis
from locfaults.engine.units import UnitCache, Units
from locfaults.options import Options
from locfaults.prove.inference.driver import Attempt

OPTIONS = Options(timeout=600)


def analyze(path, options=OPTIONS, text=None):
    units = Units(Unmarked(), UnitCache())
    unit = units.add(str(path), Unmarked().read(str(path)) if text is None else text)
    analysis = Analysis(units, options, Counter())
    return analysis, analysis.methods(unit)


def claim(analysis, method):
    """`holds`, `holds if it ends`, `not proved`, or `not tried` where the prover gave up before any obligation."""
    proof = analysis.linked(method).domain and Attempt(analysis.linker, method, None, Budget()).prove()
    if not proof:
        return "not tried"
    return "holds" if proof.is_complete else "holds if it ends" if proof.result.is_proved else "not proved"


def is_false(claimed, kinds):
    """Given the kinds of the method's failures."""
    return claimed == "holds" or (claimed == "holds if it ends" and set(kinds) != {"termination"})


def _subject(text):
    analysis, methods = analyze("planted/Subject.java", text=text)
    return analysis, next(each for each in methods if each.name == planted.METHOD)


def on_faulty(program):
    """The claim for the faulty version, and the kind of failure that its input shows in the interpreter."""
    analysis, method = _subject(program.faulty)
    replayed = analysis.replayed(method, program.inputs)
    assert replayed, f"seed {program.seed} plants no fault: {program.kind}"
    return claim(analysis, method), [replayed[1].outcome.key.kind]


def on_right(program):
    return claim(*_subject(program.right))


def failing_fixtures():
    """Each path, with the kinds of failure of its violated methods by line."""
    found = {path: {line: kinds.split() for line, mark, kinds in marks_of(path) if mark == "FAILS"} for path in MARKED}
    return {path: lines for path, lines in found.items() if lines}


def on_fixture(path, lines):
    analysis, methods = analyze(path, options_of(path))
    # The implicit constructor has the line of its class, and may share it with nothing else.
    by_line = {each.span.line: each for each in methods if each.has_body}
    for line, kinds in lines.items():
        yield by_line[line], claim(analysis, by_line[line]), kinds
