"""One error gives one note, in its place, and costs only the member that has it."""

import random

import pytest
from syntax_support import class_of, problems, show, unit_of, walk

from locfaults import limits
from locfaults.java.syntax import parse
from locfaults.source import Source

FILE = """class T {{
    //@ ensures true;
    int before() {{ return 1; }}
    {}
    //@ ensures true;
    int after() {{
        return 2;
    }}
    int field;
}}
class U {{ }}
"""


def broken(member):
    """The class around a broken member whose first line is line 4, and the one note."""
    text = FILE.format(member.replace("\n", "\n    "))
    unit = unit_of(text)
    owner = unit.classes[0]
    for method in (owner.methods[0], owner.methods[-1]):
        assert (method.error, method.contract_error, len(method.cases), len(method.body.statements)) == (
            None,
            None,
            1,
            1,
        )
    assert (owner.methods[0].name, owner.methods[-1].name) == ("before", "after")
    assert (show(owner.fields), [each.name for each in unit.classes]) == ("int field", ["T", "U"])
    (problem,) = problems(text)
    return owner, problem


@pytest.mark.parametrize(
    ("member", "line", "text"),
    [
        ("void f() {\n  int x = 1\n  x++;\n}", 5, "1"),
        ("void f() {\n  x = ;\n}", 5, ";"),
        ("void f() {\n  x + 1;\n}", 5, "x"),
        ("void f() {\n  g(1, 2;\n}", 5, ";"),
        ("void f() {\n  a.\n}", 5, "."),
        ('void f() {\n  g("open);\n}', 5, '"open);'),
        ("void f() {\n  x = 1 # 2;\n}", 5, "#"),
        ("void f() {\n  x = 3000000000;\n}", 5, "3000000000"),
        ("void f() {\n  /* open\n}", 5, "/*"),
        ("void f() {\n  else x();\n}", 5, "else"),
        ("void f() {\n  x();", 5, ";"),
        ("void f() {\n  if (a) {\n    x();\n}", 7, "}"),
        ("void f() {\n  if (a)\n    x();\n  }\n  return;\n}", 7, "}"),
        ("void f() {\n  x();\n}\n}", 7, "}"),
        ("void f()\n  int x = 1;\n  x++;\n}", 4, ")"),
        ("void f(int a,", 4, ","),
        ("void f(int) { x(); }", 4, ")"),
        ("public f() { }", 4, "f"),
        ("void f() {\n  r = new R() {\n    void g() { x = ; }\n    public void h() { }\n  };\n}", 6, ";"),
    ],
)
def test_a_broken_method(member, line, text):
    owner, problem = broken(member)
    assert problem == ("java-syntax", line, text)
    _, method, _ = owner.methods
    assert (method.name, method.error.code, method.body.statements) == ("f", "java-syntax", [])
    assert (method.has_jml, owner.error) == (False, None)


@pytest.mark.parametrize("member", ["int x = ;", "int x = 1", "int[] x = {1, 2;", "private int", "static { x = ; }"])
def test_a_broken_field_or_initializer(member):
    owner, problem = broken(member)
    assert (problem[:2], len(owner.methods), owner.error) == (("java-syntax", 4), 2, None)


@pytest.mark.parametrize(
    ("member", "text"),
    [
        ("void f() {\n  //@ assert a +;\n}", ";"),
        ("void f() {\n  //@ asert a;\n}", "asert"),
        ("void f() {\n  //@ invariant a;\n}", "invariant"),
        ("void f() {\n  //@ loop_invariant a;\n  x();\n}", "loop_invariant a"),
        ("void f() {\n  if (a) { } /*@ assert b; @*/ else { }\n}", "/*@"),
        ("void f() {\n  x = 1 /*@ + 2 @*/;\n}", "/*@"),
        ("\n/*@ model int f() { return 1 +; } @*/", ";"),
    ],
)
def test_broken_jml_in_a_body(member, text):
    owner, problem = broken(member)
    assert problem == ("jml-syntax", 5, text)
    assert (owner.methods[1].error.code, owner.methods[1].has_jml, owner.error) == ("jml-syntax", True, None)


@pytest.mark.parametrize(
    ("contract", "text"),
    [
        ("requires a +; ensures b;", ";"),
        ("requires a b;", "b"),
        (r"requires (\forall int i; a; b;", ";"),
        ("ensures a ==> b <== c;", "<=="),
        ("ensures", "ensures"),
        ("requires a &&\n//@ ensures b;", "&&"),
    ],
)
def test_a_broken_clause_costs_only_itself(contract, text):
    owner, problem = broken(f"//@ {contract}\nvoid f() {{ x(); }}")
    method = owner.methods[1]
    assert problem == ("jml-syntax", 4, text)
    [malformed] = method.cases[0].clauses[0].expressions
    assert (malformed.note.code, method.has_jml, len(method.body.statements)) == ("jml-syntax", True, 1)
    assert (method.error, method.contract_error, owner.error) == (None, None, None)


@pytest.mark.parametrize(
    ("contract", "text"),
    [
        ("{| requires a;", "{|"),
        ("requires a; |}", "|}"),
        ("loop_invariant a;", "loop_invariant"),
    ],
)
def test_a_broken_contract(contract, text):
    owner, problem = broken(f"//@ {contract}\nvoid f() {{ x(); }}")
    method = owner.methods[1]
    assert problem == ("jml-syntax", 4, text)
    assert (method.contract_error.code, method.has_jml, len(method.body.statements)) == ("jml-syntax", True, 1)
    assert (method.error, owner.error) == (None, None)


def test_a_broken_invariant_costs_only_itself():
    owner, problem = broken("//@ invariant a +;")
    [malformed] = owner.clauses[0].expressions
    assert (problem, malformed.note.code, owner.error) == (("jml-syntax", 4, ";"), "jml-syntax", None)


@pytest.mark.parametrize("jml", ["public invarient a;", "ghost int g = ;", "represents a;", "in g;"])
def test_broken_jml_of_the_class(jml):
    owner, problem = broken(f"//@ {jml}")
    assert (problem[:2], owner.error.code) == (("jml-syntax", 4), "jml-syntax")


def test_a_contract_that_is_not_closed():
    owner, problem = broken("/*@ requires a;\n  @ ensures b;\nvoid f() { }")
    assert (problem, owner.methods[1].contract_error.code) == (("jml-syntax", 4, "/*"), "jml-syntax")


@pytest.mark.parametrize("annotation", ["@\n", "@A(v = {\n", "@A(1 +) "])
def test_a_broken_annotation_does_not_cost_its_method(annotation):
    owner, problem = broken(f"//@ requires a;\n{annotation}public void f() {{ }}")
    assert (problem[0], owner.methods[1].error, len(owner.methods[1].cases)) == ("java-syntax", None, 1)


def test_a_field_without_its_semicolon_does_not_cost_the_next():
    assert show(class_of("  int x = 1\n  int y;", ["java-syntax"]).fields) == "int y"


def test_a_broken_method_keeps_its_contract():
    owner, _ = broken("//@ requires a;\nvoid f() { x = ; }")
    assert (owner.methods[1].has_jml, show(owner.methods[1].cases[0].clauses)) == (True, "requires a")


def test_each_broken_member_has_its_own_note():
    owner = class_of("  void f() { x = ; }\n  void g() {\n  void h() { }\n  void i() { ) }", ["java-syntax"] * 3)
    assert [method.name for method in owner.methods if not method.error] == ["h"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("class T {\n  void f() { }\n", ("java-syntax", 2, "}")),
        ("class T {\n  void f() { }\n}\n}", ("java-syntax", 4, "}")),
        ("class T extends {\n  void f() { }\n}", ("java-syntax", 1, "{")),
        ("class T\n  void f() { }\n}", ("java-syntax", 1, "T")),
        ("import a.;\nclass T {\n  void f() { }\n}", ("java-syntax", 1, ";")),
        ("enum T { A B;\n  void f() { }\n}", ("java-syntax", 1, "B")),
        ("class T {\n  void f() { }\n  //@ ensures a;\n}", ("jml-syntax", 3, "ensures")),
    ],
)
def test_errors_outside_members(text, problem):
    assert problems(text) == [problem]
    (owner,) = unit_of(text).classes
    assert ([(method.name, method.error) for method in owner.methods], owner.error) == ([("f", None)], None)


NESTS = {
    "parentheses": lambda n: "x = " + "(" * n + "1" + ")" * n + ";",
    "blocks": lambda n: "{" * n + "}" * n,
    "prefixes": lambda n: "x = " + "!" * n + "a;",
    "casts": lambda n: "x = " + "(A) " * n + "a;",
    "calls": lambda n: "f(" * n + ")" * n + ";",
    "indices": lambda n: "x = " + "a[" * n + "0" + "]" * n + ";",
    "ifs": lambda n: "if (a) " * n + ";",
    "lambdas": lambda n: "x = " + "a -> " * n + "a;",
    "type arguments": lambda n: "x = new " + "A<" * n + "A" + ">" * n + "();",
}
CHAINS = {
    "sum": lambda n: "x = " + "a + " * n + "a;",
    "else if": lambda n: "if (a) ; else " * n + ";",
    "conditionals": lambda n: "x = " + "a ? b : " * n + "c;",
    "selectors": lambda n: "a" + ".f()" * n + ";",
    "implications": lambda n: "/*@ assert " + "a ==> " * n + "a; @*/",
}


@pytest.mark.parametrize("name", [*NESTS, *CHAINS])
def test_limits(name):
    write, limit = (NESTS[name], limits.NESTING) if name in NESTS else (CHAINS[name], limits.CHAIN)
    assert class_of(f"void f() {{ {write(limit - 5)} }}").methods[0].body.statements
    owner, problem = broken(f"void f() {{ {write(limit + 5)} }}")
    assert (problem[:2], owner.methods[1].error.code) == (("limit", 4), "limit")


def test_nested_cases_cannot_multiply_without_limit():
    owner, problem = broken("//@ " + "{| requires a; also requires b; |} " * 60 + "\nvoid f() { }")
    assert (problem[0], owner.methods[1].contract_error.code) == ("limit", "limit")


SAMPLE = r'''package p; import java.util.*;
/*@ nullable_by_default @*/ public sealed class S<T extends A & B> extends C permits D {
    enum E { A(1) { void f() { } }, B; }
    record R(int x, String... s) { R { assert x > 0 : "x"; } }
    @interface N { int[] v() default {1}; }
    private /*@ spec_public @*/ int[] a = {0x1F, 'c'}; //@ in g; maps a[*] \into g;
    //@ public invariant (\forall int i; 0 <= i < a.length; a[i] > 0); represents g <- 1;
    /*@ model class M { int m; } public model pure int m(int n) { return n > 0 ? m(n - 1) : 1; } @*/
    /*@ public normal_behavior old int o = a[0]; {| requires x ==> (* y *); also assignable a[0..1]; |}
      @ also exceptional_behavior signals (E e) \exists int i; r; b; reads a; implies_that ensures c; @*/
    @N(v = {1}) <U> int f(final List<? super U> u) throws E {
        //@ ghost int k = 0; maintaining k >= 0; decreases 9 - k;
        out: for (int i = 0; i < 9; i++) { if (o instanceof P p) continue out; else do k >>= 1; while (b); }
        try (var r = new R() { void g() { } }) { u.map((x, y) -> (int) x, T::new); } catch (A | B e) { }
        //@ set k = \old(k) + 1; assert k > 0;
        return switch (s) { case """
            \u0041""", Q -> new int[2][].length; case P(int z) when z > 0 -> 1; default -> { yield 2; } };
    }
}
'''
DEBRIS = [*"(){}[]<>;,.@\"'\\\n", "/*@", "@*/", "//@", "/*", "{|", "|}", '"""', " class ", " model ", " new ", "\\u00"]


def damage(text, chance):
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
        inserted = chance.choice(["", chance.choice(DEBRIS), text[other : other + 20]])
        text = text[:at] + inserted + text[at + chance.choice([0, 0, 1, 1, 5, 40, len(text)]) :]
    return text


def test_damaged_text_gives_a_tree_within_the_text():
    assert problems(SAMPLE) == []
    chance = random.Random(1)
    for _ in range(500):
        text = damage(SAMPLE, chance)
        unit = unit_of(text)
        nodes = [node for top in unit.classes + unit.notes for node in walk(top)]
        assert all(0 <= node.start <= node.end <= len(text) for node in nodes), text
        assert all(node.error in unit.notes for node in nodes if getattr(node, "error", None)), text


@pytest.mark.parametrize(
    "following", ["requires 0 <= x;", "requires (x > 0);", "requires -1 < x;", "ensures !b;", "requires x > 0;", "pure"]
)
@pytest.mark.parametrize(
    "unfinished",
    ["invariant a.length >", "invariant", "invariant a.", "invariant f(x,", "invariant (\\forall int", "ensures x &&"],
)
def test_the_error_of_an_unfinished_clause_is_on_its_own_line(unfinished, following):
    source = Source("A.java", f"class A {{\n//@ {unfinished}\n\n//@ {following}\nvoid f(int x) {{}}\n}}\n")
    assert [source.position(note.start)[0] for note in parse(source).notes] == [2]


@pytest.mark.parametrize("rest", ["invariant();", "signals + 1 > 0;", "pure;", "constraint instanceof A;"])
def test_a_keyword_may_be_a_name_at_the_start_of_a_line(rest):
    assert parse(Source("A.java", f"class A {{\n//@ ensures b &&\n//@ {rest}\nvoid f() {{}}\n}}\n")).notes == []
