"""Exported tests compile, fail on the JVM before the fix and pass after it; the rest is refused with a reason.

In `programs/`, `// MENDED text` gives the line as it should be, and `// REFUSED words` marks a method with no test.
"""

import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from locfaults.engine.engine import Engine
from locfaults.engine.interface import NotExportable
from locfaults.options import Options, Selection
from locfaults.workspace.disk import DiskFiles

PROGRAMS = Path(__file__).parent / "programs"
FAULTY = [path for path in sorted(PROGRAMS.rglob("*.java")) if "// MENDED" in path.read_text()]
REFUSED = PROGRAMS / "Refused.java"
OPTIONS = Options(fixes=False, timeout=120)
JARS = Path("/usr/share/java")
LIBRARIES = (
    "junit-jupiter-api junit-jupiter-engine junit-platform-commons junit-platform-console junit-platform-engine "
    "junit-platform-launcher junit-platform-reporting opentest4j opentest4j-reporting-events "
    "opentest4j-reporting-schema apiguardian-api picocli"
)


def export(path, selection, failure=0):
    return Engine(DiskFiles()).export_test(str(path), OPTIONS, selection, failure)


@pytest.fixture(scope="module")
def exported():
    """The text of a test for each method with a `MENDED` line, by its file name."""
    found = {}
    for path in FAULTY:
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if "// MENDED" in line:
                test = export(path, Selection(line=number))
                # Two constructors give tests of one name, and a JVM in the C locale cannot open a file with accents.
                given = test.file_name.removesuffix(".java")
                name = re.sub(r"[^A-Za-z]", "", given).replace("Test", f"At{number}Test")
                found[f"{name}.java"] = test.text.replace(f"class {given}", f"class {name}")
    return found


@pytest.fixture(scope="module")
def run_on_jvm(require_tool, exported, tmp_path_factory):
    """Gives, for each test class, the type of what it failed with, or `None`."""
    javac, java = require_tool("javac"), require_tool("java")
    jars = [JARS / f"{name}.jar" for name in LIBRARIES.split()]
    if not all(jar.exists() for jar in jars):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the jars of junit5 are not in {JARS}")

    def run(edit):
        folder = tmp_path_factory.mktemp("junit")
        sources = {**exported, **{path.name: edit(path.read_text()) for path in FAULTY}}
        for name, text in sources.items():
            (folder / name).write_text(text, encoding="utf-8")
        class_path = ["-cp", os.pathsep.join(["classes", *map(str, jars)])]
        command = [javac, "-encoding", "UTF-8", "-d", "classes", *class_path, *sources]
        compiled = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
        assert compiled.returncode == 0, compiled.stderr
        launch = ["org.junit.platform.console.ConsoleLauncher", "--scan-class-path=classes", "--reports-dir=."]
        subprocess.run([java, "-ea", *class_path, *launch], cwd=folder, capture_output=True, timeout=300)
        cases = ElementTree.parse(folder / "TEST-junit-jupiter.xml").iter("testcase")
        return {
            case.get("classname"): next((each.get("type") for each in case if each.get("type")), None) for case in cases
        }

    return run


def test_each_test_fails_on_the_faulty_code(run_on_jvm, exported):
    outcomes = run_on_jvm(lambda text: text)
    assert len(outcomes) == len(exported) > 30
    thrown = {
        re.sub(r"At\d+Test", "", name): type for name, type in outcomes.items() if "AssertionFailed" not in str(type)
    }
    assert thrown == {
        "CellsAt": "java.lang.ArrayIndexOutOfBoundsException",
        "CellsCorner": "java.lang.ArrayIndexOutOfBoundsException",
        "CellsPosition": "java.lang.ArrayIndexOutOfBoundsException",
        "CellsQuiet": "java.lang.IllegalArgumentException",
        "CellsWrongKind": "java.lang.UnsupportedOperationException",
        "NumbersAsserted": "java.lang.AssertionError",
        "NumbersDivide": "java.lang.ArithmeticException",
    }


def test_each_test_passes_on_the_mended_code(run_on_jvm, exported):
    outcomes = run_on_jvm(lambda text: re.sub(r".*// MENDED", "", text))
    assert len(outcomes) == len(exported)
    assert {name: type for name, type in outcomes.items() if type} == {}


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
        'assertTrue(result == (long) a + b, "ensures \\\\result == a + b");',
    ]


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
