"""Generated loops that move references about and write through them. What is proved of one, no run may refute."""

import random
from itertools import islice

from core_support import checked_methods

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.sampling import Sampler
from locfaults.ir.induction import cut
from locfaults.ir.sites import Status
from locfaults.prove.verifier import Verifier

CLASS = """
/*@ nullable_by_default @*/ class N {
    int v; N next; int[] cells; static N last;
    static void put(N n, int x) { n.v = x; }
    static void link(N n, N m) { n.next = m; }
    static N after(N n) { return n.next; }
    static N wrap(N n) { N made = new N(); made.next = n; made.cells = new int[1]; return made; }
    static void fill(int[] cells, int x) { for (int each : cells) cells[0] = x; }
    static N chain() { return wrap(wrap(wrap(null))); }
    static void f(/*@ non_null @*/ int[] steps) {
        N p = chain(), q = chain(), r = q.next, a = p, b = p.next;
        int[] cells = q.cells;
        last = wrap(p);
        try {
            %s
        } catch (RuntimeException e) {}
        //@ assert %s;
    }
}
"""
UNCHANGED = "q.v == 0 && r.v == 0 && cells[0] == 0 && q.next == r && q.cells == cells"
HOLDERS = ["p", "p", "a", "b", "p.next", "p.next", "a.next", "after(p)", "wrap(b)", "last"]
VALUES = ["a", "b", "p.next", "new N()", "q", "q", "q", "r", "wrap(q)", "after(q)"]
STATEMENTS = [
    *("{h}.v = 9;", "{h}.v = 9;", "put({h}, 9);", "{h}.cells[0] = 9;", "fill({h}.cells, 9);"),
    *("a = {v};", "b = {v};", "last = {v};", "{h}.next = {v};", "link({h}, {v});", "{h}.cells = {v}.cells;"),
]


def statement(rng, depth):
    def body():
        return " ".join(statement(rng, depth + 1) for _ in range(rng.randint(2, 4)))

    kind = rng.random()
    if depth == 0 or (depth == 1 and kind < 0.1):
        return f"for (int s{depth} : steps) {{ {body()} }}"
    if depth < 3 and kind < 0.25:
        return f"if (s0 > 0) {{ {body()} {rng.choice(['', 'continue;', 'break;'])} }}"
    if depth < 3 and kind < 0.3:
        return f"try {{ {body()} }} catch (NullPointerException e{depth}) {{ {statement(rng, 3)} }}"
    return rng.choice(STATEMENTS).format(h=rng.choice(HOLDERS), v=rng.choice(VALUES))


def is_proved(domain):
    program = cut(domain.task)
    with Verifier(program, domain, Budget()) as verifier:
        return not verifier.verify(quick=True, stop_early=True).failed


def outcomes(seeds, path):
    """For each program that is proved, its text and whether a run fails."""
    for seed in seeds:
        rng = random.Random(seed)
        text = CLASS % (statement(rng, 0), UNCHANGED)
        path.write_text(text, encoding="utf-8")
        linker, [method] = checked_methods(path)
        if is_proved(linker.link_for_proof(method)):
            domain = linker.link(method)
            machine, inputs = Machine(domain.task, Budget()), islice(Sampler(domain).samples(), 25)
            yield text, any(machine.run(build_state(domain, each)).status is Status.FAIL for each in inputs)


def test_no_run_refutes_what_is_proved(tmp_path):
    proved = dict(outcomes(range(40), tmp_path / "N.java"))
    assert len(proved) >= 5
    assert not [text for text, fails in proved.items() if fails]
