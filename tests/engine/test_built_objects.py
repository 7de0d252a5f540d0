"""Receivers that are built by calls: what they find, and what is said where no calls lead to a failure."""

import pytest

LACKS = "No calls were found"


def story(failure):
    return " ".join(each for each in failure.details if "`new " in each or "A.empty" in each or LACKS in each)


def test_a_failure_is_shown_with_the_fewest_calls_that_were_found(project):
    failure = project.failure("""
        class A {
            private /*@ spec_public @*/ int count, last;
            //@ requires 0 < step && step < 3;
            void add(int step) { count++; last = step; }
            void reject(int step) { throw new IllegalStateException(); }
            //@ ensures \\result != 6;
            int product() { return count % 100 * (last % 100); }
        }
    """)
    assert failure.inputs == {"this": {"count": 3, "last": 2}}
    assert story(failure).endswith("`new A()`, then `add(1)` 2 times, then `add(2)`.")


def test_a_counter_is_driven_to_the_state_that_fails(project):
    failure = project.failure("""
        class A {
            private /*@ spec_public @*/ int n;
            //@ invariant 0 <= n && n <= 70;
            //@ ensures true;
            void inc() { n++; }
        }
    """)
    assert "`inc()` 70 times" in story(failure)


def test_a_static_factory_makes_the_object_and_its_collections_are_kept(project):
    failure = project.failure("""
        import java.util.*;
        class A {
            private final Map<String, Integer> counts = new TreeMap<>();
            private A() {}
            static A empty() { return new A(); }
            void put(String key) { counts.put(key, 7); }
            //@ ensures \\result;
            boolean isEmpty() { return counts.isEmpty(); }
        }
    """)
    assert failure.inputs == {"this": {"counts": {"": 7}}}
    assert '`A.empty()`, then `put("")`' in story(failure)


@pytest.mark.parametrize(
    ("field", "other", "lacks"),
    [
        ("private", "", True),
        ("", "", False),
        ("private", "A negated() { A copy = new A(); copy.size = -size; return copy; }", False),
        ("private", "void load() { size = Unknown.read(); }", False),
        ("private", "void set(int size) { this.size = size; }", False),
    ],
)
def test_an_invariant_seems_to_be_lacking_only_if_a_client_has_no_way_to_the_state(project, field, other, lacks):
    failure = project.failure(f"""
        class A {{
            {field} /*@ spec_public @*/ int size;
            void grow() {{ if (size < 100) size++; }}
            {other}
            //@ ensures \\result != -4321;
            int size() {{ return size; }}
        }}
    """)
    assert (LACKS in story(failure)) == lacks


def test_calls_meet_an_invariant_that_neither_random_fields_nor_the_solver_can(project):
    text = """
        class A {
            private /*@ spec_public @*/ String path = "q";
            A() { path = path + '/' + 'w'; }
            //@ invariant path.matches("[q]/[w](/[x])*");
            void descend() { path = path + "/" + 'x'; }
            //@ ensures \\result < 7;
            int length() { return path.length(); }
        }
    """
    assert "`descend()` 2 times" in story(project.failure(text, fixes=False))


def test_the_solver_checks_built_objects_where_all_objects_are_too_many(project):
    text = """
        class A {
            private /*@ spec_public @*/ final boolean[][] lit = new boolean[7][7];
            private /*@ spec_public @*/ int count;
            //@ invariant (\\forall int r; 0 <= r < 7; lit[r].length == 7);
            //@ invariant (\\forall int r, s; 0 <= r < s < 7; lit[r] != lit[s]);
            //@ invariant count == (\\num_of int r, c; 0 <= r < 7 && 0 <= c < 7; lit[r][c]);
            //@ requires 0 <= r && r < 7 && 0 <= c && c < 7 && !lit[r][c];
            void light(int r, int c) { lit[r][c] = true; count++; }
        }
    """
    method = project.method(text, method="light")
    assert method.verdict == "holds-within-bounds"
    assert "built-objects" in [each.kind for each in method.bounds]


CARD = """
    class Card {
        private int[] pin = new int[4];
        private int tries;
        void fail() { if (tries < 3) tries++; }
        /*@ pure @*/ int tries() { return tries; }
        /*@ pure @*/ int first() { return pin[0]; }
    }
"""
TAKES_CARD = "class A { //@ ensures \\result != 2;\n static int f(Card card) { return %s; } }"
HOLDS_CARD = """
    class A {
        private final Card kept;
        A(Card card) { kept = card; }
        //@ ensures \\result != 2;
        int f() { Card card = kept; return %s; }
    }
"""


@pytest.mark.parametrize("user", [TAKES_CARD, HOLDS_CARD], ids=["argument", "field"])
def test_other_objects_than_the_receiver_are_built_too(project, user):
    reachable = story(project.failure(CARD + user % "card.tries()", method="f", fixes=False))
    assert reachable.endswith("`card` comes from `new Card()`, then `fail()` 2 times.")
    impossible = story(project.failure(CARD + user % "card.first()", method="f", fixes=False))
    assert impossible.endswith("give `card` this state, so `Card` seems to lack an invariant.")


def test_calls_that_need_each_other_are_found(project):
    text = """
        import java.util.*;
        class A {
            private final Set<Integer> people = new HashSet<>(), members = new HashSet<>(), heads = new HashSet<>();
            void add(int id) { if (id < 1000) throw new IllegalArgumentException(); people.add(id); }
            void join(int id) { if (!people.contains(id)) throw new IllegalArgumentException(); members.add(id); }
            void lead(int id) { if (!members.contains(id)) throw new IllegalArgumentException(); heads.add(id); }
            //@ ensures \\result;
            boolean isHeadless() { return heads.isEmpty(); }
        }
    """
    assert ", then `lead(" in story(project.failure(text, fixes=False))


def test_no_invariant_seems_to_be_lacking_while_a_call_has_never_succeeded(project):
    text = """
        class A {
            private boolean isOpen;
            void open(int a, int b) { if (a / 7 != 918273 || b != a / 3) throw new Error(); isOpen = true; }
            //@ ensures !\\result;
            boolean isOpen() { return isOpen; }
        }
    """
    assert LACKS not in story(project.failure(text, fixes=False))


def test_a_script_goes_on_with_a_copy(project):
    text = """
        class A {
            private int n;
            /*@ pure @*/ A next() { A other = new A(); other.n = n % 9 + 1; return other; }
            //@ ensures \\result != 2;
            int n() { return n; }
        }
    """
    assert "then `next()` 2 times" in story(project.failure(text, method="n", fixes=False))
