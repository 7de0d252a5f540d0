"""Collections, floating-point numbers, dates and the environment as inputs, with the models of the JDK."""

import json
import math

import pytest
from jvm.jvm_runs import NoOtherFiles
from schemas import samples

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.completion import complete
from locfaults.inputs.containers import elements
from locfaults.inputs.printing import inputs_json, inputs_text
from locfaults.inputs.reading import BadInput, read_pins
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.shrinking import shrink
from locfaults.ir.bounds import BoundKind
from locfaults.ir.sites import Status
from locfaults.ir.sorts import DOUBLE
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.program import Program
from locfaults.java.syntax import parse
from locfaults.source import Source

HEADER = """
    import java.util.*;
    class A {
        enum Color { RED, GREEN }
        record Point(int x) {}
"""


def linked(members):
    program = Program(NoOtherFiles())
    owner = program.all_classes(parse(Source("A.java", f"{HEADER}{members}}}")))[0]
    return Linker(program, "wrap").link(owner.declared_methods("f")[0])


def taking(type, use="a.isEmpty()"):
    return linked(f"static boolean f({type} a) {{ return {use}; }}")


@pytest.mark.parametrize(
    "type",
    [
        *("List<Integer>", "Set<String>", "PriorityQueue<Long>", "Deque<List<Color>>", "Optional<String>"),
        *("Map<String, Double>", "TreeMap<Character, Map<Color, Long>>", "Map<Boolean, int[]>", "Map<Color, Point>"),
    ],
)
def test_each_sample_of_a_collection_is_well_formed_and_is_read_back(type):
    domain = taking(type, "a.isPresent()" if type.startswith("Optional") else "a.isEmpty()")
    machine = Machine(domain.task, Budget())
    drawn = samples(domain, 40)
    for sample in [*drawn, *map(Sampler(domain).neighbor, drawn)]:
        assert machine.run(build_state(domain, sample)).status is Status.PASS
        assert complete(domain, read_pins(domain, json.loads(json.dumps(inputs_json(domain, sample))))) == sample


def test_the_first_tests_have_collections_of_up_to_a_dozen_elements():
    sizes = {len(elements(*each.roots.values())) for each in samples(taking("List<Integer>"), 100)}
    assert sizes >= {0, 1, 2, 3} and 10 <= max(sizes) <= 12


@pytest.mark.parametrize(
    ("type", "given", "text"),
    [
        ("List<Integer>", [1, 2], "[1, 2]"),
        ("Map<String, Integer>", {"a": 1}, '{"a": 1}'),
        ("Map<Integer, List<Color>>", {"-3": ["RED"]}, "{-3: [RED]}"),
        ("Map<String, Integer>", [["@same", 1]], '{"@same": 1}'),
        ("Map<Point, Integer>", [[{"x": 2}, 1]], "{A.Point{x = 2}: 1}"),
        ("List</*@ nullable @*/ String>", [None], "[null]"),
        ("PriorityQueue<Integer>", [1, 5, 2], "[1, 5, 2]"),
    ],
)
def test_a_collection_is_written_as_people_write_it(type, given, text):
    domain = taking(type)
    pins = read_pins(domain, {"a": given})
    assert (inputs_json(domain, pins), inputs_text(domain, pins)) == ({"a": given}, f"a = {text}")


@pytest.mark.parametrize(
    ("type", "use", "given", "text"),
    [
        ("Optional<Integer>", "a.isPresent()", [3], "Optional[3]"),
        ("OptionalInt", "a.isPresent()", [], "OptionalInt.empty"),
        ("java.time.LocalDate", "a.getYear() > 0", "2024-02-29", "2024-02-29"),
        ("java.time.LocalTime", "a.getHour() > 0", "17:05:00.250000000", "17:05:00.250000000"),
        ("java.math.BigDecimal", "a.signum() > 0", "-0.050", "-0.050"),
        ("java.math.BigInteger", "a.signum() > 0", 10**30, str(10**30)),
    ],
)
def test_a_value_of_the_library_is_written_as_one(type, use, given, text):
    domain = taking(type, use)
    pins = read_pins(domain, {"a": given})
    assert (inputs_json(domain, pins), inputs_text(domain, pins)) == ({"a": given}, f"a = {text}")


def test_a_sorted_collection_may_be_given_in_any_order():
    domain = taking("SortedMap<Integer, String>")
    assert inputs_text(domain, read_pins(domain, {"a": {"10": "x", "9": "y"}})) == 'a = {9: "y", 10: "x"}'


@pytest.mark.parametrize(
    ("type", "use", "given", "message"),
    [
        ("Set<Integer>", "a.isEmpty()", [1, 1], "`a` has the same element twice"),
        ("List<Integer>", "a.isEmpty()", [None], "`a[0]` cannot be null"),
        ("List<Integer>", "a.isEmpty()", {"a": 1}, "`a` must be a list"),
        ("List<Integer>", "a.isEmpty()", [0] * 2001, "a list of up to 2000 elements"),
        ("Map<Integer, Integer>", "a.isEmpty()", {"one": 1}, "`a.keys[0]` must be a whole number"),
        ("Map<Integer, Integer>", "a.isEmpty()", [1, 2], "a list of pairs"),
        ("Optional<Integer>", "a.isPresent()", 3, "`[]` or a list of one value"),
        ("java.time.LocalDate", "a.getYear() > 0", "2023-02-29", "must be a date"),
    ],
)
def test_a_wrong_value_is_named(type, use, given, message):
    with pytest.raises(BadInput) as error:
        read_pins(taking(type, use), {"a": given})
    assert message in str(error.value)


def test_a_map_shrinks_by_whole_entries():
    domain = taking("Map<String, Integer>")
    given = read_pins(domain, {"a": {"x": 1, "y": 70, "z": 3}})
    found = shrink(domain, given, lambda each: 70 in inputs_json(domain, each)["a"].values())
    assert inputs_json(domain, found) == {"a": {"": 70}}


def test_a_field_has_the_class_of_its_initializer_and_an_interface_has_a_bound():
    domain = linked("""
        private final List<Integer> a = new LinkedList<>(), b = new LinkedList<>();
        boolean f() { return a.size() == b.size(); }
    """)
    for sample in samples(domain, 40):
        a, b = next(iter(sample.roots.values())).fields.values()
        assert a is not b and a.sort.name == "LinkedList"
    assert domain.schema.bounds == []
    assert [each.kind for each in taking("List<Integer>").schema.bounds] == [BoundKind.TYPE_ARGUMENT]


@pytest.mark.parametrize(
    "members",
    [
        "Set<Integer> a = new TreeSet<>(Comparator.reverseOrder()); boolean f() { return a.isEmpty(); }",
        "static boolean f(PriorityQueue<int[]> a) { return a.isEmpty(); }",
    ],
)
def test_an_input_that_needs_a_comparator_is_not_given_the_natural_order(members):
    with pytest.raises(Refusal) as error:
        linked(members)
    assert "comparator" in error.value.message


def test_the_first_tests_have_the_special_numbers_and_the_constants_of_the_program():
    numbers = [DOUBLE.decode(*each.roots.values()) for each in samples(taking("double", "a == 1234.5"), 150)]
    assert any(map(math.isnan, numbers)) and any(map(math.isinf, numbers))
    assert {"-0.0", "1234.5"} <= set(map(str, numbers))


def test_a_floating_point_number_shrinks_to_few_digits():
    domain = taking("double", "a > 0")
    given = read_pins(domain, {"a": 1234.56789})
    found = shrink(domain, given, lambda each: 1200 < DOUBLE.decode(*each.roots.values()) < 1250)
    assert inputs_json(domain, found) == {"a": 1230.0}


def test_the_literals_of_the_program_are_tried_as_strings():
    domain = taking("String", 'a.equals("a rare word")')
    assert {"a": "a rare word"} in [inputs_json(domain, each) for each in samples(domain, 30)]


def test_a_run_shows_what_it_took_from_the_environment_and_takes_that_again():
    domain = linked("static int f(Random r, Scanner in) { return 10 * r.nextInt(6) + in.nextLine().length(); }")
    machine, results = Machine(domain.task, Budget()), set()
    for sample in samples(domain, 30):
        state = build_state(domain, sample)
        result = machine.run(state).result
        shown = inputs_json(domain, state.input)
        [[number], [line]] = sorted(shown["@environment"].values(), key=lambda each: isinstance(each[0], str))
        assert result == 10 * number + len(line)
        assert machine.run(build_state(domain, read_pins(domain, shown))).result == result
        results.add(result)
    assert len(results) > 8
