"""The arguments on which each modelled method meets the real one: Java expressions, by the name of their type.

The ordinary ones come first, since a sample of the combinations prefers them.
"""

CLASSES = """\
enum Color { RED, GREEN }
enum Size { SMALL; public String toString() { return "small"; } }
record Pair(int left) {}
static class Nameless { public String toString() { return null; } public int hashCode() { return 5; } }
static class Dozens extends Number {
    public int intValue() { return 100_000; } public long longValue() { return 12; }
    public float floatValue() { return 0f; } public double doubleValue() { return 0d; }
}
static class Letters implements CharSequence {
    public int length() { return 1; } public char charAt(int index) { return 'b'; }
    public CharSequence subSequence(int from, int to) { return this; } public String toString() { return "b"; }
}
"""
LITERALS = ['""', '"null"', '"true"', '"false"', '"RED"']
"""A result may be the same object as one of these."""


class Beyond(str):
    """An argument on which a model may stop at a bound: one past ASCII, a huge size, NaN, or an object
    whose `hashCode` or `toString` is not analyzed.
    """

    __slots__ = ()


def _beyond(*texts):
    return [Beyond(each) for each in texts]


def _arrays(type, *contents):
    return [*(f"new {type}[] {{{each}}}" for each in contents), "null"]


def _boxes(box, primitive):
    return [*(type(each)(f"{box}.valueOf({each})") for each in VALUES[primitive]), "null"]


_SMALL = ("3, 1, 2", "1, 2, 2, 5", "", "1")
_TEXTS = ["ab", "a", "aba", "", "Ab", "b", " b\\t", " ", "@[`{", "AB", "42", "-7", "+7", "+", "-", "1b", "null"]
_FRACTIONS = (1.5, 2.0, 0.0, -0.0, -2.5, 0.1, 1e10, -1.0)
_NUMERALS = ["2147483647", "2147483648", "-2147483648", "-2147483649"]

VALUES = {
    "boolean": ["true", "false"],
    "byte": [f"(byte) {each}" for each in (1, 2, 0, -1, 4, 127, -128)],
    "short": [f"(short) {each}" for each in (1, 2, 0, -1, 4, 128, 32767, -32768)],
    "char": [
        *(f"'{each}'" for each in "abAZz09/:@[`{ "),
        *(f"(char) {each}" for each in (0, 1, 2, 8, 9, 13, 14, 27, 28, 33, 127)),
        *_beyond("'é'", "(char) 0x660", "(char) 0xd800", "(char) 0xffff"),
    ],
    "int": [
        *map(str, (0, 1, 2, 3, -1, 4, -7, 10, 97, -46341)),
        *_beyond("128", "46341", "0x10061", "0x7fffffff", "0x80000000"),
    ],
    "long": [f"{each}L" for each in (1, 2, 0, -1, -7, 10, 2**31, -(2**31), -(2**31) - 1, 2**32, 2**63 - 1, -(2**63))],
    "float": [*(f"{each}f" for each in (*_FRACTIONS, 3e38, 1e-45)), "Float.NEGATIVE_INFINITY", Beyond("Float.NaN")],
    "double": [*map(str, (*_FRACTIONS, 1e308, 5e-324)), "Double.NEGATIVE_INFINITY", Beyond("Double.NaN")],
    "boolean[]": _arrays("boolean", "true, false, true", "true, false, false", "", "false"),
    "byte[]": _arrays("byte", *_SMALL, "127, -128, 0"),
    "short[]": _arrays("short", *_SMALL, "32767, -32768, 0"),
    "char[]": _arrays("char", *_SMALL, "65535, 0, 97"),
    "int[]": _arrays("int", *_SMALL, "0x7fffffff, 0x80000000, 0", "3, 1, 3"),
    "long[]": _arrays("long", *_SMALL, "1L << 32, Long.MIN_VALUE, 0"),
    "float[]": _arrays("float", "1.5f, 0.5f, 2f", "", "Float.NaN, 0f, -0f"),
    "double[]": _arrays("double", "1.5, 0.5, 2d", "", "Double.NaN, 0d, -0d"),
    "Object[]": [
        *_arrays("String", '"b", "a", "ab"', '"a", "ab", "b"', "", '"a", null', "null"),
        *_arrays("Integer", *_SMALL[:2], "1000")[:-1],
        *_arrays("Object", '"a", 1', '"b", new String("a"), "ab"', "null, 1")[:-1],
        *_beyond("new int[][] {{1}, {}}", "new Color[] {Color.GREEN, Color.RED}"),
    ],
    "String": [
        *(f'new String("{each}")' for each in (*_TEXTS, *_NUMERALS)),
        *('""', "null"),
        *_beyond('"É"', '"\\u2003"', '"\\u0660"', '"a\\ud800\\udc61"'),
    ],
    "StringBuilder": [
        *(f'new StringBuilder("{each}")' for each in ("ab", "", "abc", "a")),
        "null",
        *_beyond('new StringBuilder("a\\ud800\\udc61")'),
    ],
    "CharSequence": [
        *('"a"', '"ab"', '""', '"b"', '"x"', 'new StringBuilder("a")', "new StringBuilder()", "new Letters()", "null")
    ],
    "CharSequence[]": _arrays("CharSequence", '"a", new StringBuilder("b")', "", '"a"', '"a", null'),
    "Enum": ["Color.RED", "Color.GREEN", "Size.SMALL", "null"],
    "Number": ["1000", "1L << 32", "(short) 300", "(byte) -1", "new Dozens()", "null"],
    "Comparable": ["1", "2", '"a"', "2L", "'a'", "true", "Color.RED", "Size.SMALL", "null"],
}
VALUES["StringBuffer"] = [type(each)(each.replace("Builder", "Buffer")) for each in VALUES["StringBuilder"]]
VALUES["Object"] = [
    *_beyond(*(VALUES[f"{each}[]"][0] for each in ("int", "Object")), 'new Object[] {"a", 1, null}'),
    *('"a"', "1", "null", 'new String("a")', '"ab"', "2", "1000", "1L", "(short) 1", "(byte) 1", "'a'", "true"),
    "new Nameless()",
    Beyond("new Pair(1)"),
    *_beyond("Color.RED", "Size.SMALL", 'new StringBuilder("a")', "new Object()", "1.5", "new Integer[] {1, 2, 3}"),
    *_beyond(*(VALUES[f"{each}[]"][0] for each in ("boolean", "byte", "short", "char", "long", "float", "double"))),
]
for _primitive in ("boolean", "byte", "short", "char", "int", "long", "float", "double"):
    _box = {"char": "Character", "int": "Integer"}.get(_primitive, _primitive.title())
    VALUES[_box] = _boxes(_box, _primitive)
