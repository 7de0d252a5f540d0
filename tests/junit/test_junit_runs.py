"""`locfaults test` on the Maven layouts beside this file. In `verdicts`, the name of a test starts with its verdict."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parents[1] / "bench"))

import junit_judge  # noqa: E402
import maven_layouts  # noqa: E402


def run(*arguments):
    command = [sys.executable, "-m", "locfaults", "test", "--jobs=1", "--timeout=120", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    assert "Traceback" not in done.stderr
    return done


def report(*arguments):
    return json.loads(run("--format=json", *arguments).stdout)


def by_name(found):
    return {each["name"].partition("(")[0]: each for file in found["files"] for each in file["methods"]}


def first_fix(failure):
    return failure["suspects"][0]["fixes"][0]["line_text"].strip()


def write(folder, **texts):
    for name, text in texts.items():
        path = folder / "src" / ("test" if name.endswith("Test") else "main") / "java" / f"{name}.java"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("import org.junit.*; import static org.junit.Assert.*;\n" * name.endswith("Test") + text)


@pytest.fixture(scope="module")
def verdicts():
    return report("--no-fixes", HERE / "verdicts")


def test_each_test_has_the_verdict_in_its_name(verdicts):
    tests = by_name(verdicts)
    assert [name for name, each in tests.items() if not name.rpartition(".")[2].startswith(each["verdict"])] == []
    assert {"OldTest.holdsWhenInherited", "NewTest.Inner.holdsAfterBothSetUps"} <= tests.keys()
    assert (len(tests), verdicts["summary"]["disabled"]) == (44, 2)
    assert tests["NewTest.unsupportedCall"]["reason"].startswith("line 51: ")


def test_the_verdicts_are_those_of_the_jvm(verdicts, require_tool):
    require_tool("javac")
    for jar in maven_layouts.NEEDED:
        if not (maven_layouts.JARS / f"{jar}.jar").exists():
            require_tool(f"{jar}.jar")
    [on_jvm] = maven_layouts.on_jvm([HERE / "verdicts"], limit=3)
    judged = [judgment for _, judgment, _ in junit_judge.compare(verdicts["files"], on_jvm["tests"])]
    assert (judged.count("agrees"), judged.count("DISAGREES")) == (41, 0)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("NewTest.violatedInAll", 'expected `5`, but got `4`: "lazy"'),
        ("NewTest.violatedOnIterables", "expected `[1]`, but got `[1, 2]`"),
        ("NewTest.violatedByRecursion", "`factorial` calls itself until the stack overflows"),
        ("OldTest.violatedOnBoxes", "expected the Integer `1`, but got the Long `1`"),
        ("OldTest.violatedOnOtherException", "expected `ArithmeticException`, but `IllegalStateException` was thrown"),
    ],
)
def test_a_failure_says_what_was_expected_and_what_came(verdicts, name, message):
    assert [each["message"] for each in by_name(verdicts)[name]["failures"]] == [message]


def test_test_code_is_never_a_suspect(verdicts):
    failures = [failure for each in by_name(verdicts).values() for failure in each["failures"]]
    assert {Path(each["path"]).name for failure in failures for each in failure["suspects"]} == {"Things.java"}


def test_failures_with_one_cause_agree_and_two_causes_get_a_fix_each():
    tests = by_name(report(HERE / "causes"))
    [emptied], [withdraws], [charges] = (
        tests[f"AccountTest.{each}"]["failures"] for each in ("canBeEmptied", "withdraws", "charges")
    )
    assert emptied["suspects"] == withdraws["suspects"]
    assert (withdraws["inputs"], withdraws["explained_by"]) == (
        {"amount": 100, "left": 0},
        "AccountTest.canBeEmptied()",
    )
    assert (first_fix(emptied), first_fix(charges)) == ("if (amount > balance) {", "fees += fee;")
    assert "only tests vouch" in charges["suspects"][0]["fixes"][0]["checked"]
    assert charges["message"] == "expected `7`, but got `-7`"


def test_the_text_tells_a_cause_once():
    done = run("--no-fixes", HERE / "causes")
    assert (done.returncode, done.stdout.count("error["), done.stdout.count("also fails")) == (1, 2, 1)


def test_the_test_that_is_asked_for_is_the_one_that_is_explained():
    [test] = by_name(report("--no-fixes", "--method=withdraws", HERE / "causes")).values()
    assert test["failures"][0]["trace"] and test["failures"][0]["explained_by"] is None


def test_contracts_count():
    tests = by_name(report("--no-fixes", HERE / "contracts"))
    assert tests.pop("PurseTest.passes")["verdict"] == "holds"
    assert [f"PurseTest.{each['failures'][0]['kind']}" for each in tests.values()] == list(tests) != []


def test_a_fix_keeps_the_tests_of_another_class_passing(tmp_path):
    write(
        tmp_path,
        Age="class Age { static boolean isAdult(int years) { return years > 18; } }",
        AgeTest="public class AgeTest { @Test public void adult() { assertTrue(Age.isAdult(18)); }\n"
        "@Test public void child() { assertFalse(Age.isAdult(17)); } }",
    )

    def fixes():
        [failure] = by_name(report(tmp_path))["AgeTest.adult"]["failures"]
        return [fix for each in failure["suspects"] for fix in each["fixes"]]

    assert fixes()
    write(tmp_path, BarTest="public class BarTest { @Test public void bars() { assertFalse(Age.isAdult(18)); } }")
    assert not fixes()


def test_a_patch_counts_for_its_line_though_a_test_that_crashed_becomes_too_long(tmp_path):
    write(
        tmp_path,
        Ways="class Ways { static int count(int[] steps, int at, int left) {\n"
        "if (left == 0) return 1;\n"
        "if (left < 0 || at > steps.length) return 0;\n"
        "return count(steps, at, left - steps[at]) + count(steps, at + 1, left); } }",
        WaysTest="public class WaysTest {\n"
        "@Test public void few() { assertEquals(3, Ways.count(new int[] {1, 2}, 0, 4)); }\n"
        "@Test public void many() { assertTrue(Ways.count(new int[] {1, 2, 3, 4, 5, 6}, 0, 200) > 0); } }",
    )
    [failure] = by_name(report(tmp_path))["WaysTest.few"]["failures"]
    first = failure["suspects"][0]
    assert (first["line"], first["fixes"]) == (3, [])
    assert any("`>` to `>=`" in each for each in first["reasons"])


def test_a_comparison_that_singles_out_the_one_failing_test_comes_last(tmp_path):
    write(
        tmp_path,
        Doors="class Doors { static boolean areShut(String moves) { int open = 0;\n"
        "for (int i = 0; i < moves.length(); i++) {\n"
        "if (moves.charAt(i) == 'o') open++;\n"
        "else if (--open < 0) return false; }\n"
        "return true; } }",
        DoorsTest='public class DoorsTest { @Test public void ajar() { assertFalse(Doors.areShut("oo")); }\n'
        '@Test public void shut() { assertTrue(Doors.areShut("ooocococcc")); }\n'
        '@Test public void early() { assertFalse(Doors.areShut("coco")); } }',
    )
    [failure] = by_name(report(tmp_path))["DoorsTest.ajar"]["failures"]
    assert failure["suspects"][0]["line"] == 5


def test_a_recursion_that_repeats_itself_on_new_objects_fails_and_wrong_text_costs_one_test(tmp_path):
    write(
        tmp_path,
        Text='class Text { static String tidy(String s) { return s.isEmpty() ? s : tidy(s.substring(0) + ""); } }',
        TextTest='public class TextTest { @Test public void endless() { Text.tidy("a"); }\n'
        '@Test public void wrong() { int n = "a"; }\n@Test public void right() { Text.tidy(""); } }',
    )
    found = {name: each["verdict"] for name, each in by_name(report("--no-fixes", tmp_path)).items()}
    assert found == {"TextTest.endless": "violated", "TextTest.wrong": "unsupported", "TextTest.right": "holds"}


def test_a_loop_that_only_piles_up_fails_unless_an_exception_may_end_it(tmp_path):
    code = """class Text {
        static String copy(String s) { String t = ""; int i = 0; while (i < s.length()) t += s.charAt(i); return t; }
        static void drain(java.util.List<Object> list, int n) { while (n > 0) list.remove(0); }
        static void fill(java.util.List<Object> list, int n) { while (list.size() < n) list.add(n); } }"""
    full = "var list = new java.util.ArrayList<>(); Text.fill(list, 200);"
    write(
        tmp_path,
        Text=code,
        TextTest=f'public class TextTest {{ @Test public void a() {{ Text.copy("a"); }}\n'
        f"@Test public void b() {{ {full} }} }}",
        ListTest=f"public class ListTest {{ @Test(expected = Exception.class)\n"
        f"public void c() {{ {full} Text.drain(list, 1); }} }}",
    )
    found = {name: each["verdict"] for name, each in by_name(report("--no-fixes", tmp_path)).items()}
    assert found == {"TextTest.a": "violated", "TextTest.b": "holds", "ListTest.c": "unknown"}


def test_a_test_that_takes_values_by_chance_has_a_verdict_if_they_do_not_matter(tmp_path):
    tests = (f"@Test public void below{n}() {{ assertTrue(new java.util.Random().nextInt(6) < {n}); }}" for n in "036")
    write(tmp_path, DieTest=f"public class DieTest {{ {' '.join(tests)} }}")
    found = [each["verdict"] for each in by_name(report(tmp_path)).values()]
    assert found == ["violated", "unknown", "holds-within-bounds"]


def test_a_test_that_depends_on_the_order_has_no_verdict(tmp_path):
    write(
        tmp_path,
        Ticket="class Ticket { static int last; final int number = ++last; }",
        TicketTest="public class TicketTest { static int setUps; @BeforeClass public static void all() { setUps++; }\n"
        "@Test public void first() { assertEquals(1, new Ticket().number); }\n"
        "@Test public void rising() { assertTrue(new Ticket().number < new Ticket().number && setUps == 1); }\n"
        "@Test public void later() { assertTrue(new Ticket().number > 1); } }",
    )
    assert [each["verdict"] for each in by_name(report(tmp_path)).values()] == ["unknown", "holds", "unknown"]


def test_finding_no_test_is_an_error_that_says_where(tmp_path):
    shutil.copytree(HERE / "causes/src/main", tmp_path / "main")
    done = run(tmp_path)
    assert done.returncode == 2 and f"`{tmp_path}`" in done.stderr


def test_equal_arrays_that_are_two_objects_differ_at_no_index(tmp_path):
    test = "@org.junit.Test public void t() { org.junit.Assert.assertEquals(new int[9], new int[9]); }"
    (tmp_path / "ATest.java").write_text(f"public class ATest {{ {test} }}")
    command = [sys.executable, "-m", "locfaults", "test", "--no-fixes", tmp_path]
    assert "which is not equal to it" in subprocess.run(command, capture_output=True, text=True).stdout


def test_no_verdict_rests_on_whether_the_jdk_reuses_a_big_number(tmp_path):
    write(
        tmp_path,
        BigTest="""import java.math.BigInteger;
            public class BigTest {
                @Test public void reused() { assertSame(BigInteger.ZERO, BigInteger.valueOf(0)); }
                @Test public void other() { assertNotSame(BigInteger.ZERO, BigInteger.valueOf(1)); }
            }""",
    )
    verdicts = {name: each["verdict"] for name, each in by_name(report("--no-fixes", tmp_path)).items()}
    assert verdicts == {"BigTest.reused": "unsupported", "BigTest.other": "holds"}
