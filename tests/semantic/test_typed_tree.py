"""The typed tree as a whole: its printed form, what it keeps, and what an error costs."""

from textwrap import dedent

import pytest
from semantic_support import Typed, typed_class

from locfaults.java.semantic import contracts, flow, typed, typer
from locfaults.java.semantic.printer import show


def assert_shows(node, text):
    assert show(node) == dedent(text).strip()


def test_conversions_and_implied_parts_are_nodes():
    program = typed_class(
        """Integer n;
        List<Long> f(byte b) { b += 1; for (int i : new int[0]) if (n > 2 * 3) break; return Arrays.asList(1L); }"""
    )
    assert_shows(
        typer.body(program.method("f")),
        """
        Body
          Evaluate
            Update : byte
              LocalRef b : byte
              Convert : byte
                Binary + : int
                  Current : byte
                  Literal : int = 1
          ForEach i
            NewArray : int[]
              Literal : int = 0
            Current : int
            If
              Binary > : boolean
                Convert : int
                  FieldRef T.n : Integer
                    This T : T
                Binary * : int = 6
                  Literal : int = 2
                  Literal : int = 3
              Break
            LoopSpecification
          Return
            Call Arrays.asList(T[]) : List<Long>
              ArrayLiteral : Long[]
                Convert : Long
                  Literal : long = 1
        """,
    )


def test_a_contract():
    program = typed_class(
        r"""/*@ normal_behavior requires a.length > 0; assignable a[*];
              @ ensures (\forall int i; 0 <= i < \result; a[i] == \old(a[0])); @*/
        int f(int[] a) { return 0; }"""
    )
    assert_shows(
        contracts.cases(program.method("f"))[0],
        """
        Case T.f(int[]) normal
          Predicate
            Binary > : boolean
              Length : int
                LocalRef a : int[]
              Literal : int = 0
          Predicate
            Quantifier forall i : boolean
              Chain : boolean
                Binary <= : boolean
                  Literal : int = 0
                  LocalRef i : int
                Binary < : boolean
                  LocalRef i : int
                  Result : int
              Binary == : boolean
                Index : int
                  LocalRef a : int[]
                  LocalRef i : int
                Old : int
                  Index : int
                    LocalRef a : int[]
                    Literal : int = 0
          Frame
            Slice : int
              LocalRef a : int[]
        """,
    )


def test_a_lambda_and_a_method_reference_keep_their_bodies():
    program = typed_class('Function<String, Object> a = s -> s.isEmpty(); IntFunction<Character> b = "x"::charAt;')
    assert_shows(
        program["s -> s.isEmpty()"],
        """
        Lambda Function.apply(T) s : Function<String, Object>
          Return
            Convert : Boolean
              Call String.isEmpty() : boolean
                LocalRef s : String
        """,
    )
    assert_shows(
        program['"x"::charAt'],
        """
        Lambda IntFunction.apply(int) argument1 is_reference : IntFunction<Character>
          Return
            Convert : Character
              Call String.charAt(int) : char
                LocalRef receiver : String
                LocalRef argument1 : int
          Declare receiver
            Literal : String = 'x'
        """,
    )


def test_an_anonymous_class_keeps_its_body_and_sees_the_locals_around_it():
    program = typed_class("Supplier<Long> f(long n) { return new Supplier<>() { public Long get() { return n; } }; }")
    [made] = [each for each in typed.walk(*program.trees) if isinstance(each, typed.New)]
    [get] = made.anonymous.declared_methods("get")
    assert repr(made.anonymous.supertypes) == "(Object, Supplier<Long>)"
    assert typed.locals_in(typer.body(get)) == set(program.method("f").parameters)


def test_code_is_typed_only_when_it_is_asked_for():
    program = Typed("class T { int f() { return Other.g(); } }", {"Other.java": "class Other { static int g() {} }"})
    assert program["Other.g()"].method.memo.keys().isdisjoint([(typer.body.__wrapped__, ())])
    assert (typer.body.__wrapped__, ()) in program.method("f").memo


@pytest.mark.parametrize(
    ("statement", "marked"),
    [
        ("int a = -(sise + 1) * n;", "sise"),
        ("var a = sise; a.b(a[0]).c = a + 1;", "sise"),
        ("int a = Math.max(n, lenght(n)) + 1;", "lenght"),
        ("if (n) n++;", "n"),
        ("long a = n + true;", "n + true"),
        ("int a = words.get(0);", "words.get(0)"),
        ("List<String> a = List.of(sise);", "sise"),
        ("Double a = Objects.requireNonNull(true);", "Objects.requireNonNull(true)"),
        ("Object a = words.stream().map(w -> w.size).toList();", "w.size"),
        ("Object a = words.stream().collect(Collectors.groupingBy(w -> w.size));", "w.size"),
        ("Runnable a = x -> {};", "x -> {}"),
        ("int a = n > 0 ? 1 : words;", "words"),
        ("f(sise, words);", "sise"),
        ("f(words, n);", "f(words, n)"),
        ("throw words;", "words"),
    ],
)
def test_an_error_has_one_message_and_costs_only_its_expression(statement, marked):
    program = typed_class(f"void f(int n, List<String> words) {{ if (n < 9) {{ {statement} }} long after = n * 2L; }}")
    assert [text for _, text in program.problems] == [marked]
    assert (str(program["n < 9"].type), str(program["n * 2L"].type)) == ("boolean", "long")


def test_an_error_in_a_contract_is_of_jml():
    program = typed_class("//@ requires n > 0; ensures \\result == m;\nint f(int n) { return n; }")
    assert program.problems == [("jml-error", "m")]


@pytest.mark.parametrize(
    "statement",
    [
        "int a = Missing.count(n) + 1;",
        "Missing a = new Missing(); for (String each : a) a.add(each);",
        "Missing.each(String::length, x -> x.y());",
        "Object a = java.math.BigDecimal.LATER;",
    ],
)
def test_what_may_be_declared_elsewhere_is_no_error(statement):
    assert {code for code, _ in typed_class(f"void f(int n) {{ {statement} }}").problems} == {"unsupported"}


def test_the_programs_of_the_paper_are_accepted():
    program = typed_class(
        """private int secret;
        //@ ensures result >= secret;
        public void f(int i) { int result; int k = result; int k = 2; }"""
    )
    assert program.problems == []
    assert isinstance(program["result"], typed.FinalValue)


def test_the_clauses_of_a_loop_see_what_its_header_assigns():
    program = typed_class("void f(int n) { int c, d; if (n > 0) { /*@ maintaining c >= 1; @*/ for (c = 1;;) d = 1; } }")
    body = typer.body(program.method("f"))
    [root] = [each for each in typed.walk(body) if isinstance(each, typed.Root) and each.span.text == "c >= 1"]
    assert {each.name for each in flow.assigned_before(root, body.statements)} == {"c"}
