"""Statements, declarations and the forms that a file's text may take."""

import pytest
from syntax_support import body_of, class_of, problems, show, unit_of

from locfaults.java import tree


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_line_ends_and_marks(newline):
    lines = ["\ufeffclass T {\f", r"// C:\users \\u000a }", "//@ ensures true;", "void f() {}", "}\x1a"]
    unit = unit_of(newline.join(lines))
    (method,) = unit.classes[0].methods
    assert not unit.notes
    assert unit.source.position(method.name_start) == (4, 6)
    assert show(method.cases[0].clauses) == "ensures True"


def test_an_escaped_line_end_closes_a_comment():
    text = r"class T { // \u000a int x; }"
    (field,) = unit_of(text).classes[0].fields
    assert text[field.start : field.end] == "x"


def test_package_and_imports():
    unit = unit_of("@A package a.b; import static c.D.*; //@ model import e.F;\n import g.H;; @interface N {}")
    assert (unit.package, [each.name for each in unit.classes], unit.notes) == ("a.b", ["N"], [])
    assert [(each.name, each.is_static, each.is_wildcard) for each in unit.imports] == [
        ("c.D", True, True),
        ("e.F", False, False),
        ("g.H", False, False),
    ]


def test_modules_are_passed_over():
    assert problems("open module a.b { requires transitive c; }") == []


def test_an_annotation_type_is_an_interface():
    (declared,) = class_of('@interface A { int[] v() default {1}; String S = ""; }').classes
    assert (declared.kind, declared.modifiers >= {"annotation"}) == ("interface", True)
    assert [each.name for each in (*declared.methods, *declared.fields)] == ["v", "S"]


def test_kinds_of_class():
    shape, circle, colour, other = class_of(
        """sealed interface Shape<T extends A & B, U> extends C, D permits Circle { int N = 1; int f(); }
        record Circle(int r, String... tags) implements Shape<X, Y> { Circle { r = 1; } }
        enum Colour { @Old RED(1), BLUE { void f() {} },; Colour() {} }
        non-sealed class Other extends a.Base<int[]> { static { } { } }"""
    ).classes
    assert {each.name: show(each.bounds) for each in shape.type_parameters} == {"T": "A, B", "U": ""}
    assert (show(shape.interfaces), show(shape.permits), shape.modifiers) == ("C, D", "Circle", {"sealed"})
    assert shape.fields[0].modifiers == {"public", "static", "final"}
    assert shape.methods[0].modifiers == {"public", "abstract"}
    assert (show(circle.components), circle.components[1].modifiers) == ("int r, String[] tags", {"varargs"})
    assert (circle.methods[0].is_compact, circle.methods[0].result) == (True, None)
    assert [(each.name, show(each.arguments), bool(each.body)) for each in colour.constants] == [
        ("RED", "1", False),
        ("BLUE", "", True),
    ]
    assert (other.modifiers, show(other.superclass)) == ({"non-sealed"}, "a.Base")
    assert [each.is_static for each in other.initializers] == [True, False]


def test_brackets_after_names():
    owner = class_of("int[] a, b[] = {}; <E> int T(T this, final int c[])[] throws X, y.Z { }")
    (method,) = owner.methods
    assert show(owner.fields) == "int[] a, int[][] b = {}"
    assert (show(method.result), show(method.parameters), show(method.throws)) == ("int[]", "int[] c", "X, y.Z")


def test_contextual_keywords_are_names_too():
    statements = body_of("int record, sealed, non, var; yield = non-sealed; record++; permits.x(); var v = 1;")
    assert [type(each) for each in statements] == [tree.Declare, *[tree.Evaluate] * 3, tree.Declare]
    assert show(statements[1].expression) == "[yield = [non - sealed]]"
    assert show(statements[-1].variables) == "var v = 1"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Map<A, List<? extends B[]>> m = null;", tree.Declare),
        ("a[i] = 1;", tree.Evaluate),
        (";", tree.Block),
        ("if (a) b(); else if (c) d(); else { }", tree.If),
        ("do x++; while (a);", tree.Loop),
        ("for (;;) ;", tree.Loop),
        ("for (final var e : all) { }", tree.ForEach),
        ("out: while (a) continue out;", tree.Labeled),
        ("switch (a) { case 1: default: }", tree.SwitchStatement),
        ("try { } catch (final A | B e) { } finally { }", tree.Try),
        ("synchronized (this) { }", tree.Synchronized),
        ("throw e;", tree.Leave),
        ('assert a : "why";', tree.SpecStatement),
        ("try (A a = b; c;) { }", tree.Try),
        ("final class L { }", tree.LocalClass),
        ("record L(int x) { }", tree.LocalClass),
    ],
)
def test_each_statement_spans_its_text(text, kind):
    (statement,) = body_of(text)
    assert (type(statement), statement.end - statement.start) == (kind, len(text))


def test_else_belongs_to_the_nearest_if():
    (outer,) = body_of("if (a) if (b) x(); else y();")
    assert outer.otherwise is None
    assert show(outer.then.otherwise.expression) == "y()"


def test_parts_of_a_for():
    (loop,) = body_of("for (int i = 0, j = 1; i < j; i++, j--) { }")
    assert show(loop.init[0].variables) == "int i = 0, int j = 1"
    assert show([each.expression for each in loop.update]) == "[i++], [j--]"


def test_switch_expression():
    (declaration,) = body_of(
        "int y = switch (x) { case A, (B) -> f(c -> c); case P p when ok -> { yield (2); } case null, default -> 3; };"
    )
    arms = declaration.variables[0].init.arms
    assert [(show(arm.labels), arm.is_default) for arm in arms] == [
        ("A, (B)", False),
        ("P p", False),
        ("None", True),
    ]
    yields = [arms[0].body[0], arms[1].body[0].statements[0]]
    assert [(each.keyword, show(each.value)) for each in yields] == [("yield", "f([var c -> c])"), ("yield", "(2)")]
