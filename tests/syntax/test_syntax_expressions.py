"""Expressions and literals, in Java and in JML."""

import pytest
from syntax_support import expression_of, show, walk

from locfaults.java.syntax import parse_expression
from locfaults.source import Source

JAVA = [
    ("(-x)", "([-x])"),
    ("(a[i])", "(a[i])"),
    ("(i++)", "([i++])"),
    ("-(-x)", "[-([-x])]"),
    ("- -x", "[-[-x]]"),
    ("(a) - b", "[(a) - b]"),
    ("(int) - b", "[[-b] as int]"),
    ("(a.B<C>[]) (c)", "[(c) as a.B[]]"),
    ("(long) a * b", "[[a as long] * b]"),
    ("(a).b[0]++", "[(a).b[0]++]"),
    ("a - b - c * d", "[[a - b] - [c * d]]"),
    ("a || b && c | d ^ e & f == g", "[a || [b && [c | [d ^ [e & [f == g]]]]]]"),
    ("a < b >> c >>> d + e", "[a < [[b >> c] >>> [d + e]]]"),
    ("(a < b >> c)", "([a < [b >> c]])"),
    ("f(a < b, c > d)", "f([a < b], [c > d])"),
    ("a = b >>>= c", "[a = [b >>>= c]]"),
    ("a ? b : c ? d : e", "[a ? b : [c ? d : e]]"),
    ("a+++b", "[[a++] + b]"),
    ("0xE+1", "[14 + 1]"),
    ("o instanceof final P<Q> p && p.ok", "[[o is P p] && p.ok]"),
    ("o instanceof int[]", "[o is int[] None]"),
    ("a.B.this.x + Face.super.f()", "[a.B:this.x + Face:super.f()]"),
    ("this.<T>f(1)", "this.f(1)"),
    ("o.new Inner<>(1)", "[new Inner of o: 1]"),
    ("new int[n][m][]", "[new int[][][]: n, m]"),
    ("new int[][] {{1,}, {}}[0]", "[new int[][]: {{1}, {}}][0]"),
    ("x -> y -> x", "[var x -> [var y -> x]]"),
    ("f((a, b) -> { return; }, (int c) -> c, () -> 1)", "f([var a, var b -> {...}], [int c -> c], [ -> 1])"),
    ("f(List<T>::size, int[]::new, a::b)", "f(List::size, int[]::new, a::b)"),
    ("f(a.B.class, int[].class, void.class)", "f([class a.B], [class int[]], [class void])"),
    ("new R() { void run() {} }", "[new R of _:  with run]"),
    ("o instanceof P(int x, Q(var y))", "[o is P(int x, Q(var y))]"),
    ("(A & B) x", "[x as A, B]"),
    ("größe + 𠀀$1", "[größe + 𠀀$1]"),
    (r"\u0061 \uu002b b\u0063", "[a + bc]"),
]
JML = [
    ("a ==> b ==> c", "[a ==> [b ==> c]]"),
    ("a <== b <== c", "[[a <== b] <== c]"),
    ("a <==> b || c ==> d <=!=> e", "[[a <==> [[b || c] ==> d]] <=!=> e]"),
    ("a <==> b ? c : d", "[[a <==> b] ? c : d]"),
    ("a <= b < c", "[[a <= b] < c]"),
    ("x<-1", "[x < [-1]]"),
    (r"p && \forall int i, j; r; b || c", r"[p && [\forall int i, int j; r; [b || c]]]"),
    (r"(\exists int i; b) ==> c", r"[([\exists int i; _; b]) ==> c]"),
    (r"(\forall int i;; b)", r"([\forall int i; _; b])"),
    (r"(\sum \bigint i, long j; r; check(i))", r"([\sum \bigint i, long j; r; check(i)])"),
    (r"\forall int i; r; set[i] > old", r"[\forall int i; r; [set[i] > old]]"),
    (r"(\let int x = 1, y = x; x + y)", r"([\let int x = 1, int y = x; _; [x + y]])"),
    (r"(\bigint) -x + \old(a[i], L)", r"[[[-x] as \bigint] + \old(a[i], L)]"),
    (r"(\result) - 1", r"[(\result) - 1]"),
    (r"(\seq<Integer>) s", r"[s as \seq]"),
    ("f(this.*, a[*], a[0..n-1], a[1..])", "f(this.*, a[_.._], a[0..[n - 1]], a[1.._])"),
    (r"(\lbl L x > 0)", "(([x > 0]))"),
    (r"\typeof(x) <: \type(int[])", r"[\typeof(x) <: [type int[]]]"),
    ("a && (* it's sorted *)", "[a && <an informal description>]"),
    ("a // hidden\n  @ && b\r\n  //@ && c @*/ /*@ && d", "[[[a && b] && c] && d]"),
]


@pytest.mark.parametrize(("text", "expected"), JAVA)
@pytest.mark.parametrize("jml", [False, True])
def test_java_reads_the_same_in_code_and_in_jml(text, expected, jml):
    expression = expression_of(text, jml)
    assert show(expression) == expected
    assert (expression.start, expression.end) == (0, len(text))


@pytest.mark.parametrize(("text", "expected"), JML)
def test_jml(text, expected):
    assert show(expression_of(text, jml=True)) == expected


@pytest.mark.parametrize(
    "text", ["", "a b", "a +", "a;", "a ==> b", r"\result", "a[*]", "a.*", "a > > b", "int", "new int[]", "a # b"]
)
def test_malformed_java(text):
    assert expression_of(text) is None


@pytest.mark.parametrize("text", ["a ==> b <== c", r"(\forall i; b)", "(* open", r"\forall int i"])
def test_malformed_jml(text):
    assert expression_of(text, jml=True) is None


@pytest.mark.parametrize("name", ["b", r"\u0062"])
def test_a_range_keeps_the_offsets_of_the_whole_text(name):
    text = f"x = (a  >>> {name}[i--]) ; junk"
    expression = parse_expression(Source("T.java", text), 4, text.index(";"), jml=False)
    nodes = list(walk(expression))
    assert {text[node.start : node.end] for node in nodes} == {
        *(f"(a  >>> {name}[i--])", f"a  >>> {name}[i--]", "a", f"{name}[i--]", name, "i--", "i")
    }
    operators = [node.operator_start for node in nodes if hasattr(node, "operator_start")]
    assert operators == [text.index(">>>"), text.index("--")]


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("1_000", "int", 1000),
        ("0_17", "int", 15),
        ("0b1_01L", "long", 5),
        ("0xFFFF_FFFF", "int", -1),
        ("0xFFFFFFFFL", "long", 2**32 - 1),
        ("020000000000", "int", -(2**31)),
        ("0x8000000000000000l", "long", -(2**63)),
        ("1e-3", "double", 0.001),
        (".5f", "float", 0.5),
        ("0.1F", "float", 13421773 / 2**27),
        ("1.00000017881393432617187499f", "float", 1 + 2**-23),  # As a `double`, it would be a tie.
        ("1.4e-45f", "float", 2**-149),
        ("0e999999999", "double", 0),
        ("09.", "double", 9),
        ("1_0d", "double", 10),
        ("0x1.8p+1", "double", 3),
        ("0x1.00000100000000001p0f", "float", 1 + 2**-23),
        ("0x1.000001p0f", "float", 1),
        ("true", "boolean", True),
        ("null", "null", None),
        (r"'\''", "char", 39),
        (r"'\377'", "char", 255),
        (r"'\uD800'", "char", 0xD800),
        (r'"\477\s\\u0041\\\u0041"', "string", "'7 \\u0041\\A"),
        ('"😀"', "string", "\ud83d\ude00"),
        ('"/*@ x @*/"', "string", "/*@ x @*/"),
        ('"""\r\n    a "b"  \r\n\r\n      c\\\n    d\\s\n   """', "string", ' a "b"\n\n   c d \n'),
        ('"""\n  a\\"""b"""', "string", 'a"""b'),
    ],
)
def test_literals(text, kind, value):
    literal = expression_of(text)
    assert (literal.kind, literal.value) == (kind, value)


def test_the_smallest_integers_need_their_minus():
    assert show(expression_of("-2147483648 + (int) -9223372036854775808L")) == (
        "[[-2147483648] + [[-9223372036854775808] as int]]"
    )


@pytest.mark.parametrize(
    "text",
    [
        *["2147483648", "a - 2147483648", "-2147483649", "0x1FFFFFFFF", "9223372036854775808L", "08", "1_", "0x"],
        *["0b2", "1e", "1x", "''", "'ab'", "'😀'", r'"\q"', r'"\u12"', '"open', r'"open\"', '"""a"""', '"""\nopen'],
        *["1e309", "3.5e38f", "1e-324", "1e-46f", "0x1p1024", "1e999999999"],
        pytest.param("9" * 10_000, id="huge"),
    ],
)
def test_malformed_literals(text):
    assert expression_of(text) is None
