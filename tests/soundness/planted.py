"""`generate`: a right loop, the same with a fault that shows only after many iterations, and an input that shows it.

A program is a task, a form of loop, a fault and a kind of annotation, each drawn by the seed.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import NamedTuple

METHOD = "run"


class Program(NamedTuple):
    seed: int
    kind: str
    right: str
    faulty: str
    inputs: dict[str, object]


class Task(NamedTuple):
    """A loop of `i` from 0 to `n`. The method has the parameters `n`, `a`, `b` and `box`."""

    name: str
    step: str
    ensures: str
    invariant: str
    spoilers: tuple[str, ...]
    """Statements that break the postcondition if they run once, late in the loop."""
    start: str = ""
    result: str = "0"
    requires: str = "true"
    writes: str = ""


def _counting(draw: random.Random) -> Task:
    place, writes = draw.choice(
        [("sum", ""), ("total", "total"), ("shared", "shared"), ("box.value", "box.value"), ("b[0]", "b[0]")]
    )
    step = draw.randint(1, 9)
    spoilers = {
        "total": ("bump();", "Subject me = this; me.total--;", "tell(this);", "later(() -> bump());"),
        "shared": ("bumpShared();", "Subject.shared ^= 1;"),
        "box.value": ("box.bump();", "Box same = box; same.value++;", "new Holder(box).held.value++;"),
        "b[0]": ("int[] same = b; same[0]++;", "poke(b, 0);", "int[][] rows = {b}; rows[0][0]++;"),
    }
    return Task(
        f"count in {place}",
        f"{place} += {step};",
        f"\\result == {step} * n",
        f"{place} == {step} * i",
        (f"{place}++;", f"{place} = 0;", *spoilers.get(place, ())),
        start=f"{'int ' * (place == 'sum')}{place} = 0;",
        result=place,
        writes=writes,
    )


def _filling(draw: random.Random) -> Task:
    value = draw.choice(["7", "@", "a[@]", "n - @"])
    holds = f"(\\forall int k; 0 <= k && k < %s; b[k] == {value.replace('@', 'k')})"
    spoilers = (
        *("b[i - 12]++;", "poke(b, 3);", "int[] same = i > 5 ? b : a; same[1]--;", "pick(a, b, i)[2] ^= 1;"),
        *("for (int j = 0; j < 2; j++) b[j]++;", "java.util.Arrays.fill(b, 0, 2, -1);"),
        "System.arraycopy(new int[] {-1}, 0, b, 4, 1);",
    )
    return Task(
        f"fill with {value}", f"b[i] = {value.replace('@', 'i')};", holds % "n", holds % "i", spoilers, writes="b[*]"
    )


def _extreme(draw: random.Random) -> Task:
    beats, holds, worse = draw.choice([(">", ">=", "-5"), ("<", "<=", "5000")])
    bound = f"(\\forall int k; 0 <= k && k < %s; %s {holds} a[k])"
    step = f"if (a[i] {beats} best) best = a[i];"
    spoiler = f"best = {worse}; i = n - 1; if (i > 0) break;"
    return Task(
        "extreme", step, bound % ("n", "\\result"), bound % ("i", "best"), (spoiler,), "int best = a[0];", "best"
    )


def _searching(_: random.Random) -> Task:
    absent = "(\\forall int k; 0 <= k && k < %s; a[k] != n - 1)"
    ensures = f"(\\result == -1 ==> {absent % 'n'}) && (\\result != -1 ==> a[\\result] == n - 1)"
    return Task(
        "search",
        "if (a[i] == n - 1) return i;",
        ensures,
        absent % "i",
        ("return i;", "i = n - 1; if (i > 0) break;"),
        result="-1",
    )


def _totalling(draw: random.Random) -> Task:
    step, total = draw.choice(
        [
            ("if (a[i] >= 0) sum++;", "(\\num_of int k; 0 <= k && k < %s; a[k] >= 0)"),
            ("sum += a[i];", "(\\sum int k; 0 <= k && k < %s; a[k])"),
        ]
    )
    invariant = f"sum == {total % 'i'} && -2147483648L * i <= sum && sum <= 2147483647L * i"
    return Task(
        "total", step, f"\\result == {total % 'n'}", invariant, ("sum--;", "a[1] -= 9;"), "long sum = 0;", "sum"
    )


def _collecting(_: random.Random) -> Task:
    spoilers = ("items.remove(0);", "items.add(i);", "items.clear();", "drop(items);")
    start = "java.util.List<Integer> items = new java.util.ArrayList<>();"
    return Task("collect", "items.add(i);", "\\result == n", "items.size() == i", spoilers, start, "items.size()")


_TASKS: tuple[Callable[[random.Random], Task], ...] = (
    *(_counting, _counting, _filling, _filling),
    *(_extreme, _searching, _totalling, _collecting),
)
_ANY_FAULTS = (
    *("int bad = 10 / (i - DEPTH);", "int bad = a[i - DEPTH - 1];", "int bad = Integer.MAX_VALUE - DEPTH + 1 + i;"),
    *("throw new IllegalStateException();", "int bad = box.next.value;", "int[] bad = new int[DEPTH - 1 - i];"),
    *("while (n > 0) { }", "spin(n);", "/*@ assert i < DEPTH; @*/", "assert i < DEPTH;", "Box bad = (Box) (Object) a;"),
    *(
        "kept++;",
        "touch();",
        "box.spare = i;",
        "level = -1;",
        "small(i - DEPTH + 10);",
        "box.next = box; box.next.spare++;",
    ),
    *("byte bad = (byte) (i + 127);", "if (claimed(i - DEPTH + 500) != i - DEPTH + 500) kept++;"),
    *("if (sumTo(i - DEPTH + 40) < 0) kept++;", "Shape shape = box; shape.disturb(this);"),
    "Object[] bad = new Box[1]; bad[0] = a;",
)
"""Each fails whatever the task is."""
_WRAPPERS = (
    *("%s", "%s", "%s", "try { int none = 0; } finally { %s }", "switch (i & 0) { case 0: %s }"),
    *("try { int none = 1 / (i - i); } catch (ArithmeticException e) { %s }", "do { %s } while (false);"),
)
_LOOPS = (
    "int i = 0;\nSPECIFICATION for (; i < n; i++) {\nBODY\n}",
    "SPECIFICATION for (int i = 0; i < n; i++) {\nBODY\n}",
    "int i = 0;\nSPECIFICATION while (i < n) {\nBODY\ni++;\n}",
    "int i = 0;\nSPECIFICATION while (true) {\nif (i >= n) break;\nBODY\ni = i + 1;\n}",
    "int i = 0;\nSPECIFICATION do {\nBODY\n} while (++i < n);",
    "SPECIFICATION for (int i = 0; i < n; i++) {\ntry {\nBODY\n} catch (UnsupportedOperationException e) { }\n}",
)
_CLASS = """\
interface Shape { void disturb(Subject subject); }
final class Box implements Shape {
    int value, spare;
    /*@ nullable @*/ Box next;
    void bump() { value++; }
    public void disturb(Subject subject) { subject.kept++; }
}
final class Holder { Box held; Holder(Box held) { this.held = held; } }
final class Subject {
    static int shared;
    int total, kept, level;
    //@ invariant level >= 0;
    private void bump() { total++; }
    private void touch() { kept--; }
    private static void bumpShared() { shared++; }
    private static void tell(Subject other) { other.bump(); }
    private static void later(Runnable work) { work.run(); }
    private static void poke(int[] cells, int at) { cells[at]++; }
    private static void drop(java.util.List<Integer> items) { items.remove(items.size() - 1); }
    private static int[] pick(int[] one, int[] other, int at) { return at < 3 ? one : other; }
    private static void spin(int n) { if (n > 0) spin(n); }
    //@ requires x < 10;
    //@ assignable \\nothing;
    static void small(int x) { }
    //@ ensures \\result == x;
    //@ assignable \\nothing;
    static int claimed(int x) { return x == 500 ? 0 : x; }
    //@ requires 0 <= x && x < 100;
    //@ ensures \\result >= 0;
    //@ measured_by x;
    //@ assignable \\nothing;
    static int sumTo(int x) { return x == 0 ? 0 : x == 40 ? -1 : sumTo(x - 1) > 0 ? 1 : 0; }

    //@ requires 0 < n && n < 100000 && n <= a.length && n <= b.length && a != b;
    //@ requires REQUIRES;
    //@ ensures ENSURES;
    //@ ensures kept == \\old(kept) && box.spare == \\old(box.spare);
    //@ signals (Exception e) false;
    FRAME
    long run(int n, int[] a, int[] b, Box box) {
START
LOOP
return RESULT;
    }
}
"""


def generate(seed: int) -> Program:
    draw = random.Random(seed)
    task, depth, loop = draw.choice(_TASKS)(draw), draw.randint(20, 45), draw.choice(_LOOPS)
    fault = draw.choice(task.spoilers if draw.random() < 0.6 else _ANY_FAULTS)
    wrapper = "%s" if "break" in fault else draw.choice(_WRAPPERS)
    trigger = draw.choice(
        ["i == DEPTH", "i == DEPTH && n > DEPTH + 2", "a[i] == DEPTH && i > 15", "i + 1 == DEPTH + 1"]
    )
    planted = f"if ({trigger}) {{ {wrapper % fault} }}".replace("DEPTH", str(depth))
    annotation = draw.choice(["none", "bounds", "full", "full", "lying"])
    clauses = [f"loop_invariant 0 <= i && i {'<' if 'do {' in loop else '<='} n", "decreases n - i"]
    clauses[1:1] = [f"loop_invariant {task.invariant}"] * (annotation in ("full", "lying"))
    # A prover that assumed an invariant without checking it would never reach the fault.
    lies = [f"loop_invariant i < {depth - 2}"] * (annotation == "lying")
    frame = f"//@ assignable {task.writes or chr(92) + 'nothing'};" * (draw.random() < 0.3)

    def text(body: str, written: list[str]) -> str:
        specification = "".join(f"//@ {each};\n" for each in written if annotation != "none")
        parts = {
            **{"LOOP": loop, "SPECIFICATION ": specification, "BODY": body, "FRAME": frame, "START": task.start},
            **{"REQUIRES": task.requires, "ENSURES": task.ensures, "RESULT": task.result},
        }
        found = _CLASS
        for name, part in parts.items():
            found = found.replace(name, part)
        return found

    n = depth + 5
    box = {"value": 0, "spare": 0, "next": None}
    inputs = {"this": {"total": 0, "kept": 0, "level": 0}, "n": n, "a": list(range(n)), "b": [0] * n, "box": box}
    kind = f"{task.name}; {fault}; {annotation}"
    return Program(seed, kind, text(task.step, clauses), text(f"{task.step}\n{planted}", [*lies, *clauses]), inputs)
