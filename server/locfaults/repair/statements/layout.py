"""`Layout` writes statements into a method's text, with the file's own indentation, braces and line ends."""

from __future__ import annotations

import re
from collections.abc import Sequence

from locfaults.java import tree
from locfaults.java.edits import Side
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.java.slots import Slot, Written, outline
from locfaults.localize.patches import Change, TextEdit
from locfaults.repair.patches import spanning
from locfaults.source import LINE_END, Span

Lines = Sequence[str]
"""Lines of new code, indented relative to the first."""
_INDENTATION = re.compile(r"[ \t]*")
_REST_OF_LINE = re.compile(r"[ \t]*(//[^\r\n]*)?(?=[\r\n])")


class Layout:
    def __init__(self, method: MethodSymbol) -> None:
        body, statements = method.declaration.body, outline(method).statements
        assert body
        self._source = method.span.source
        self._text = self._source.text
        outer = self._indentation(body.end - 1)
        inner = self._indentation(statements[0].syntax.start) if statements else ""
        self._unit = inner[len(outer) :] or ("\t" if "\t" in outer else "    ")
        self.has_own_line_for_brace = self._starts_line(body.start)
        governed = [each for each in statements if each.parent and not each.previous and not each.is_else_if]
        self._uses_braces = bool(governed) and not any(each.is_bare for each in governed)

    def governed(self, head: str, body: Lines) -> Lines:
        """A head such as `if (done)` with its statement."""
        if len(body) == 1 and not self._uses_braces:
            return [f"{head} {body[0]}"]
        return self._block(head, body)

    def _block(self, head: str, body: Lines) -> Lines:
        opening = [head, "{"] if self.has_own_line_for_brace else [f"{head} {{"]
        return [*opening, *(self._unit + each for each in body), "}"]

    def lines(self, written: Written) -> Lines:
        indentation = self._indentation(written.syntax.start)
        return [each.removeprefix(indentation) for each in LINE_END.split(written.span.text)]

    def head(self, written: Written) -> str:
        """How a title names a statement."""
        syntax = written.syntax
        match syntax:
            case tree.If(then=body) | tree.ForEach(body=body) | tree.Loop(body=body, test_first=True):
                return self._text[syntax.start : body.start].strip()
            case tree.SwitchStatement(switch=switch):
                return f"switch ({self._text[switch.selector.start : switch.selector.end]})"
        return written.span.text

    def line_break(self, written: Written) -> str:
        """What separates a statement from one that follows it."""
        return self._below(self._indentation(written.syntax.start), [""])

    def insertion(self, slot: Slot, lines: Lines) -> TextEdit:
        described = " ".join(each.strip() for each in lines)
        neighbor = slot.previous or slot.next
        if slot.anchor.side is Side.ELSE:
            assert slot.parent
            return self._else(slot.parent, lines)._replace(change=Change.ADD_ELSE, new=described)
        if neighbor is None:
            edit = self._inside(slot.anchor.node.span, lines)
        elif neighbor.is_bare:
            edit = self._braced(neighbor, lines, is_after=slot.previous is not None)
        else:
            edit = self._after(neighbor.syntax, lines) if slot.previous else self.before(neighbor, lines)
        return edit._replace(change=Change.ADD_STATEMENT, new=described)

    def before(self, written: Written, lines: Lines) -> TextEdit:
        start = self._start(written)
        if not self._starts_line(start):
            return self._edit(start, start, self._inline(lines) + " ")
        indentation, first = self._indentation(start), start - len(self._indentation(start))
        return self._edit(first, first, "".join(indentation + each + self._source.newline for each in lines))

    def replacement(self, written: Written, lines: Lines) -> TextEdit:
        """Braces keep an `else` that follows with its own `if`."""
        start, end = written.syntax.start, written.syntax.end
        if written.is_bare:
            return self._edit(start, end, f"{{ {self._inline(lines)} }}")
        if not self._starts_line(start):
            return self._edit(start, end, self._inline(lines))
        return self._edit(start, end, lines[0] + self._below(self._indentation(start), lines[1:]))

    def removal(self, written: Written) -> TextEdit:
        """With its lines, if it has them to itself."""
        start, end = written.syntax.start, written.syntax.end
        rest = _REST_OF_LINE.match(self._text, end)
        if self._starts_line(start) and rest and not rest[1]:
            line_end = LINE_END.match(self._text, rest.end())
            assert line_end
            start, end = start - len(self._indentation(start)), line_end.end()
        elif self._starts_line(start):
            end += len(self._indentation_from(end))
        else:
            start = len(self._text[:start].rstrip(" \t"))
        return self._edit(start, end, "")._replace(change=Change.REMOVE_STATEMENT, old=written.span.text)

    def removal_of_else(self, written: Written) -> TextEdit:
        assert isinstance(written.syntax, tree.If)
        edit = self._edit(written.syntax.then.end, written.syntax.end, "")
        return edit._replace(change=Change.REMOVE_STATEMENT, old=edit.span.text)

    def _after(self, statement: tree.Stmt, lines: Lines) -> TextEdit:
        rest = _REST_OF_LINE.match(self._text, statement.end)
        if not rest:
            return self._edit(statement.end, statement.end, " " + self._inline(lines))
        return self._edit(rest.end(), rest.end(), self._below(self._indentation(statement.start), lines))

    def _inside(self, block: Span, lines: Lines) -> TextEdit:
        closing = block.end - 1
        if not self._starts_line(closing):
            space = "" if self._text[closing - 1] == " " else " "
            return self._edit(closing, closing, f"{space}{self._inline(lines)} ")
        indentation = self._indentation(closing)
        text = "".join(indentation + self._unit + each + self._source.newline for each in lines)
        return self._edit(closing - len(indentation), closing - len(indentation), text)

    def _braced(self, bare: Written, lines: Lines, *, is_after: bool) -> TextEdit:
        """A second statement under a head needs braces."""
        assert bare.parent
        start, end = bare.syntax.start, bare.syntax.end
        head_end, rest = len(self._text[:start].rstrip()), _REST_OF_LINE.match(self._text, end)
        head = self._source.line_text(self._source.position(head_end)[0])
        if not (self._starts_line(start) and rest) or "//" in head:
            opening, closing = (
                ("{ ", f" {self._inline(lines)} }}") if is_after else (f"{{ {self._inline(lines)} ", " }")
            )
            return spanning([self._edit(start, start, opening), self._edit(end, end, closing)], Change.REPLACE)
        outer, new = self._indentation(head_end - 1), self._below(self._indentation(start), lines)
        opening = self._below(outer, ["{"]) if self.has_own_line_for_brace else " {"
        closing = self._below(outer, ["}"])
        opening, closing = (opening, new + closing) if is_after else (opening + new, closing)
        edits = [self._edit(head_end, head_end, opening), self._edit(rest.end(), rest.end(), closing)]
        return spanning(edits, Change.REPLACE)

    def _else(self, written: Written, lines: Lines) -> TextEdit:
        syntax = written.syntax
        assert isinstance(syntax, tree.If)
        if not isinstance(syntax.then, tree.Block) or not self._starts_line(syntax.end - 1):
            is_simple = len(lines) == 1 and not lines[0].startswith("if ")
            return self._after(syntax, [f"else {lines[0]}"] if is_simple else self._block("else", lines))
        first, *others = self._block("else", lines)
        indentation = self._indentation(syntax.end - 1)
        opening = self._below(indentation, [first]) if self.has_own_line_for_brace else f" {first}"
        return self._edit(syntax.end, syntax.end, opening + self._below(indentation, others))

    def _start(self, written: Written) -> int:
        """Where a statement starts. A loop with a specification, or a JML statement, starts with its comment."""
        syntax = written.syntax
        clauses = syntax.spec if isinstance(syntax, tree.Loop | tree.ForEach) else []
        if not (clauses or written.is_jml):
            return syntax.start
        first = clauses[0].start if clauses else syntax.start
        return max(self._text.rfind("//", 0, first), self._text.rfind("/*", 0, first))

    def _inline(self, lines: Lines) -> str:
        """A line that may end in a comment keeps its line end."""
        return " ".join(each.strip() + (self._source.newline if "//" in each else "") for each in lines)

    def _below(self, indentation: str, lines: Lines) -> str:
        return "".join(self._source.newline + indentation + each for each in lines)

    def _edit(self, start: int, end: int, text: str) -> TextEdit:
        return TextEdit(Span(self._source, start, end), text, Change.REPLACE)

    def _indentation(self, offset: int) -> str:
        """That of the line which holds the offset."""
        return self._indentation_from(self._source.offset(self._source.position(offset)[0]))

    def _indentation_from(self, offset: int) -> str:
        found = _INDENTATION.match(self._text, offset)
        return found[0] if found else ""

    def _starts_line(self, offset: int) -> bool:
        return self._source.position(offset)[1] - 1 == len(self._indentation(offset))
