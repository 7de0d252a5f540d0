"""`check --cache` gives the report of a run without it, whatever has happened to the files or to the folder."""

import random
import subprocess
from pathlib import Path

import pytest

from locfaults.engine.engine import Engine
from locfaults.engine.interface import Listener
from locfaults.engine.searches import Searches
from locfaults.options import Options, Selection
from locfaults.workspace import cache
from locfaults.workspace.disk import DiskFiles

FILES = {
    "Rates.java": """\
class Rates {
    static final int FEE = 2;
    static int plain(int x) { return x; }
    //@ requires 0 <= x && x < 100;
    //@ ensures \\result == x + 2;
    static int charged(int x) { return plain(x) + FEE; }
}
""",
    "Shape.java": "class Shape {\n    int sides() { return 3; }\n}\n",
    "Bill.java": """\
class Bill {
    //@ requires 0 <= x && x < 50;
    //@ ensures \\result > x;
    static int total(int x) { return Rates.charged(x); }
    //@ ensures \\result >= 3;
    static int corners(Shape shape) { return shape.sides(); }
    //@ ensures \\result == y;
    static int same(int y) { return y; }
}
""",
}
EDITS = [
    ("Rates.java", "FEE = 2", "FEE = 0"),
    ("Rates.java", "{ return x; }", "{ return x - 2; }"),
    ("Rates.java", "x < 100", "x < 10"),
    ("Rates.java", "class Rates {", "class Rates {\n"),
    ("Shape.java", "return 3", "return 2"),
    ("Bill.java", "{ return y; }", "{ return -y; }"),
    ("Bill.java", "\\result > x", "\\result > x + 2"),
    ("Bill.java", "class Bill {", "// above\nclass Bill {"),
    ("Bill.java", "static int same", "static int same("),
]
LINE = Path("Line.java"), "class Line extends Shape {\n    int sides() { return 1; }\n}\n"
OPTIONS = Options(timeout=120)


@pytest.fixture
def files(cli):
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("kept").mkdir()


@pytest.fixture
def linked(monkeypatch):
    """The names of the methods that have been worked on."""
    names, real = set(), Searches.job
    monkeypatch.setattr(Searches, "job", lambda self, method: names.add(method.name) or real(self, method))
    return names


def results(engine, options=OPTIONS):
    found = [engine.check(name, options, Selection(), Listener()) for name in FILES]
    return [(each.methods, each.problems, each.without_contract) for each in found]


def cached(options=OPTIONS):
    return results(cache.Cache("kept", DiskFiles()), options)


def edit(name, old, new):
    text = Path(name).read_text()
    Path(name).write_text(text.replace(new, old) if new in text else text.replace(old, new))


@pytest.mark.parametrize("seed", range(3))
def test_no_edit_leaves_a_stale_result(files, seed):
    choices, verdicts = random.Random(seed), set()
    for _ in range(10):
        if choices.random() < 0.2:
            LINE[0].unlink() if LINE[0].exists() else LINE[0].write_text(LINE[1])
        else:
            edit(*choices.choice(EDITS))
        fresh = results(Engine(DiskFiles()))
        assert cached() == fresh
        verdicts |= {each.verdict for methods, *_ in fresh for each in methods}
    assert {"holds", "violated"} <= verdicts


def test_only_the_methods_that_an_edit_touches_are_checked_again(files, linked):
    cached()
    linked.clear()
    cached()
    assert linked == set()
    edit("Shape.java", "return 3", "return 4")
    cached()
    assert linked == {"corners"}


def test_a_file_that_is_saved_during_its_check_is_checked_again(files):
    class Saves(Listener):
        def working(self, method, done, total):
            Path("Rates.java").write_text(FILES["Rates.java"].replace("FEE = 2", "FEE = 0"))

    first = cache.Cache("kept", DiskFiles()).check("Rates.java", OPTIONS, Selection(), Saves())
    assert [first.methods[0].verdict, cached()[0][0][0].verdict] == ["holds", "violated"]


def test_other_settings_or_another_version_start_anew(files, linked, monkeypatch):
    cached()
    linked.clear()
    cached(Options(timeout=120, overflow="wrap"))
    assert "same" in linked
    linked.clear()
    monkeypatch.setattr(cache, "_tool", lambda: "older")
    cached()
    assert "same" in linked


def test_a_result_that_ran_out_of_time_is_not_kept(files, linked):
    hasty = Options(timeout=1e-9)
    assert {each.verdict for each in cached(hasty)[2][0]} == {"unknown"}
    linked.clear()
    cached(hasty)
    assert "same" in linked


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: own.replace(b"violated", b"holds"),
        lambda own, other: own[: len(own) // 2],
        lambda own, other: other,
        lambda own, other: b"\x80\x04\xff",
        lambda own, other: b"",
    ],
    ids=["altered", "cut short", "of another file", "binary", "empty"],
)
def test_a_bad_entry_is_ignored(files, damage):
    edit("Rates.java", "FEE = 2", "FEE = 0")
    expected, entries = cached(), sorted(Path("kept").iterdir())
    contents = [each.read_bytes() for each in entries]
    for entry, own, other in zip(entries, contents, contents[1:] + contents[:1], strict=True):
        entry.write_bytes(damage(own, other))
    assert cached() == expected


def test_two_runs_may_share_the_folder(cli, files):
    edit("Rates.java", "FEE = 2", "FEE = 0")
    before = set(Path().rglob("*"))
    expected = cli.report()
    assert set(Path().rglob("*")) == before
    with subprocess.Popen([*cli.words, "check", "--cache=kept/new"], stdout=subprocess.DEVNULL) as other:
        assert cli.report("--cache=kept/new") == expected
    assert other.returncode == expected[0] == 1
    assert cli.report("--cache=kept/new", "--jobs=1") == expected
    assert {each.suffix for each in Path("kept/new").iterdir()} == {".entry"}


def test_a_folder_that_cannot_be_made_costs_no_result(cli, files):
    done = cli("check", "--cache=Bill.java")
    assert "the cache `Bill.java` is not used" in done.stderr
    assert (done.returncode, done.stdout) == (0, cli("check").stdout)
