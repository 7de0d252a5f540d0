"""A test that is missing from a condition, or a truth value where a test was meant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from locfaults.ir.sorts import BOOLEAN, CHAR, ArraySort, Reference
from locfaults.java import tree
from locfaults.java.semantic.typed import Role
from locfaults.java.walk import bare, walk
from locfaults.localize.patches import Change
from locfaults.repair.operands import COMPARISONS, is_number, size_of
from locfaults.repair.precedence import Code, binary, level_of, number, prefixed
from locfaults.repair.templates.editor import Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake
from locfaults.source import Span

_OPPOSITE = {"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}
_VARIATIONS = {
    Mistake.NEXT_NUMBER,
    Mistake.SIGN_OF_NUMBER,
    Mistake.LETTER_CASE,
    Mistake.OPPOSITE_OPERATOR,
    Mistake.RELATED_METHOD,
    Mistake.OTHER_VARIABLE,
}
_MAX_CASES = 20
_MAX_WRITTEN = 12
_MAX_TESTED_VARIABLES = 6


def edits(editor: Editor) -> Iterator[Candidate]:
    for node in filter(lambda each: editor.sort(each) is BOOLEAN, whole_conditions(editor)):
        present = {editor.text(each) for each in walk(node)}
        missing = {test: size for test, size in _sized_tests(editor) if test.text not in present}
        if isinstance(node, tree.Literal):
            # After `while (true)`, a method needs no `return`.
            for test, size in missing.items() if editor.role is not Role.LOOP else ():
                yield editor.replace(Mistake.CONSTANT_FOR_TEST, node, test).adding(size)
            continue
        for test, size in missing.items():
            yield from (joined(editor, node, operator, test).adding(size) for operator in ("&&", "||"))


def whole_conditions(editor: Editor) -> list[tree.Expr]:
    """What may take another test, if it is a truth value."""
    chosen_by = [bare(each.condition) for each in editor.parts if isinstance(each, tree.Conditional)]
    return [each for each in (editor.value, *chosen_by) if editor.is_code and not editor.is_statement(each)]


def joined(editor: Editor, node: tree.Expr, operator: str, test: Code, *, is_guard: bool = True) -> Candidate:
    """A test that may guard the rest against a failure goes first."""
    old = editor.code(node)
    mistake, change = (
        (Mistake.MISSING_CONJUNCT, Change.ADD_CONJUNCT)
        if operator == "&&"
        else (Mistake.MISSING_DISJUNCT, Change.ADD_DISJUNCT)
    )
    goes_first = is_guard and any(map(_may_fail, walk(node)))
    signals, edit = editor.replace(
        mistake, node, binary(test, operator, old) if goes_first else binary(old, operator, test)
    )
    return Candidate(signals, edit._replace(change=change, old="", new=test.text))


def _may_fail(node: tree.Node) -> bool:
    divides = isinstance(node, tree.Binary) and node.operator in ("/", "%") and not isinstance(node.right, tree.Literal)
    return divides or isinstance(node, tree.Index | tree.Select | tree.Call)


def tests(editor: Editor) -> Iterator[Code]:
    """The other tests of the method and its contract, and those for zero, null and emptiness."""
    return (test for test, _ in _sized_tests(editor))


def _sized_tests(editor: Editor) -> Iterator[tuple[Code, int]]:
    """Each with its size, where a plain comparison counts as 1."""
    written = [each for each in editor.ingredients if each.sort is BOOLEAN and _is_single_test(each.syntax)]
    for each in sorted(written, key=lambda each: not each.is_from_contract)[:_MAX_WRITTEN]:
        yield from ((test, max(1, each.size - 2)) for test in (each.code, _negated(each.code, each.syntax)))
    yield from ((test, 1) for test in _usual_tests(editor))


def _usual_tests(editor: Editor) -> Iterator[Code]:
    mentioned = {each.name for each in editor.parts if isinstance(each, tree.Name)}
    variables = sorted(editor.in_scope.items(), key=lambda each: each[0] not in mentioned)
    for name, sort in variables[:_MAX_TESTED_VARIABLES]:
        variable = Code(name)
        if sort is BOOLEAN:
            yield from (variable, prefixed("!", variable))
        elif is_number(sort) and sort is not CHAR:
            yield from (binary(variable, operator, number(0)) for operator in (">", "!=", "==", "<"))
        elif isinstance(sort, Reference):
            yield from (binary(variable, operator, Code("null")) for operator in ("!=", "=="))
        if isinstance(sort, ArraySort):
            yield from (binary(Code(f"{name}.length"), operator, number(0)) for operator in (">", "=="))
        elif size_of(sort):
            yield from (empty := Code(f"{name}.isEmpty()"), prefixed("!", empty))


def _is_single_test(node: tree.Expr) -> bool:
    if isinstance(node, tree.Binary):
        return node.operator in COMPARISONS
    return not isinstance(node, tree.Unary | tree.Conditional)


def _negated(test: Code, syntax: tree.Expr) -> Code:
    if not isinstance(syntax, tree.Binary):
        return prefixed("!", test)
    at = syntax.operator_start - syntax.start
    return test._replace(text=test.text[:at] + _OPPOSITE[syntax.operator] + test.text[at + len(syntax.operator) :])


def missing_cases(editor: Editor, single: Sequence[Candidate]) -> Iterator[Candidate]:
    """Beside the last test of a condition, a copy of it with one of these edits, or with two variables exchanged."""
    for node in whole_conditions(editor):
        is_chain = isinstance(node, tree.Binary) and node.operator in ("&&", "||")
        operands = [bare(node.right), bare(node.left)] if isinstance(node, tree.Binary) and is_chain else [node]
        last = next((each for each in operands if _is_single_test(each) and editor.may_leave_out(each)), None)
        if last is None or editor.sort(node) is not BOOLEAN:
            continue
        span = editor.span(last.start, last.end)
        inside = (each for each in single if span.holds(each.edit.span) and not _VARIATIONS.isdisjoint(each.signals))
        copies = [_edited(span, [(each.edit.span, each.edit.text)]) for each in inside]
        operators = [node.operator] if isinstance(node, tree.Binary) and is_chain else ["||", "&&"]
        names = _variables(editor, last)
        exchanged = [_exchanged(editor, last, *pair) for pair in combinations(names, 2)]
        varied = [*filter(None, exchanged), *(Code(each, level_of(last)) for each in copies)][:_MAX_CASES]
        for operator in operators:
            found = [(Mistake.MISSING_CASE, each) for each in varied]
            found += [(Mistake.MISSING_SYMMETRY, each) for each in _other_roles(editor, last, operator)]
            for mistake, test in found:
                yield Candidate({mistake: 1.0}, joined(editor, node, operator, test, is_guard=False).edit)


def _other_roles(editor: Editor, test: tree.Expr, operator: str) -> Iterator[Code]:
    """For `a + b > c`, that is `c + b > a && a + c > b`: each variable stands alone in turn."""
    if isinstance(test, tree.Binary):
        match sorted((_variables(editor, side) for side in (test.left, test.right)), key=len):
            case [alone], [first, second] if alone not in (first, second):
                one, other = (_exchanged(editor, test, alone, each) for each in (second, first))
                if one and other:
                    yield binary(one, operator, other)


def _variables(editor: Editor, node: tree.Expr) -> list[str]:
    names = (each.name for each in walk(node) if isinstance(each, tree.Name))
    return [each for each in dict.fromkeys(names) if each in editor.in_scope]


def _exchanged(editor: Editor, test: tree.Expr, first: str, second: str) -> Code | None:
    """The test with two variables in each other's places, if they are of one sort."""
    if editor.in_scope[first] is not editor.in_scope[second]:
        return None
    other = {first: second, second: first}
    uses = (each for each in walk(test) if isinstance(each, tree.Name) and each.name in other)
    changes = [(editor.span(each.start, each.end), other[each.name]) for each in uses]
    return Code(_edited(editor.span(test.start, test.end), changes), level_of(test))


def _edited(whole: Span, changes: Sequence[tuple[Span, str]]) -> str:
    text = whole.text
    for span, new in sorted(changes, key=lambda each: -each[0].start):
        text = text[: span.start - whole.start] + new + text[span.end - whole.start :]
    return text
