"""Makes a program that computes with `float` and `double` from a seed. The entry point is `generate`.

Its inputs are the bits of a `double`, the bits of a `float`, and an integer. It returns a digest of the bits of what
it has computed, so that a wrong last place or a wrong sign of zero shows.
"""

import struct
from random import Random

from jvm_expressions import Variable
from jvm_programs import Program

_INPUTS = 6
_EDGES = [0.0, 0.5, 1.0, 1.5, 2.5, 0.1, 0.49999999999999994, 127.5, 65536.0, 2.0**23 + 1, 2.0**31, 2.0**52 - 0.5]
_EDGES += [2.0**63, 1e-45, 1.1754943e-38, 3.4028234e38, float("inf"), float("nan")]
_DOUBLE_EDGES = [*_EDGES, 5e-324, 2.2250738585072014e-308, 3.4028235677973366e38, 1.7976931348623157e308]
_INTEGERS = [0, 1, -1, 7, -100, 2**24 + 1, 2**53 + 1, 2**60 + 2**36 + 1, 2**63 - 1, -(2**63)]
_LEAVES = {
    "double": ["d", "d", "d", "0.1", "2.0", "-0.0", "3", "1e308", "Double.MIN_VALUE", "Double.NaN", "Math.PI"],
    "float": ["f", "f", "f", "0.1f", "0.5f", "-0f", "Float.MAX_VALUE", "Float.NEGATIVE_INFINITY"],
    "long": ["n", "(int) n", "(char) n", "(byte) n"],
}
_ON_NUMBERS = ["({0} + {0})", "({0} - {0})", "({0} * {0})", "({0} / {0})", "(-{0})", "(<boolean> ? {0} : {0})"]
_ON_NUMBERS += ["Math.abs({0})", "Math.min({0}, {0})", "Math.max({0}, {0})", "Math.signum({0})", "({0} + <long>)"]
_FORMS = {
    "double": [
        *(each.format("<double>") for each in _ON_NUMBERS),
        *(f"Math.{name}(<double>)" for name in ("floor", "ceil", "rint", "toRadians", "toDegrees")),
        *("(<float> - <double>)", "<float>", "<long>", "Double.valueOf(<double>).doubleValue()"),
    ],
    "float": [*(each.format("<float>") for each in _ON_NUMBERS), "<double>", "<double>", "<long>"],
    "long": [
        *(f"({to}) <{of}>" for to in ("long", "int", "short", "byte", "char") for of in ("double", "float")),
        *("Math.round(<double>)", "Math.round(<float>)", "Double.compare(<double>, <double>)"),
        *("Float.compare(<float>, <float>)", "Double.hashCode(<double>)", "(<boolean> ? 1 : 0)"),
    ],
    "boolean": [
        *(f"<{of}> {test} <{of}>" for test in ("<", "<=", ">", ">=", "==", "!=") for of in ("double", "float")),
        *(f"Double.{name}(<double>)" for name in ("isNaN", "isInfinite", "isFinite")),
        *("<float> == <long>", "Double.valueOf(<double>).equals(<double>)"),
    ],
}
_STATEMENTS = ["d += <float>;", "f *= <double>;", "n -= <double>;", "d--;", "++f;", "if (<boolean>) d = <double>;"]
_CLASS = """\
class {name} {{
static long run(long a, int b, long n) {{
double d = Double.longBitsToDouble(a);
float f = Float.intBitsToFloat(b);
{statement}
return (Double.doubleToLongBits({double}) * 3 + Float.floatToIntBits({float})) * 3 + {long};
}}
}}
"""


def generate(seed):
    random, name = Random(seed), f"F{seed}"
    results = {type: _expression(random, type, random.choice([1, 1, 2])) for type in _LEAVES}
    text = _CLASS.format(name=name, statement=_filled(random, random.choice(_STATEMENTS), 0), **results)
    parameters = Variable("a", "long"), Variable("b", "int"), Variable("n", "long")
    inputs = [
        (_bits(random, _DOUBLE_EDGES, "<d", "<q"), _bits(random, _EDGES, "<f", "<i"), random.choice(_INTEGERS))
        for _ in range(_INPUTS)
    ]
    return Program(seed, name, text, parameters, inputs)


def _expression(random, type, depth):
    if depth <= 0 and type in _LEAVES:
        return f"(({type}) {random.choice(_LEAVES[type])})"
    return f"(({type}) ({_filled(random, random.choice(_FORMS[type]), depth - 1)}))"


def _filled(random, form, depth):
    for type in _FORMS:
        while f"<{type}>" in form:
            form = form.replace(f"<{type}>", _expression(random, type, depth), 1)
    return form


def _bits(random, edges, number, integer):
    style = random.random()
    if style < 0.2:
        return struct.unpack(integer, random.randbytes(struct.calcsize(integer)))[0]
    value = random.choice(edges) if style < 0.7 else random.uniform(0, 10) ** random.randint(1, 4)
    return struct.unpack(integer, struct.pack(number, random.choice((1, -1)) * value))[0]
