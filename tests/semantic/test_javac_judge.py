"""javac judges the typed tree, on generated programs and on programs that were written to be hard."""

import re
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest
from generated_programs import compiled
from javac_comparison import ask_javac, disagreements
from semantic_support import Texts, Typed, trees_of

from locfaults.java.semantic import constants, members, overloads, subtyping, typed
from locfaults.java.semantic.program import Program


@pytest.fixture(scope="module")
def generated(require_tool, tmp_path_factory):
    require_tool("javac")
    return compiled(range(8), tmp_path_factory.mktemp("generated"))


def test_generated_programs(generated):
    counts = Counter()
    assert list(disagreements(generated.answers, counts)) == []
    assert counts["files that javac rejects"] == 0
    assert counts["expressions"] > 1500 and counts["targets"] > 1000 and counts["constants"] > 200
    assert counts["expressions not typed"] + counts["expressions typed in part"] < counts["expressions"] / 200


def test_what_javac_rejects_for_access_or_for_lack_of_a_member_is_refused(generated):
    program = Program(Texts(generated.texts))
    refused = {
        (path, refusal.span.line)
        for path in generated.texts
        for owner in program.all_classes(program.units.unit(path))
        for refusal in typed.refusals(*trees_of(owner))
    }
    reasons = re.compile("has (private|protected) access|is not public|cannot find symbol")
    wanted = {place for place, message in generated.rejected.items() if reasons.search(message)}
    assert len(wanted) > 50
    assert wanted - refused == set()


def test_generic_types_are_comparable_where_javac_says_so(require_tool, tmp_path):
    require_tool("javac")
    arguments = ["String", "Number", "Integer", "Runnable", "?", "? extends Number", "? extends Thread", "N"]
    types = [*(f"List<{each}>" for each in arguments), "ArrayList<Integer>", "List"]
    lines = [f"boolean m{at}({a} a, {b} b) {{ return a == b; }}" for at, (a, b) in enumerate(combinations(types, 2))]
    lines.append("boolean byClass(Thread a) { return a.getClass() != getClass(); }")
    path, text = tmp_path / "T.java", "import java.util.*; class T<N extends Number> {\n" + "\n".join(lines) + "\n}"
    path.write_text(text, encoding="utf-8")
    [answer] = ask_javac([path])
    rejected = {line for line, _ in answer["errors"]}
    assert len(rejected) > 10
    assert {each.span.line for each in typed.refusals(*Typed(text).trees)} == rejected


def test_written_programs(require_tool):
    require_tool("javac")
    counts, unknown = Counter(), []
    answers = ask_javac(sorted(Path(__file__).with_name("programs").glob("*.java")))
    assert [each for each in answers if "errors" in each] == []
    assert list(disagreements(answers, counts, unknown.append)) == []
    assert unknown == []
    assert counts["expressions"] > 500


@pytest.mark.parametrize(
    ("module", "name", "faulty", "complaint"),
    [
        (overloads, "_most_specific", lambda applicable, arguments: applicable[-1:], "the target is"),
        (members, "is_accessible", lambda *arguments: True, "the target is"),
        (subtyping, "_common_instance", lambda instances, merging: instances[0], "the type is"),
        (constants, "binary", lambda *arguments: 0, "the constant is"),
        (members, "find_methods", lambda owner, name: owner.declared_methods(name), "false error"),
    ],
    ids=["overloading", "access", "least upper bound", "constants", "inheritance"],
)
def test_the_judge_notices_a_fault(generated, monkeypatch, module, name, faulty, complaint):
    monkeypatch.setattr(module, name, faulty)
    assert any(complaint in each for each in disagreements(generated.answers, Counter()))
