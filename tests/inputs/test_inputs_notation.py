"""Whatever is printed as an input can be typed back."""

import json
import re

import pytest
from schemas import DOMAINS, samples
from test_inputs_library import linked, taking

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.notation import BadNotation, read_notation
from locfaults.inputs.printing import inputs_json, inputs_text
from locfaults.inputs.reading import BadInput, accepts, read_pins


def assert_read_back(domain, given):
    text = inputs_text(domain, given)
    if "..." in re.sub(r'"(\\.|[^"\\])*"', "", text):
        with pytest.raises(BadNotation, match="left out"):
            read_notation(text)
    else:
        assert accepts(domain, read_notation(text)), text
        assert inputs_text(domain, read_pins(domain, read_notation(text))) == text
    as_json = ", ".join(f"{name} = {json.dumps(value)}" for name, value in inputs_json(domain, given).items())
    assert inputs_json(domain, read_pins(domain, read_notation(as_json))) == inputs_json(domain, given)


@pytest.mark.parametrize("name", DOMAINS)
def test_objects_arrays_and_aliases(name):
    for sample in samples(DOMAINS[name], 80):
        assert_read_back(DOMAINS[name], sample)


@pytest.mark.parametrize(
    ("type", "use"),
    [
        *((each, "a.isEmpty()") for each in ("Deque<List<Color>>", "Map<String, Double>", "Map<Point, Character>")),
        ("Optional<String>", "a.isPresent()"),
        ("float", "a > 0"),
        ("java.time.LocalDate", "a.getYear() > 0"),
        ("java.time.LocalTime", "a.getHour() > 0"),
        ("java.math.BigDecimal", "a.signum() > 0"),
    ],
)
def test_values_of_the_library(type, use):
    domain = taking(type, use)
    machine = Machine(domain.task, Budget())
    valid = [each for each in samples(domain, 40) if machine.run(build_state(domain, each)).admitted]
    assert valid
    for sample in valid:
        assert_read_back(domain, sample)


def test_a_record_that_is_printed_as_a_call_of_its_constructor():
    domain = linked("record R(int a, int b) { R { a = a + b; } } static int f(R r) { return r.a(); }")
    assert inputs_text(domain, read_pins(domain, read_notation("r = new A.R(1, 2)"))) == "r = new A.R(1, 2)"
    with pytest.raises(BadInput, match=r"as in `A.R\{a = \.\.\., b = \.\.\.\}`"):
        read_pins(domain, read_notation("r = new A.R(1)"))


def test_what_the_environment_gives():
    domain = linked("static int f(Random r, Scanner in) { return r.nextInt(6) - r.nextInt(6) + in.next().length(); }")
    for sample in samples(domain, 15):
        Machine(domain.task, Budget()).run(state := build_state(domain, sample))
        assert_read_back(domain, state.input)


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("", {}),
        (" a=[7 (3 times), 1],n = 5L ", {"a": [7, 7, 7, 1], "n": 5}),
        (r"""c = '\'', d = '"', e = '\u00e9'""", {"c": "'", "d": '"', "e": "é"}),
        ("a = [P{x = 1} (2 times)]", {"a": [{"@class": "P", "x": 1}, {"@same": "a[0]"}]}),
        ("a = [5, 0, 2, ..., 8]", {"a": [5, {"@times": 5, "value": 0, "step": 2}]}),
        ("a = [0 (2000000000 times)]", {"a": [{"@times": 2_000_000_000, "value": 0}]}),
        ("p = {x = 1}", {"p": {"x": 1}}),
    ],
)
def test_what_a_person_may_type(text, inputs):
    assert read_notation(text) == inputs


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("n 3", "a name and `=` at column 1"),
        ("n = 3 4", "a comma at column 7"),
        ("n = ", "a value such as"),
        ("a = [1, 2", "a comma or `]` at column 10"),
        ("n = 1, n = 2", "`n` is given twice"),
        (r's = "\q"', "escapes such as"),
        ("a = [1, ... 5 more]", "the dots at column 9"),
        ("a = [0, 2, ..., 7]", "a series such as"),
        ("a = " + "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda each: each[:20],
)
def test_a_typing_mistake_is_named(text, complaint):
    with pytest.raises(BadNotation, match=re.escape(complaint)):
        read_notation(text)
