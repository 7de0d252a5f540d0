"""Text that is deep, cyclic or damaged is typed or refused. With exponential work, these tests would not end."""

import random
import re
from pathlib import Path

import pytest
from semantic_support import Typed, typed_class

from locfaults.java.semantic.printer import show


def nested(before, core, after, depth):
    return before * depth + core + after * depth


def numbered(template, count):
    return "".join(template.replace("#", str(each)).replace("@", str(each + 1)) for each in range(count))


ACCEPTED = {
    "sum": f"int f(int x) {{ return x{' + x' * 4900}; }}",
    "conditionals": f"Object f(boolean b) {{ return List.of({'b ? this : ' * 4900}1); }}",
    "patterns": f"boolean f(Object o) {{ return o instanceof String s{' && s != o' * 4900}; }}",
    "generic calls": f"<X> X id(X x) {{ return x; }} int f = {nested('id(', '1', ')', 400)};",
    "lambdas": f"<X> X f(Function<T, X> g) {{ return null; }} Object o = {numbered('f(a# -> ', 100)}1{')' * 100};",
    "overloads": f"void f(Runnable r) {{ {nested('f(() -> ', 'wait()', ')', 100)}; }} void f(IntSupplier s) {{}}",
    "many variables": f"Map<Integer, Long> m = Map.ofEntries({numbered('Map.entry(#, 1L), ', 200)}null);",
    "doubling strings": 'static final String s0 = "x";' + numbered("static final String s@ = s# + s#;", 50),
    "huge numbers": f"//@ ensures (double) ((\\bigint) 9{' * 9000000000000000000L' * 300}) > 0;\nvoid f() {{}}",
    "diamonds": "interface A0 {} interface B0 {}"
    + numbered("interface A@ extends A#, B# {} interface B@ extends A#, B# {}", 40)
    + "class C implements A40 { int n; Object f(B40 b) { var v = n > 0 ? this : b; return Math.abs(n); } }",
    "expansive inheritance": """interface N<Z> {} class C<X> implements N<N<? super C<C<X>>>> {}
        N<? super C<String>> f(C<String> c) { return c; }""",
}
REFUSED = {
    "doubling types": f"Object f(Stream<String> s) {{ return s{'.map(x -> Map.of(x, x))' * 40}; }}",
    "doubling arguments": f"<X> Map<X, X> d(X x) {{ return null; }} Object f = {nested('d(', '1', ')', 60)};",
    "cyclic inheritance": "class A extends B {} class B extends A {} int f(A a) { return a.x; }",
    "cyclic bounds": "<X extends Y, Y extends X> int f(X x) { return x.y; }",
    "a long chain on an error": f"Object f = missing{'.append(1)' * 4900};",
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name):
    assert typed_class(ACCEPTED[name]).problems == []


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    assert typed_class(REFUSED[name]).problems != []


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("programs").glob("*.java")), ids=lambda each: each.stem
)
def test_swapped_words_are_refused(path):
    pieces = re.split(r"(\b[A-Za-z]\w*)", path.read_text(encoding="utf-8"))
    for seed in range(40):
        chance, damaged = random.Random(seed), list(pieces)
        for at in chance.sample(range(1, len(pieces), 2), 25):
            damaged[at] = chance.choice([each for each in pieces[1::2] if each[0].isupper() == pieces[at][0].isupper()])
        program = Typed("".join(damaged))
        assert program.problems and all(map(show, program.trees))
