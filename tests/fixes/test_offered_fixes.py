"""Each fix that is offered for a fixture compiles, mends its method, breaks no other and keeps the line ends."""

import re
import subprocess
from pathlib import Path

import pytest
from engine.engine_support import applied
from fixture_marks import FIXTURES, Unmarked, checked, options_of

from locfaults.engine.engine import Engine
from locfaults.options import Selection

pytestmark = pytest.mark.xdist_group("fixtures")

PATHS = sorted(FIXTURES.rglob("*.java"))
WITH_FAULTS = [path for path in PATHS if "// FAILS" in path.read_text("utf-8") or path.parent.name == "demo"]


class Edited(Unmarked):
    def __init__(self, texts):
        super().__init__()
        self._texts = texts

    def read(self, path):
        return self._texts.get(path) or super().read(path)


def check(path, texts):
    return Engine(Edited(texts)).check(str(path), options_of(path))


def offered(result):
    """Each fix, with the names of the methods for which it is offered."""
    found = {}
    for method in result.methods:
        for fix in (fix for failure in method.failures for suspect in failure.suspects for fix in suspect.fixes):
            found.setdefault((fix.location, fix.text), (fix, set()))[1].add(method.name)
    return list(found.values())


@pytest.mark.parametrize("path", WITH_FAULTS, ids=lambda path: path.relative_to(FIXTURES).as_posix())
def test_each_fix_mends_its_method_and_breaks_no_other(path):
    before, options = checked(path).result, options_of(path)
    assert any(each.failures for each in before.methods)
    texts = {}
    engine = Engine(Edited(texts))
    for fix, methods in offered(before):
        text = applied(Unmarked().read(fix.location.path), fix)
        assert fix.line_text in text
        texts.clear()
        texts[fix.location.path] = text
        engine.memory = checked(path).memory.copy()  # The methods that a fix does not touch keep their results.
        # The other violated methods cannot get worse, and localizing them again would take most of the time.
        for name in [each.name for each in before.methods if each.name in methods or not each.failures]:
            after = engine.check(str(path), options, Selection(method=name))
            [verdict] = {each.verdict for each in after.methods if each.name == name}
            assert verdict.startswith("holds") if name in methods else verdict != "violated", (name, fix)
            assert {each.code for each in after.problems} <= {each.code for each in before.problems}, fix


def test_each_fix_compiles(require_tool, tmp_path):
    require_tool("javac")
    fixes = list(dict.fromkeys(fix for path in WITH_FAULTS for fix, _ in offered(checked(path).result)))
    fixes = [fix for fix in fixes if fix.location.path.endswith(".java")]
    assert len(fixes) > 10
    originals = list(dict.fromkeys(fix.location.path for fix in fixes))
    versions = [(path, Unmarked().read(path)) for path in originals]
    versions += [(fix.location.path, applied(Unmarked().read(fix.location.path), fix)) for fix in fixes]
    commands = []
    for index, (path, text) in enumerate(versions):
        folder = tmp_path / str(index)
        folder.mkdir()
        (copy := folder / Path(path).name).write_bytes(text.encode())
        package = re.search(r"^package (.*);", text, re.MULTILINE)
        root = Path(path).parents[len(package[1].split(".")) if package else 0]
        commands.append(f"-proc:none\t-encoding\tUTF-8\t-sourcepath\t{root}\t-d\t{folder}\t{copy}\n")
    (tmp_path / "commands").write_text("".join(commands), "utf-8")
    command = [require_tool("java"), Path(__file__).with_name("CompileEach.java"), tmp_path / "commands"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, check=True)
    compiles = [status == "0" for status in done.stdout.split()]
    # A fixture that is no Java to begin with shows nothing about its fixes.
    is_java = dict(zip(originals, compiles, strict=False))
    judged = [
        (fix, ok) for fix, ok in zip(fixes, compiles[len(originals) :], strict=True) if is_java[fix.location.path]
    ]
    assert len(judged) > len(fixes) / 2, done.stderr
    assert [fix for fix, ok in judged if not ok] == [], done.stderr


@pytest.mark.parametrize("line_end", ["\r\n", "\r"], ids=["CRLF", "CR"])
def test_fixes_keep_the_line_ends(line_end):
    kinds = set()
    for path in (FIXTURES / "core" / "Shipping.java", FIXTURES / "language" / "Arithmetic.java"):
        plain = Unmarked().read(str(path))
        text = plain.replace("\n", line_end)
        fixes = [fix for fix, _ in offered(check(path, {str(path): text}))]
        expected = [applied(plain, fix).replace("\n", line_end) for fix, _ in offered(checked(path).result)]
        assert [applied(text, fix) for fix in fixes] == expected
        kinds |= {fix.kind for fix in fixes}
    assert kinds >= {"code", "precondition"}, "a fix within a line, and one that adds a line"
