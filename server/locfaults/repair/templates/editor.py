"""`Editor`: what the templates know of one expression, and how they write an edit of it."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from locfaults.ir.sorts import Sort
from locfaults.java import tree
from locfaults.java.semantic.typed import Role, Root
from locfaults.java.walk import bare, children, has_effects, walk
from locfaults.localize.patches import Change, TextEdit
from locfaults.localize.weights import Signals, score
from locfaults.repair.ingredients import Ingredient, ingredients
from locfaults.repair.operands import own_parts, readable_variables, sorts_of_parts, unboxed
from locfaults.repair.precedence import PRIMARY, Code, level_needed, level_of
from locfaults.repair.templates.mistakes import HABITS, Mistake
from locfaults.source import Span

MAX_VARIABLES = 10
_LONG_TEXT = 12
"""Operands and operators."""


class Candidate(NamedTuple):
    signals: Signals
    edit: TextEdit

    @property
    def cost(self) -> float:
        return -score(self.signals)

    @property
    def kin(self) -> Hashable:
        """What the edits share that undo the same slip in different places."""
        if habits := HABITS.intersection(self.signals):
            return habits
        # `min` for `max` here and `max` for `min` there is one slip too.
        return None if self.edit.parts else (self.edit.change, frozenset([self.edit.old, self.edit.new]))

    def adding(self, size: int) -> Candidate:
        """With new text of this many operands and operators."""
        return self._replace(signals={**self.signals, Mistake.NEW_TEXT: min(1.0, (size - 1) / _LONG_TEXT)})

    def apply(self, root: Root) -> str:
        """The text of the whole expression after this edit."""
        text, edited = root.span.source.text, self.edit.span
        return text[root.span.start : edited.start] + self.edit.text + text[edited.end : root.span.end]


class Hints(NamedTuple):
    """What the failing runs say of the values that would have worked."""

    numbers: Sequence[tuple[int, int]] = ()
    """Integers that the expression gave, each with one that the solver wants there."""
    texts: Sequence[tuple[str, str]] = ()
    """Strings that a failing run gave, each with the one that was expected."""


class Editor:
    def __init__(self, root: Root, hints: Hints) -> None:
        self.root, self.role, self.hints, self.source = root, root.role, hints, root.span.source
        self.owner, self.method = root.around.owner, root.around.method
        self.is_code = root.role is not Role.CLAUSE
        self.sorts, self.in_scope = sorts_of_parts(root), readable_variables(root)
        self.parts = own_parts(root)
        self.parents = {child: node for node in self.parts for child in children(node)}
        whole = bare(root.syntax)
        self.value = bare(whole.value) if isinstance(whole, tree.Assign) else whole
        """What is assigned, returned or tested."""

    # Reading

    def operands(self) -> Iterator[tuple[tree.Expr, Sort]]:
        """The parts whose values are used, each with its sort. That of a box is the sort of its content."""
        for node, sort in self.sorts.items():
            if not isinstance(node, tree.Paren) and not self.is_statement(node):
                yield node, unboxed(sort)

    def sort(self, node: tree.Expr) -> Sort | None:
        return unboxed(self.sorts[node]) if node in self.sorts else None

    def user(self, node: tree.Node) -> tree.Node | None:
        """The parent, parentheses aside."""
        parent = self.parents.get(node)
        return self.user(parent) if isinstance(parent, tree.Paren) else parent

    def is_statement(self, node: tree.Expr) -> bool:
        """Whether its value is not used."""
        return self.role is Role.EFFECT and node is bare(self.root.syntax)

    def is_whole_value(self, node: tree.Expr) -> bool:
        """Whether it is assigned, returned or passed as it is."""
        user = self.user(node)
        if isinstance(user, tree.Conditional):
            return node is not bare(user.condition) and self.is_whole_value(user)
        return node is self.value or (isinstance(user, tree.Call | tree.New) and node in map(bare, user.arguments))

    def may_leave_out(self, node: tree.Expr) -> bool:
        """Whether it is known to have no effect."""
        return not has_effects(node) or any(each.code.text == self.text(node) for each in self.ingredients)

    @cached_property
    def literals(self) -> list[tree.Literal]:
        """Those of the method and its contract."""
        return [each for each in walk(self.method.declaration) if isinstance(each, tree.Literal)] if self.method else []

    @cached_property
    def ingredients(self) -> list[Ingredient]:
        return ingredients(self.method, self.in_scope) if self.method and self.is_code else []

    def span(self, start: int, end: int) -> Span:
        return Span(self.source, start, end)

    def text(self, node: tree.Node) -> str:
        return self.source.text[node.start : node.end]

    def code(self, node: tree.Expr) -> Code:
        """Without the parentheses around it."""
        return Code(self.text(bare(node)), level_of(bare(node)))

    def java_util(self, name: str) -> str:
        """How this file can name a class of `java.util`."""
        found = self.owner.find_type(name)
        is_imported = found is not None and getattr(found.sort, "qualified_name", "") == f"java.util.{name}"
        return name if is_imported else f"java.util.{name}"

    # Writing

    def replace(self, mistake: Mistake, node: tree.Node, new: Code | str) -> Candidate:
        """A plain string needs no parentheses anywhere."""
        new, parent = Code(new) if isinstance(new, str) else new, self.parents.get(node)
        if isinstance(parent, tree.Paren) and new.level == PRIMARY > level_of(node):
            return self.replace(mistake, parent, new)
        text = new.at(level_needed(parent, node))
        return self.edit(
            mistake, TextEdit(self.span(node.start, node.end), text, Change.REPLACE, self.text(node), text)
        )

    def replace_token(self, mistake: Mistake, start: int, old: str, new: str) -> Candidate:
        return self.edit(mistake, TextEdit(self.span(start, start + len(old)), new, Change.REPLACE, old, new))

    def rename(self, mistake: Mistake, node: tree.Select | tree.Call, name: str) -> Candidate:
        start = node.name_start if isinstance(node, tree.Call) else node.end - len(node.name)
        return self.replace_token(mistake, start, node.name, name)

    def edit(self, mistake: Mistake, edit: TextEdit) -> Candidate:
        """The new text must not join the word before it, as `return-x` would without its `-`."""
        text, start, end = self.source.text, edit.span.start, edit.span.end
        joint = text[start - 1] + (edit.text + text[end : end + 1])[:1]
        is_one_word = len(joint) == 2 and all(each.isalnum() or each in "_$" for each in joint)
        return Candidate({mistake: 1.0}, edit._replace(text=f" {edit.text}") if is_one_word else edit)
