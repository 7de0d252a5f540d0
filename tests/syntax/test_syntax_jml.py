"""Which comments are JML, and where their clauses end up."""

import pytest
from syntax_support import body_of, class_of, problems, show, unit_of

from locfaults.java import tree
from locfaults.java.syntax import may_hold_jml


def method_of(contract, notes=()):
    return class_of(f"{contract}\nint f() {{ }}", notes).methods[0]


def cases_of(contract, notes=()):
    return ["; ".join(map(show, case.clauses)) for case in method_of(contract, notes).cases]


@pytest.mark.parametrize(
    ("contract", "cases"),
    [
        ("/*@@ requires a;\n  @@ ensures b\n @@*/", ["requires a; ensures b"]),
        ("//@ requires a // ensures hidden;\n// plain\n/** doc */ //@ && b;", ["requires [a && b]"]),
        ("//@ requires a &&\n//@Limit\n//@ > 0;", ["requires [a && [Limit > 0]]"]),
        ("/*@ requires a; //@ ensures b;\n */", ["requires a; ensures b"]),
        ("//@ pre a; post_redundantly b; modifies this.*;", ["requires a; ensures b; assignable this.*"]),
        ("//@ also requires a; also ensures b;", ["requires a", "ensures b"]),
        ("//@ old int x = 1, y[] = z;", ["old int x = 1, int[] y = z"]),
        ("//@ signals (E) a; signals (E e); signals_only A, b.B;", ["signals E , a; signals E e; signals_only A, b.B"]),
        (r"//@ signals_only \nothing;", ["signals_only"]),
        (
            "//@ requires \\forall int i; a;\n//@ ensures \\exists int i; r; b;\n//@ ensures (c);",
            [r"requires [\forall int i; _; a]; ensures [\exists int i; r; b]; ensures (c)"],
        ),
        (
            "/*@ requires a; {| requires b; also {| requires c; also requires d; |} |} ensures e; @*/",
            [f"requires a; requires {name}; ensures e" for name in "bcd"],
        ),
        (
            r"//@ reads a, b; forall int x; recommends \forall int i; r; b; when c; ensures d;",
            ["accessible a, b; forall int x; recommends; when; ensures d"],
        ),
        (
            "//@ requires a; implies_that requires b; for_example normal_example ensures c;",
            ["requires a; implies_that"],
        ),
        ("//+ESC@ requires a;\n//+RAC@ requires b;\n/*-ESC@ junk */ //-RAC@ requires c;", ["requires a; requires c"]),
        ("/* pure @*/ /*@@@@*/ //@", []),
    ],
)
def test_contracts(contract, cases):
    assert cases_of(contract) == cases


def test_headings_and_their_modifiers():
    method = method_of("/*@ pure public normal_behavior {| requires a; also requires b; |} also private behaviour @*/")
    assert [(case.behavior, case.modifiers) for case in method.cases] == [
        ("normal", {"public"}),
        ("normal", {"public"}),
        (None, {"private"}),
    ]
    assert method.modifiers == {"pure"}


def test_oddities_cost_a_warning():
    assert cases_of("//@ normal_behavior ensures a; exceptional_behavior", ["jml-oddity"]) == ["ensures a", ""]
    assert cases_of("//@ requires (a)\n//@ ensures b;", ["jml-oddity"]) == ["requires (a); ensures b"]


def test_spans_of_a_method_and_its_clauses():
    text = "class T {\n  //@ invariant i;\n  int x;\n  /*@ ensures a\n    @ && b ; @*/\n  void f() { }\n}"
    (method,) = unit_of(text).classes[0].methods
    (clause,) = method.cases[0].clauses
    assert text[clause.start : clause.end] == "ensures a\n    @ && b"
    assert (method.start, method.end) == (text.index("/*@"), len(text) - 2)


def test_modifiers_stand_anywhere():
    (method,) = class_of(
        """/*@ helper @*/ public //@ requires a; function ensures b;
        @org.jmlspecs.annotation.SpecPublic static /*@ pure @*/ int /*@ nullable @*/ []
        f(/*@ non_null @*/ A a, @Nullable B b, java.lang.@NonNull String c) /*@ ensures c; @*/ { }"""
    ).methods
    assert method.modifiers == {"helper", "public", "function", "@org.jmlspecs.annotation.SpecPublic", "static", "pure"}
    assert show(method.cases[0].clauses) == "requires a, ensures b, ensures c"
    assert method.result.modifiers == (set(), {"nullable"})
    assert [each.modifiers for each in method.parameters] == [{"non_null"}, {"@Nullable"}, set()]
    assert method.parameters[2].type.modifiers == ({"@NonNull"},)
    assert unit_of("//@ code_java_math\n@NullableByDefault class T { }").classes[0].modifiers == {
        *("code_java_math", "@NullableByDefault")
    }


@pytest.mark.parametrize(
    ("member", "has_jml"),
    [
        ("/*@ pure @*/ void f() { assert a; /*@ nullable @*/ A a; }", False),
        ("void f() { /*@ assert a; @*/ }", True),
        ("void f() { /*@ ghost int g; @*/ }", True),
        ("void f() { /*@ decreases n; @*/ while (a) ; }", True),
    ],
)
def test_has_jml(member, has_jml):
    assert class_of(member).methods[0].has_jml == has_jml


def test_class_level_jml():
    owner = class_of(
        r"""private /*@ spec_public @*/ int a, b; //@ in size, this.all;
        int[] c; //@ maps c[*] \into size;
        //@ public model \bigint size; ghost static \seq<T> log = e;
        //@ private represents size = a + b; represents all <- -a; represents x \such_that x > 0;
        //@ public static invariant a > 0; initially b; constraint c; readable a if b; constraint d for f();
        /*@ requires n > 0;
          @ public model pure int g(int n) { int check = n; check++; assert n > 0; set(n); return g(check); }
          @ model int h(); @*/"""
    )
    assert show(owner.fields) == r"int a, int b, int[] c, \bigint size, \seq log = e"
    assert owner.data_groups == {"a": ["size", "all"], "b": ["size", "all"]}
    assert [(show(location), groups) for location, groups in owner.maps] == [("c[_.._]", ["size"])]
    assert [show(clause) for clause in owner.clauses] == [
        *("represents size, [a + b]", "represents all, [-a]", r"represents x, <`\such_that`>", "invariant [a > 0]"),
        *("initially b", "constraint c", "readable", "constraint d"),
    ]
    assert [(each.name, each.types) for each in owner.clauses[-1].methods] == [("f", [])]
    assert owner.clauses[3].modifiers == {"public", "static"}
    with_body, without = owner.methods
    assert (with_body.modifiers, len(with_body.cases)) == ({"public", "model", "pure"}, 1)
    kinds = [tree.Declare, tree.Evaluate, tree.SpecStatement, tree.Evaluate, tree.Leave]
    assert [type(each) for each in with_body.body.statements] == kinds
    assert (without.body, without.cases) == (None, [])


def test_statements():
    ghost, update, *others = body_of(
        """//@ ghost int check = 0; set check = check + 1;
        //@ assert a : "why"; check (check > 0); assume b; unreachable; show a, b; halt;
        //@ refining normal_behavior ensures c;"""
    )
    assert (show(ghost.variables), ghost.variables[0].modifiers) == ("int check = 0", {"ghost"})
    assert (show(update.expression), update.ghost) == ("[check = [check + 1]]", True)
    assert show([each.clause for each in others]) == (
        "assert a, check ([check > 0]), assume b, unreachable, show, halt, refining, normal_behavior, ensures"
    )


def test_jml_does_not_take_the_place_of_a_body():
    (statement,) = body_of("if (a) //@ assert b;\n x();")
    assert [type(each) for each in statement.then.statements] == [tree.SpecStatement, tree.Evaluate]


@pytest.mark.parametrize("layout", ["{spec}\nout: {loop}", "out: {spec}\n{loop}"])
def test_a_loop_gets_its_specification(layout):
    spec = "/*@ maintaining a; ghost int g = 0; decreasing n; assignable i, a[*]; @*/"
    ghost, labeled = body_of(layout.format(spec=spec, loop="for (int x : a) { }"))
    assert show(ghost.variables) == "int g = 0"
    assert show(labeled.body.spec) == "loop_invariant a, decreases n, assignable i, a[_.._]"


def test_jml_in_a_local_class_is_reported():
    owner = class_of(
        "void f() { new R() { /*@ ensures a; @*/ void g() { /*@ assert b; @*/ } }; }", ["unchecked-clause"]
    )
    assert not owner.methods[0].has_jml


@pytest.mark.parametrize(
    "comment",
    [
        *["//@Override", '//@SuppressWarnings("x")', "/*@Deprecated*/", "//@Pure", "//@Inject Service service;"],
        *["//@author it's me", "//@formatter:off", "//@TODO mend", "//@org.junit.Test", "//@ Override"],
        *["// @ ensures false;", "/* @ requires false; @*/", "// @ public invariant false;"],
    ],
)
def test_comments_that_only_look_like_jml(comment):
    assert cases_of(f"//@ requires a;\n{comment}\n//@ ensures b;", ["jml-inert"]) == ["requires a; ensures b"]
    assert may_hold_jml(comment)


def test_plain_comments_are_passed_over():
    text = "/** @return x */ // @author me\n class T { @Override void f() { } }"
    assert problems(text) == []
    assert not may_hold_jml("/** @return x */ class T { @Override void f() { } }")


@pytest.mark.parametrize("text", ["//@ pure", "/*@ pure */", "//+ESC@ pure", "@a.Nullable", r"//\u0040 pure"])
def test_may_hold_jml(text):
    assert may_hold_jml(text)


@pytest.mark.parametrize(
    ("contract", "nearest"),
    [
        ("//@ ensure x > 0;", "ensures"),
        ("//@require x > 0;", "requires"),
        ("//@Ensures x;", "ensures"),
        ("//@ requires \\forall int i; a;\n//@ asignable x;", "assignable"),
    ],
)
def test_a_misspelled_keyword(contract, nearest):
    method = method_of(contract, ["jml-syntax"])
    assert f"Did you mean `{nearest}`?" in method.contract_error.message
    assert (method.has_jml, method.error) == (True, None)
