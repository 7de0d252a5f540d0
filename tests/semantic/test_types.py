"""Generic types, constants, annotations and nullness."""

import pytest
from semantic_support import Typed, typed_class

from locfaults.java.semantic import members
from locfaults.java.semantic.types import ArrayType

VALUES = "List<? extends Number> some; List<? super Integer> sink; List raw; List<String> words; boolean flag;"


@pytest.mark.parametrize(
    ("target", "expression", "type"),
    [
        ("var", "some.get(0)", "capture of ? extends Number"),
        ("var", "raw.iterator()", "Iterator"),
        ("var", "new ArrayList<>(words)", "ArrayList<String>"),
        ("var", "new ArrayList<>()", "ArrayList<Object>"),
        ("Collection<Long>", "new ArrayList<>()", "ArrayList<Long>"),
        ("List<Number>", "List.of(1, 2.0)", "List<Number>"),
        ("List<Set<Long>>", "List.of(new HashSet<>())", "List<Set<Long>>"),
        ("long", "Objects.requireNonNull(1)", "Integer"),
        ("var", "Collections.<Number>emptyList()", "List<Number>"),
        ("var", "Collections.max(raw)", "Comparable"),
        ("var", "flag ? words : new HashSet<String>()", "Collection<String>"),
        ("var", "words.stream().map(w -> w.length()).collect(Collectors.toSet())", "Set<Integer>"),
        ("var", "words.stream().collect(Collectors.groupingBy(String::isEmpty))", "Map<Boolean, List<String>>"),
    ],
)
def test_inference(target, expression, type):
    program = typed_class(f"{VALUES} void f() {{ {target} v = {expression}; }}")
    assert (str(program[expression].type), program.problems) == (type, [])


@pytest.mark.parametrize(
    ("statement", "is_allowed"),
    [
        ("sink.add(1);", True),
        ("some.add(1);", False),
        ("Number n = some.get(0);", True),
        ("Integer n = sink.get(0);", False),
        ("Collection<? extends Object> c = some;", True),
        ("List<Number> c = some;", False),
        ("List<Object> c = words;", False),
        ("words = raw;", True),
        ("Collections.max(sink);", False),
    ],
)
def test_wildcards(statement, is_allowed):
    assert len(typed_class(f"{VALUES} void f() {{ {statement} }}").problems) == (0 if is_allowed else 1)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("Integer.MAX_VALUE + K", -(2**31) + 1),
        ("-7 / K * 10 + -7 % K", -31),
        ("-1 >>> 33", 2**31 - 1),
        ("(byte) 200 + (char) -1", 65479),
        ("(int) 1e30", 2**31 - 1),
        ("(float) 16777217", 16777216),
        ('"a" + K + (char) 98 + (K > 1) + 0.5', "a2btrue0.5"),
        ("T.K > 1 ? 'a' : 0", 97),
        *[(each, None) for each in ("1 / 0", "plain", "BOXED", "new T().K", "LOOP", "flag ? 1 : 1", "(Object) 1")],
    ],
)
def test_constant_expressions(expression, value):
    fields = "static final int K = 2, LOOP = T.LOOP + 1; int plain = 1; static final Integer BOXED = 1; boolean flag;"
    assert typed_class(f"Object v = {expression}; {fields}")[expression].constant == value


def test_only_a_constant_that_fits_is_narrowed():
    program = typed_class(
        "void f() { final int k = 100; int n = 1; byte a = k; byte b = k + k; Byte c = k; byte d = n; }"
    )
    assert program.problems == [("java-error", "k + k"), ("java-error", "n")]


@pytest.mark.parametrize(
    ("imports", "annotation", "is_pure"),
    [
        ("import org.jmlspecs.annotation.Pure;", "@Pure", True),
        ("import org.jmlspecs.annotation.*;", "@Pure", True),
        ("", "@org.jmlspecs.annotation.Pure", True),
        ("import other.Pure;", "@Pure", False),
        ("", "@other.Pure", False),
        ("import own.*;", "@Pure", False),
        ("@interface Pure {}", "@Pure", False),
    ],
)
def test_an_annotation_means_what_its_import_says(imports, annotation, is_pure):
    others = {"own/Pure.java": "package own; public @interface Pure {}"}
    program = Typed(f"{imports} class T {{ {annotation} void f() {{}} }}", others)
    assert members.is_pure(program.method("f")) == is_pure


@pytest.mark.parametrize(
    ("default", "type", "levels"),
    [
        ("", "String[][]", [False, False, False]),
        ("", "/*@ nullable @*/ String[][]", [True, True, True]),
        ("", "String /*@ nullable @*/ [][]", [True, False, False]),
        ("", "String[] /*@ nullable @*/ []", [False, True, False]),
        ("", "/*@ nullable @*/ String /*@ non_null @*/ []", [False, True]),
        ("", "String @Nullable []", [True, False]),
        ("nullable_by_default", "String[]", [True, True]),
        ("nullable_by_default", "/*@ non_null @*/ String[]", [False, False]),
        ("nullable_by_default", "String /*@ non_null @*/ []", [False, True]),
    ],
)
def test_each_level_of_an_array_has_its_nullness(default, type, levels):
    owner = Typed(f"/*@ {default} @*/ class T {{ {type} x; void f({type} x) {{}} }}").classes["T"]
    for variable in (owner.fields["x"], owner.declared_methods("f")[0].parameters[0]):
        found, inner = [variable.nullable], variable.type
        while isinstance(inner, ArrayType):
            found, inner = [*found, inner.holds_null], inner.element
        assert found == levels


def test_each_type_argument_has_its_nullness():
    field = typed_class("Map<String, /*@ nullable @*/ List<@Nullable Long>> x;").classes["T"].fields["x"]
    assert (field.nullable, field.type.nullable, field.type.arguments[1].nullable) == (False, (False, True), (True,))
