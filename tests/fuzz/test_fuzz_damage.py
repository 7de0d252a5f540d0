"""A slice of `bench/fuzz.py`: damaged fixtures bring no exception, no `internal` problem and no hang."""

import fuzz_support
import pytest
from fuzz_support import PATH, Fuzzer, OneFile

from locfaults.engine.engine import Engine
from locfaults.options import Options


def test_damaged_fixtures_get_an_answer():
    fuzzer = Fuzzer()
    assert {fuzzer.version(number): fault for number in range(600) if (fault := fuzzer.fault(number))} == {}
    assert fuzzer.outcomes.keys() >= {"java-syntax", "jml-syntax", "java-error", "jml-error", "unsupported"}


def test_the_fuzzer_notices_an_exception_and_a_hang(monkeypatch):
    def spin(*_):
        while True:
            pass

    fuzzer = Fuzzer()
    monkeypatch.setattr(fuzz_support, "HANG_SECONDS", 0.05)
    monkeypatch.setattr(Engine, "check", spin)
    assert "Hang" in fuzzer.fault(1)
    monkeypatch.setattr(Engine, "check", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in fuzzer.fault(1)


@pytest.mark.parametrize(
    "members",
    [
        "//@ ensures \\result == -x;\nstatic int readsItself(short x) { int y = y - x; return y; }",
        "int n;\n//@ ensures n == 1;\nstatic Fuzzed() { n = 1; }",
        "int one() { return 1; }\nstatic class Sub extends Fuzzed { static int one() { return 1; } }\n"
        "//@ ensures \\result == 1;\nstatic int callsHidden(Fuzzed each) { return each.one(); }",
    ],
)
def test_what_the_fuzzer_once_broke_gets_a_verdict(members):
    result = Engine(OneFile(f"class Fuzzed {{\n{members}\n}}")).check(PATH, Options(timeout=120))
    assert (result.problems, [each.verdict for each in result.methods]) == ((), ["holds"])


def test_a_class_that_implements_a_class_inherits_nothing_from_it():
    text = """class Base { int count;
        //@ ensures count == 0;
        void reset() { count = 0; } }
    class Fuzzed implements Base { int other; void reset() {} }"""
    result = Engine(OneFile(text)).check(PATH, Options(timeout=120))
    assert [(each.name, each.verdict) for each in result.methods] == [("Base.reset()", "holds")]
