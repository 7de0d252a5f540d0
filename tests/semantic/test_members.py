"""Access, overloading, overriding and the lookup of classes."""

import pytest
from semantic_support import Typed, typed_class

from locfaults.java import jdk
from locfaults.java.semantic import library, members

BASE = {
    "a/Base.java": """package a;
    public class Base {
        private int hidden; int local; protected int guarded; public int open;
        protected Base() {}
        private long f(int n) { return 0; } int f(long n) { return 0; } public char f(double n) { return 0; }
        void near() {} protected void far() {}
    }""",
    "b/Middle.java": "package b; public class Middle extends a.Base {}",
}


def user(package, members):
    return Typed(f"package {package}; class T extends a.Base {{ {members} }}", BASE, f"{package}/T.java")


@pytest.mark.parametrize(
    ("package", "expression", "is_allowed"),
    [
        ("a", "base.hidden", False),
        ("a", "base.local", True),
        ("a", "base.guarded", True),
        ("a", "new b.Middle().local", False),
        ("b", "base.local", False),
        ("b", "base.guarded", False),
        ("b", "this.guarded", True),
        ("b", "super.guarded", True),
        ("b", "base.open", True),
        ("b", "new a.Base()", False),
        ("b", "new a.Base() {}", True),
    ],
)
def test_access(package, expression, is_allowed):
    problems = user(package, f"Object use(a.Base base) {{ return {expression}; }}").problems
    assert problems == ([] if is_allowed else [("java-error", expression)])


def test_a_contract_may_name_what_is_private():
    assert user("b", "//@ ensures hidden == base.hidden;\nvoid use(a.Base base) {}").problems == []


@pytest.mark.parametrize(("package", "chosen"), [("a", "Base.f(long)"), ("b", "Base.f(double)")])
def test_an_overload_that_cannot_be_accessed_is_no_candidate(package, chosen):
    assert repr(user(package, "void use() { f(1); }")["f(1)"].method) == chosen


def test_a_private_field_of_a_superclass_does_not_hide_one_of_the_class_around():
    program = Typed("class T { long n; class Inner extends Base { Object o = n; } } class Base { private int n; }")
    assert repr(program["n"].field) == "T.n"


@pytest.mark.parametrize(
    ("overloads", "arguments", "chosen"),
    [
        ("long a | Integer a | int... a", "1", "long"),
        ("Object a | int... a", "1", "Object"),
        ("Long a | int... a", "1", "int[]"),
        ("long a | Object a", "Integer.valueOf(1)", "Object"),
        ("int a | long a | short a", "'c'", "int"),
        ("Object a | CharSequence a | String a", "null", "String"),
        ("List<String> a | Collection<Integer> a", "List.of(1)", "Collection"),
        ("IntSupplier a | Supplier<Integer> a", "() -> 1", "IntSupplier"),
        ("Runnable a | Supplier<Object> a", "() -> toString()", "Supplier"),
        ("Runnable a | Supplier<Object> a", "() -> { toString(); }", "Runnable"),
        ("String a | Integer a", "null", None),
        ("int a, long b | long a, int b", "1, 1", None),
        ("byte a", "1", None),
    ],
)
def test_overloading(overloads, arguments, chosen):
    declared = "".join(f"void f({each}) {{}}" for each in overloads.split("|"))
    program = typed_class(f"{declared} void use() {{ f({arguments}); }}")
    if chosen:
        assert repr(program[f"f({arguments})"].method) == f"T.f({chosen})"
    else:
        assert program.problems == [("java-error", f"f({arguments})")]


@pytest.mark.parametrize(("package", "overridden"), [("a", ["Base.near()", "Base.far()"]), ("b", ["Base.far()"])])
def test_a_method_of_a_package_is_overridden_only_from_there(package, overridden):
    program = user(package, "void near() {} protected void far() {} long f(int n) { return 1; }")
    assert [
        repr(e) for name in ("near", "far", "f") for e in members.overridden(program.method(name))[1:]
    ] == overridden


def test_overriding_goes_by_the_type_arguments_of_the_supertype():
    program = Typed(
        """class T extends Box<String> { void put(String s) {} void put(Integer n) {} }
        class Box<E> { void put(E e) {} }"""
    )
    overriding, overloading = program.classes["T"].declared_methods("put")
    assert members.overridden(overloading) == [overloading]
    assert members.implementation(program.classes["T"], program.method("put", "Box")) is overriding


def test_a_body_from_a_class_wins_over_a_default_method():
    program = Typed(
        """class T extends Base implements Face {}
        class Base { public void f() {} } interface Face { default void f() {} }"""
    )
    assert members.implementation(program.classes["T"], program.method("f", "Face")) is program.method("f", "Base")


def test_a_member_class_is_not_in_scope_in_the_header_of_its_class():
    program = Typed("class T implements Builder { static class Builder {} } interface Builder {}")
    assert program.classes["T"].parents[1] is program.classes["Builder"]


def test_a_class_of_the_package_hides_an_imported_one_in_whatever_file_it_is():
    others = {"p/Jobs.java": "package p; class Process { int id; }"}
    assert Typed("package p; class T { int id = new Process().id; }", others, "p/T.java").problems == []


def test_a_field_of_a_model_is_as_public_as_in_the_jdk():
    assert typed_class("Boolean b = Boolean.TRUE;").problems == []


@pytest.mark.parametrize("name", ["String", "Class", "Integer", "Enum", "Thread", "StringBuilder"])
def test_the_supertypes_of_the_common_classes_are_known(name):
    assert jdk.find("java.lang", name) and library.lang(name).unknown_ancestor is None
