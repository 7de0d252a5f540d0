"""Exported tests compile, fail on the JVM before the fix and pass after it; the rest is refused with a reason.

In `programs/`, `// MENDED text` gives the line as it should be, and `// REFUSED words` marks a method with no test.
"""

import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
from junit_runs import export_all, wrong_outcomes

from locfaults.engine.engine import Engine
from locfaults.export.errors import NotExportable
from locfaults.export.layout import wrapped
from locfaults.options import Options, Selection
from locfaults.workspace.disk import DiskFiles

PROGRAMS = Path(__file__).parent / "programs"
FAULTY = [path for path in sorted(PROGRAMS.rglob("*.java")) if "// MENDED" in path.read_text()]
REFUSED = PROGRAMS / "Refused.java"
OPTIONS = Options(fixes=False, timeout=120)


def export(path, selection, failure=0):
    return Engine(DiskFiles()).export_test(str(path), OPTIONS, selection, failure)


@pytest.fixture(scope="module")
def faulty():
    return {path: export_all(path, OPTIONS) for path in FAULTY}


@pytest.fixture(scope="module")
def outcomes(run_on_jvm, faulty):
    """What the tests do on the faulty programs, and on the mended ones."""
    mended = [
        replace(program, sources={path: re.sub(r".*// MENDED", "", text) for path, text in program.sources.items()})
        for program in faulty.values()
    ]
    found = run_on_jvm([*faulty.values(), *mended])
    assert len(found) == 2 * len(FAULTY), "a program does not compile"
    return {each: found[each] for each in faulty.values()}, {each: found[each] for each in mended}


@pytest.mark.parametrize("path", FAULTY, ids=lambda path: path.stem)
def test_each_faulty_method_has_a_test(faulty, path):
    program = faulty[path]
    extents = [place for each in program.exports for place in (each.method.extent, each.failure.location)]
    marked = [number for number, line in enumerate(path.read_text().splitlines(), 1) if "// MENDED" in line]
    untested = [number for number in marked if not any(each.line <= number <= each.end_line for each in extents)]
    assert not untested, [(method.name, reason) for method, _, reason in program.refusals]


def test_each_test_fails_on_the_faulty_code(outcomes):
    wrong = wrong_outcomes(outcomes[0])
    assert not wrong, "\n".join(wrong)


def test_each_test_passes_on_the_mended_code(outcomes):
    failed = [f"{test}\n{why[:2]}\n{test.text}" for found in outcomes[1].values() for test, why in found.items() if why]
    assert not failed, "\n".join(failed)


def test_a_plain_failure_reads_like_a_test_written_by_hand(tmp_path):
    path = tmp_path / "Sum.java"
    path.write_text(
        "class Sum {\n  //@ ensures \\result == a + b;\n  static long add(int a, int b) { return (long) a - b; }\n}\n"
    )
    test = export(path, Selection(method="add", inputs={"a": 1, "b": 2}))
    assert test.file_name == "SumAddTest.java"
    assert [line.strip() for line in test.text.splitlines()[-7:-2]] == [
        "int a = 1;",
        "int b = 2;",
        "",
        "long result = Sum.add(a, b);",
        'assertEquals((long) a + b, result, "\\\\result == a + b");',
    ]


def shelf_test(faulty, method):
    text = next(each.text for each in faulty[PROGRAMS / "Shelf.java"].exports if method in each.method.name)
    assert "allocate" not in text and "OldState" not in text
    return [line.strip() for line in text.splitlines()]


def test_a_state_is_built_by_calls_and_each_conjunct_is_asserted(faulty):
    lines = shelf_test(faulty, "move")
    made = lines.index('Shelf shelf = new Shelf("");')
    assert lines[made + 1].startswith("shelf.add(")
    assert [each for each in lines if each.startswith("assert")] == [
        'assertEquals((long) oldCounts[from] - 1, countsOf(shelf)[from], "counts[from] == \\\\old(counts[from]) - 1");',
        'assertEquals((long) oldCounts[to] + 1, countsOf(shelf)[to], "counts[to] == \\\\old(counts[to]) + 1");',
        'assertEquals(oldTotal, shelf.getTotal(), "total == \\\\old(total)");',
        'assertEquals(oldSize, logOf(shelf).size(), "log.size() == \\\\old(log.size())");',
        'assertEquals(oldCounts[k], countsOf(shelf)[k], "counts[k] == \\\\old(counts[k]), for k = " + k);',
    ]


def test_plain_java_stands_in_for_reflection(faulty):
    assert 'Shelf.Tag tag = new Shelf.Tag(6, "");' in shelf_test(faulty, "isDear")
    assert "List oldMarks = new ArrayList(marks);" in shelf_test(faulty, "sign")
    assert "for (int i = 0; i < 6; i++) { door.enter(); }" in " ".join(shelf_test(faulty, "isBusy"))


def test_wrapping_keeps_the_code_and_the_width():
    draw = random.Random(0)

    def expression(depth):
        if not depth:
            text = "".join(draw.choices(["a, (", " ", '\\"', "\\\\", "\\u00e9", "x + y"], k=draw.randrange(60)))
            return draw.choice(["someLongerName", "'\"'", "12", f'"{text}"'])
        form = draw.choice(["f({}, {})", "{} && {}", "({} + {}).size()", "new int[] {{{}, {}}}", "k -> {} == {}"])
        return form.format(expression(draw.randrange(depth)), expression(depth - 1))

    for _ in range(300):
        line = f"        use({expression(5)});"
        lines = wrapped(line)
        assert max(map(len, lines.split("\n"))) <= 120
        words = [re.findall(r'"(?:\\.|[^"\\])*"|\'.\'|\w+|\S', re.sub(r'"\s+\+ "', "", each)) for each in (line, lines)]
        assert words[0] == words[1]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (number, line.partition("// REFUSED ")[2])
        for number, line in enumerate(REFUSED.read_text().splitlines(), 1)
        if "// REFUSED" in line
    ],
)
def test_what_java_cannot_show_is_refused(line, reason):
    with pytest.raises(NotExportable, match=re.escape(reason)):
        export(REFUSED, Selection(line=line))


def test_a_wrong_choice_is_refused():
    for path, method, failure, reason in [
        (REFUSED, "absent", 0, "no such method"),
        (REFUSED, "ghost", 1, "only one failure"),
        (PROGRAMS / "Absent.java", "ghost", 0, "no such file"),
        (PROGRAMS / "shop" / "Stock.java", "Stock", 0, "name one of them"),
    ]:
        with pytest.raises(NotExportable, match=reason):
            export(path, Selection(method=method), failure)
