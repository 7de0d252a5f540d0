"""Every edit of statements is checked as a typed tree, but offered as text. The two must be one program, and Java."""

import re
import subprocess
from functools import cache

import pytest
from jvm.jvm_runs import NoOtherFiles

from locfaults.budget import Budget
from locfaults.concrete.machine import Machine
from locfaults.concrete.state import build_state
from locfaults.inputs.values import Input
from locfaults.java.errors import Refusal
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic import members
from locfaults.java.semantic.program import Program
from locfaults.java.slots import outline
from locfaults.java.syntax import parse
from locfaults.localize.patches import PatchKind
from locfaults.repair import statements
from locfaults.repair.flow import keeps_flow_rules
from locfaults.repair.patches import TypedPatch
from locfaults.repair.proposals import Deferred
from locfaults.source import Source

TERSE = """class A {
    static int f(int a, int b) {
        int sum = 0, odd;
        if (a > 3) odd = 1; else if (a > 1) odd = 2; else odd = b;
        //@ loop_invariant 0 <= i;
        for (int i = 0; i < a; i++)
            if (i != b) // Not this one.
                sum += i * odd;
        if (b > 2) sum++;
        if (b > 1);
        a = b;
        b = a + sum;
        //@ assert true;
        return (sum + b) / 2;
    }
}
"""
SPACIOUS = """class A
{
\tstatic int f(int a, int b)
\t{
\t\tfinal int limit = 5;
\t\tint last;
\t\twhile (true)
\t\t{
\t\t\tint step = 1;
\t\t\tswitch (a)
\t\t\t{
\t\t\t\tcase 1:
\t\t\t\t\tstep = 2;
\t\t\t\tcase 2: b--; break;
\t\t\t\tdefault:
\t\t\t\t\tb += step;
\t\t\t}
\t\t\ta += step;
\t\t\tif (a > limit)
\t\t\t{
\t\t\t\tlast = b;
\t\t\t\tbreak;
\t\t\t}
\t\t}
\t\tif (last > 4)
\t\t{
\t\t}
\t\treturn last;
\t}
}
""".replace("\n", "\r\n")
INPUTS = [(0, 0), (1, 3), (2, 1), (3, 2), (5, 3)]
SAMPLED = 6
"""About how many edits of each kind are checked."""


def read(text):
    program = Program(NoOtherFiles())
    [owner] = program.all_classes(parse(Source("A.java", text)))
    [method] = [each for each in members.all_methods(owner) if each.name == "f"]
    return Linker(program, "wrap"), method


def results(linker, method):
    try:
        domain = linker.link(method)
    except Refusal as refusal:
        return refusal.message
    states = (build_state(domain, Input(dict(zip(domain.schema.parameters, each, strict=True)))) for each in INPUTS)
    outcomes = (Machine(domain.task, Budget()).run(each, fuel=3_000) for each in states)
    return [each.result for each in outcomes]


def expanded(proposals):
    for each in proposals:
        yield from expanded(each.expand()) if isinstance(each, Deferred) else [each]


@cache
def versions(text):
    """For a sample of the edits that keep the rules of flow: the edited text, and what the edited tree computes."""
    linker, method = read(text)
    clues = statements.Clues({each.point: 1.0 for each in outline(method).statements}, [], is_outcome_prescribed=True)
    by_kind = {}
    for each in expanded(statements.proposals(method, clues)):
        by_kind.setdefault(frozenset(each.signals), []).append(each)
    found = {}
    for proposal in (each for kind in by_kind.values() for each in kind[:: 1 + len(kind) // SAMPLED]):
        patch = proposal.steps and TypedPatch.of(proposal.steps, PatchKind.CODE, frozenset(), {})
        if patch and keeps_flow_rules(patch.edits):
            _, start, end = patch.edit.span
            found[text[:start] + patch.edit.text + text[end:]] = results(linker.edited(patch.edits), method)
    return found


@pytest.mark.parametrize("text", [TERSE, SPACIOUS], ids=["terse", "spacious"])
def test_the_text_of_an_edit_computes_what_its_tree_does(text):
    assert len(versions(text)) > 40
    assert [edited for edited, computed in versions(text).items() if results(*read(edited)) != computed] == []


def test_edits_keep_the_line_ends_and_the_tabs():
    assert [each for each in versions(SPACIOUS) if re.search(r"[^\r]\n|\n\t* ", each)] == []


def test_edits_compile(require_tool, tmp_path):
    edited = [*versions(TERSE), *versions(SPACIOUS)]
    classes = (each.replace("class A", f"class A{index}") for index, each in enumerate(edited))
    (tmp_path / "All.java").write_bytes("".join(classes).encode())
    done = subprocess.run(
        [require_tool("javac"), "All.java"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
