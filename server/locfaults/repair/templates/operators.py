"""A wrong, missing or extra operator, and operands in the wrong order or grouping."""

from __future__ import annotations

from collections.abc import Iterator

from locfaults.ir.sorts import BOOLEAN, Sort
from locfaults.java import tree
from locfaults.java.walk import bare, children, walk
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.operands import COMPARISONS, is_number, is_string, variable_name
from locfaults.repair.precedence import Code, binary, level_needed, prefixed
from locfaults.repair.templates.editor import Candidate, Editor
from locfaults.repair.templates.mistakes import Mistake

_ARITHMETIC, _LOGICAL = ("+", "-", "*", "/", "%"), ("&&", "||")
_FAMILIES = (
    *(_ARITHMETIC, COMPARISONS, _LOGICAL),
    *(each.split() for each in ("& | ^", "<< >> >>>", "++ --", "= += -= *= /= %=", "&= |= ^=", "<<= >>= >>>=")),
)
_FAMILY = {operator: family for family in _FAMILIES for operator in family}
_CONFUSIONS = {
    **{frozenset(pair.split()): Mistake.STRICTNESS for pair in ("< <=", "> >=")},
    **{
        frozenset(pair.split()): Mistake.OPPOSITE_OPERATOR
        for pair in ("+ -", "* /", "== !=", "< >=", "> <=", "++ --", "+= -=", "&& ||")
    },
}
_FOR_BITWISE = {"|": ("+", "||"), "&": ("%", "&&"), "^": ("+", "&&", "||")}
"""What else may have been meant: the first on numbers, and the rest on truth values."""
_ORDER_MATTERS = {"-", "/", "%", "<<", ">>", ">>>", "==>", "&&", "||"}


def edits(editor: Editor) -> Iterator[Candidate]:
    for node in editor.parts:
        if isinstance(node, tree.Binary | tree.Assign | tree.Increment):
            yield from _operators(editor, node)
        if isinstance(node, tree.Expr):
            yield from _swaps(editor, node)
        if isinstance(node, tree.Binary):
            yield from _groupings(editor, node)
    for node, sort in editor.operands():
        yield from _negations(editor, node, sort)
        yield from _simplifications(editor, node, sort)
        yield from _brackets(editor, node)


def _operators(editor: Editor, node: tree.Binary | tree.Assign | tree.Increment) -> Iterator[Candidate]:
    start, old = node.operator_start, node.operator
    if isinstance(node, tree.Assign) and old == "=":
        # `+=` reads its target, which must have a value by then.
        if not isinstance(node.target, tree.Name | tree.Select) or variable_name(node.target) in editor.in_scope:
            yield from (editor.replace_token(Mistake.MISSING_UPDATE, start, old, new) for new in ("+=", "-=", "*="))
        return
    would_weaken_clause = not editor.is_code and old == "&&"
    is_concatenation = old == "+" and is_string(editor.sort(node))
    for new in () if would_weaken_clause or is_concatenation else _FAMILY.get(old, ()):
        yield editor.replace_token(_CONFUSIONS.get(frozenset((old, new)), Mistake.OTHER_OPERATOR), start, old, new)
    others = _FOR_BITWISE.get(old, ())
    for new in others[1:] if editor.sort(node) is BOOLEAN else others[:1]:
        yield editor.replace_token(Mistake.FOREIGN_OPERATOR, start, old, new)
    if isinstance(node, tree.Increment) and not editor.is_statement(node):
        target = editor.text(node.target)
        yield editor.replace(Mistake.INCREMENT_ORDER, node, target + old if node.prefix else old + target)
        yield editor.replace(Mistake.EXTRA_INCREMENT, node, target)


def _negations(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    if isinstance(node, tree.Unary):
        if not isinstance(node.operand, tree.Literal):
            sign = editor.span(node.start, node.operand.start)
            yield editor.edit(Mistake.EXTRA_NEGATION, TextEdit(sign, "", Change.REMOVE, node.operator))
        return
    if isinstance(node, tree.Literal | tree.Assign | tree.Increment) or isinstance(editor.user(node), tree.Unary):
        return
    is_compound = isinstance(node, tree.Binary | tree.Conditional | tree.InstanceOf)
    if sort is BOOLEAN:
        mistake = Mistake.MISSING_OUTER_NEGATION if is_compound else Mistake.MISSING_NEGATION
        yield editor.replace(mistake, node, prefixed("!", editor.code(node)))
    elif is_number(sort) and editor.is_whole_value(node):
        mistake = Mistake.MISSING_OUTER_NEGATION if is_compound or node is not editor.value else Mistake.SIGN_OF_NUMBER
        yield editor.replace(mistake, node, prefixed("-", editor.code(node)))


def _simplifications(editor: Editor, node: tree.Expr, sort: Sort) -> Iterator[Candidate]:
    """An extra conjunct, term or test around what was meant."""
    if not isinstance(node, tree.Binary | tree.Conditional):
        return
    if any(isinstance(each, tree.Assign | tree.InstanceOf) for each in walk(node)):
        return  # The code after it may need what it assigns or declares.
    if isinstance(parent := editor.parents.get(node), tree.Quantifier) and node is parent.range:
        return  # A quantifier needs both of its bounds.
    inner = [each for each in children(node) if isinstance(each, tree.Expr)]
    if isinstance(node, tree.Conditional) and isinstance(test := bare(node.condition), tree.Binary):
        inner += test.left, test.right
    mistake = Mistake.EXTRA_TEST if sort is BOOLEAN and editor.is_code else Mistake.EXTRA_TERM
    for kept in inner:
        other = editor.sort(kept)
        is_printed_alike = is_string(sort) and isinstance(editor.user(node), tree.Call)
        if other and (other is sort or is_printed_alike or (is_number(other) and is_number(sort))):
            is_literal = isinstance(bare(kept), tree.Literal)
            yield editor.replace(Mistake.EXTRA_COMPUTATION if is_literal else mistake, node, editor.code(kept))


def _swaps(editor: Editor, node: tree.Expr) -> Iterator[Candidate]:
    pairs: list[tuple[tree.Expr, tree.Expr]] = []
    if isinstance(node, tree.Binary) and (node.operator in _ORDER_MATTERS or is_string(editor.sort(node))):
        pairs = [(node.left, node.right)]
    elif isinstance(node, tree.Conditional):
        pairs = [(node.then, node.otherwise)]
    elif isinstance(node, tree.Call | tree.New):
        pairs = [(a, b) for i, a in enumerate(node.arguments) for b in node.arguments[i + 1 : i + 3]]
    elif isinstance(node, tree.Index) and isinstance(node.array, tree.Index):
        pairs = [(node.array.index, node.index)]
    if isinstance(node, tree.Call) and node.target and len(node.arguments) == 1:
        sort = editor.sort(node.target)
        pairs += [(node.target, each) for each in node.arguments if sort and editor.sort(each) is sort]
    for first, second in pairs:
        old, new = editor.text(first), editor.text(second)
        moved = editor.code(second).at(level_needed(node, first)) if isinstance(node, tree.Call) else new
        text = moved + editor.span(first.end, second.start).text + old
        edit = TextEdit(editor.span(first.start, second.end), text, Change.SWAP, old, new)
        yield editor.edit(Mistake.OPERAND_ORDER, edit)


def _groupings(editor: Editor, node: tree.Binary) -> Iterator[Candidate]:
    """Parentheses that are missing, as in `x + y / 2`, or that should not be there."""
    for side in (node.left, node.right):
        inner = bare(side)
        if not (isinstance(inner, tree.Binary) and _may_regroup(node.operator, inner.operator)):
            continue
        if inner is not side:
            text = editor.text(inner)
            edit = TextEdit(editor.span(side.start, side.end), text, Change.REMOVE_PARENTHESES, text)
            yield editor.edit(Mistake.EXTRA_PARENTHESES, edit)
            continue
        first, last = (inner.right, node.right) if side is node.left else (node.left, inner.left)
        span = editor.span(first.start, last.end)
        yield editor.edit(
            Mistake.MISSING_PARENTHESES, TextEdit(span, f"({span.text})", Change.ADD_PARENTHESES, span.text)
        )


def _brackets(editor: Editor, node: tree.Expr) -> Iterator[Candidate]:
    """The closing bracket of an index or a call stands before a last term, or after it, by mistake."""
    if isinstance(node, tree.Binary) and node.operator in _ARITHMETIC and (last := _last_inside(node.left)):
        inside = binary(editor.code(last), node.operator, editor.code(node.right))
        yield editor.replace(Mistake.MISPLACED_BRACKET, node, _with_inside(editor, node.left, last, inside))
    elif isinstance(last := _last_inside(node), tree.Binary) and last.operator in _ARITHMETIC:
        shortened = _with_inside(editor, node, last, editor.code(last.left))
        yield editor.replace(Mistake.MISPLACED_BRACKET, node, binary(shortened, last.operator, editor.code(last.right)))


def _last_inside(node: tree.Expr) -> tree.Expr | None:
    if isinstance(node, tree.Call) and node.arguments:
        return node.arguments[-1]
    return node.index if isinstance(node, tree.Index) else None


def _with_inside(editor: Editor, node: tree.Expr, old: tree.Expr, new: Code) -> Code:
    return Code(editor.span(node.start, old.start).text + new.text + editor.span(old.end, node.end).text)


def _may_regroup(outer: str, inner: str) -> bool:
    """Whether the two operators can take each other's place in the tree, and that can change the value."""
    is_associative = outer == inner and outer in ("+", "*", "&&", "||")
    on_numbers = (*_ARITHMETIC, *_FAMILY["<<"], *_FAMILY["&"])
    return not is_associative and any(outer in family and inner in family for family in (on_numbers, _LOGICAL))
