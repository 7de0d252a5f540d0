"""Makes a program that calls the methods of one collection, from a seed. The entry point is `generate`.

`collections.txt` has the steps, one a line, in groups. There `$` is the collection, `E` is the type of its elements or
keys, and a word after `#` is filled at random: see `_Blanks`. A step that throws is noted, and the program goes on.
"""

import re
from pathlib import Path
from random import Random

from jvm_expressions import Variable
from jvm_programs import Program

_STEPS = {
    name: lines
    for part in re.split(r"^=== ", Path(__file__).with_name("collections.txt").read_text("utf-8"), flags=re.M)[1:]
    for name, *lines in [part.splitlines()]
}
_LIST, _SET = "Collection List Removing FailFast", "Collection Set Removing FailFast"
_KINDS = [
    ("ArrayList<E>", f"{_LIST} ArrayList", "new ArrayList<>()|new ArrayList<>(3)|new ArrayList<>(#list)"),
    ("LinkedList<E>", f"{_LIST} Queue Deque", "new LinkedList<>()|new LinkedList<>(#list)"),
    ("Vector<E>", f"{_LIST} Vector", "new Vector<>()|new Vector<>(2)|new Vector<>(#list)"),
    ("Stack<E>", f"{_LIST} Stack", "new Stack<>()"),
    ("List<E>", "Collection List", "Arrays.asList(#e, #e, #e)|new Own()|Collections.unmodifiableList(#list)"),
    ("List<E>", "Collection List", "#List.of|Collections.nCopies(3, #e)"),
    ("List<E>", "Collection List", "Collections.emptyList()|Collections.singletonList(#e)"),
    ("ArrayDeque<E>", "Collection Removing Queue Deque", "new ArrayDeque<>()|new ArrayDeque<>(1)"),
    (
        "PriorityQueue<E>",
        "Collection FailFast Queue PriorityQueue",
        "new PriorityQueue<>()|new PriorityQueue<>(2)|new PriorityQueue<>(#order)|new PriorityQueue<>(1, #order)",
    ),
    ("HashSet<E>", _SET, "new HashSet<>()|new HashSet<>(#capacity)|new HashSet<>(#list)"),
    ("LinkedHashSet<E>", _SET, "new LinkedHashSet<>()|new LinkedHashSet<>(#capacity)"),
    ("TreeSet<E>", f"{_SET} TreeSet", "new TreeSet<>()|new TreeSet<>(#order)"),
    ("Set<E>", "Collection Set", "Collections.emptySet()|Collections.singleton(#e)"),
    ("Set<E>", "Unordered", "#Set.of"),
    ("HashMap<E, Integer>", "Map Mutable", "new HashMap<>()|new HashMap<>(#capacity)|new HashMap<>(#map)"),
    ("HashMap<E, Integer>", "Map", "new HashMap<>()"),
    (
        "LinkedHashMap<E, Integer>",
        "Map Mutable",
        "new LinkedHashMap<>()|new LinkedHashMap<>(4)|new LinkedHashMap<>(#map)|new Recent()",
    ),
    ("TreeMap<E, Integer>", "Map Mutable TreeMap", "new TreeMap<>()|new TreeMap<>(#order)"),
    (
        "Map<E, Integer>",
        "Map",
        "Collections.emptyMap()|Collections.singletonMap(#e, 1)|Collections.unmodifiableMap(#map)",
    ),
    ("Map<E, Integer>", "UnorderedMap", "#Map.of|Map.ofEntries(Map.entry(#constant, 1))"),
    ("E[]", "Array", "new E[] {#constant, #constant, #constant, #constant}"),
]
"""The type of the collection, the groups of steps that suit it, and the ways to make it."""
KINDS = len(_KINDS)
"""So many seeds in a row give each kind of collection."""
ALL_STEPS = 1000
"""A program of this length has each step that suits its collection, and makes that in each way."""
_ELEMENTS = {"Integer": "Integer.valueOf({})", "String": "word({})", "Key": "new Key({})"}
_NUMBERS = (0, 1, 2, 3, 4, 5, 16, 17, 33, 64, -1, -16, 1000, 65536, 65541)
_CLASS = """\
import java.util.*;

/*@ nullable_by_default @*/ class {name} {{
static long seen;
static void see(int number) {{ seen = seen * 3 + number; }}
static void see(boolean truth) {{ see(truth ? 1 : 2); }}
static void see(Object value) {{
    if (value instanceof Iterable<?> all) for (Object each : all) see(each);
    else if (value instanceof Object[] all) for (Object each : all) see(each);
    else if (value instanceof Map<?, ?> map) see(map.entrySet());
    else if (value instanceof Map.Entry<?, ?> entry) {{ see(entry.getKey()); see(entry.getValue()); }}
    else see(value == null ? -7 : value instanceof Key key ? key.id : value.hashCode());
}}
static void failed(RuntimeException e) {{
    see(e instanceof IndexOutOfBoundsException ? 11 : e instanceof NoSuchElementException ? 12
        : e instanceof ConcurrentModificationException ? 13 : e instanceof UnsupportedOperationException ? 14
        : e instanceof NullPointerException ? 15 : e instanceof IllegalStateException ? 16
        : e instanceof IllegalArgumentException ? 17 : e instanceof EmptyStackException ? 18 : 19);
}}
static String word(int n) {{ return new String(new char[] {{(char) ('a' + (n & 15)), (char) ('a' + (n >> 4 & 7))}}); }}
static final class Key implements Comparable<Key> {{
    final int id;
    Key(int id) {{ this.id = id; }}
    public boolean equals(Object other) {{ return other instanceof Key key && id == key.id; }}
    public int hashCode() {{ return id >> 1; }}
    public int compareTo(Key other) {{ return Integer.compare(id >> 1, other.id >> 1); }}
    public String toString() {{ return word(id); }}
}}
static class Own extends AbstractList<E> {{
    final List<E> inner = new ArrayList<>();
    public int size() {{ return inner.size(); }}
    public E get(int index) {{ return inner.get(index); }}
    public E set(int index, E element) {{ return inner.set(index, element); }}
    public void add(int index, E element) {{ inner.add(index, element); }}
    public E remove(int index) {{ return inner.remove(index); }}
}}
static class Recent extends LinkedHashMap<E, Integer> {{
    Recent() {{ super(4, 0.75f, true); }}
    protected boolean removeEldestEntry(Map.Entry<E, Integer> eldest) {{ return size() > 3; }}
}}
static List<E> listOf(E... all) {{ return new ArrayList<>(Arrays.asList(all)); }}
static Map<E, Integer> mapOf(E... keys) {{
    Map<E, Integer> map = new LinkedHashMap<>();
    for (E key : keys) map.put(key, map.size());
    return map;
}}
static long run(int a, int b) {{
seen = 0;
{body}
return seen;
}}
}}
"""


def generate(seed, steps):
    """Few steps suit the circuits. Many make a hash table grow."""
    random = Random(seed)
    type, groups, makers = _KINDS[seed % len(_KINDS)]
    element = random.choice(list(_ELEMENTS))
    blanks = _Blanks(random, element, has_nulls=random.random() < 0.3)
    lines = [f"{type} $ = {random.choice(makers.split('|'))};"]
    if steps == ALL_STEPS and "Array" not in groups.split():
        ways = [each for way in makers.split("|") for each in blanks.with_each_length(way)]
        lines += [f"{{ {type} made = {each}; see(made.size()); }}" for each in ways]
    if steps > 5 and ("Removing" in groups or "FailFast" in groups or "Mutable" in groups):
        filling = (
            random.choice(["$.put(#any, 1);", "$.merge(#any, 1, Integer::sum);"]) if "Map" in type else "$.add(#any);"
        )
        lines += [filling] * random.choice([2, 4, 6, 12, 13, 14, 25])
    choices = [line for group in groups.split() for line in _STEPS[group]]
    for step in random.sample(choices, min(steps, len(choices))):
        lines.append(
            f"try {{ {step} }} catch (RuntimeException e) {{ failed(e); }}" + " see($);" * ("Unord" not in groups)
        )
    body = blanks.fill("\n".join(lines)).replace("$", "held")
    name = f"C{seed}x{steps}"
    text = re.sub(r"\bE\b", element, _CLASS.format(name=name, body=body))
    inputs = [(random.randrange(-4, 40), random.randrange(-4, 40)) for _ in range(3)]
    return Program(seed, name, text, (Variable("a", "int"), Variable("b", "int")), inputs)


class _Blanks:
    """A blank is filled by the method of its name."""

    def __init__(self, random, element, *, has_nulls):
        self._random, self._form, self._has_nulls = random, _ELEMENTS[element], has_nulls

    def fill(self, text):
        return re.sub(
            r"#(\w+)(\.of)?",
            lambda at: self._of(at[1], self._random.randrange(11)) if at[2] else getattr(self, at[1])(),
            text,
        )

    def with_each_length(self, maker):
        """`List.of` and its kin have an overload for each length up to 10."""
        kind = re.fullmatch(r"#(\w+)\.of", maker)
        return [self._of(kind[1], length) for length in range(11 if kind[1] == "Map" else 12)] if kind else [maker]

    def constant(self):
        return self._form.format(self._random.choice(_NUMBERS))

    def any(self):
        return self._form.format(self._random.choice([*_NUMBERS, *range(-40, 200, 7)]))

    def e(self):
        """An element, which may be null or depend on an input."""
        if self._has_nulls and self._random.random() < 0.15:
            return "(E) null"
        return self._random.choice([self.constant(), self._form.format(self._random.choice(["a & 3", "b & 17"]))])

    def v(self):
        return "(Integer) " + self._random.choice(["0", "1", "1", "2", "(b & 3)", *["null"] * self._has_nulls])

    def i(self):
        return self._random.choice(["0", "1", "2", "3", "(a & 3)", "(b & 3) - 1"])

    def test(self):
        return self._random.choice(["(Objects.hashCode(x) & 1) == 0", "(Objects.hashCode(x) + a & 3) == 0"])

    def rarely(self):
        return "(a & 3) == 1"

    def order(self):
        orders = ["Collections.<E>reverseOrder()", "Collections.<E>reverseOrder(null)"]
        return self._random.choice([*orders, "(E p, E q) -> (p.hashCode() & 3) - (q.hashCode() & 3)"])

    def capacity(self):
        return self._random.choice(["2", "3", "8", "20", "100"])

    def list(self):
        return f"listOf(new E[] {{{self._several(self.e)}}})"

    def constants(self):
        return f"listOf(new E[] {{{self._several(self.constant)}}})"

    def map(self):
        return f"mapOf(new E[] {{{self._several(self.e)}}})"

    def other(self):
        return self._random.choice([self.list(), f"new HashSet<E>({self.list()})"])

    def set_range(self):
        return self._range("Set")

    def map_range(self):
        return self._range("Map")

    def _range(self, kind):
        def end():
            return f"{self.constant()}, {self._random.choice(['true', 'false'])}"

        views = [
            f".descending{kind}()",
            f".head{kind}({end()})",
            f".tail{kind}({end()})",
            f".sub{kind}({end()}, {end()})",
        ]
        return "$" + "".join(self._random.sample(views, self._random.choice([1, 1, 2])))

    def _several(self, make):
        return ", ".join(make() for _ in range(self._random.randrange(4)))

    def _of(self, kind, length):
        numbers = self._random.sample(range(0, 32, 2), length)
        return f"{kind}.of({', '.join(self._form.format(each) + ', 1' * (kind == 'Map') for each in numbers)})"
