"""The parser's last layer: a whole file, with `parse_compilation_unit`."""

from __future__ import annotations

from locfaults.java.syntax.cursor import ParseError
from locfaults.java.syntax.headers import Header
from locfaults.java.syntax.members import MemberParser, empty_class
from locfaults.java.syntax.tokens import END_OF_FILE
from locfaults.java.tree import Import, Unit


class UnitParser(MemberParser):
    def parse_compilation_unit(self) -> Unit:
        unit = Unit(self.source, "", [], [], self.notes)
        while self.value != END_OF_FILE:
            first = self.at
            try:
                self._parse_top_level(unit)
                continue
            except RecursionError:
                error = self.error_at(first, "This is nested too deeply.", "limit")
            except ParseError as caught:
                error = caught
            self.notes.append(error.note)
            self.reset_nesting(0)
            self.in_model = False
            self._skip_to_declaration(first)
        self.notes.sort(key=lambda note: note.start)
        return unit

    def _parse_top_level(self, unit: Unit) -> None:
        outside, header = empty_class(self.token.position), Header()
        self.parse_header(outside, header)
        self.reject_contract(outside, header.contract)
        for clause in outside.clauses:
            self.warn_unchecked(clause.start, clause.end, f"This `{clause.keyword}` is not checked outside a class.")
        if self.skip("package"):
            unit.package = self.parse_qualified_identifier()
            self.expect(";")
        elif self.value == "import":
            start = self.token.position
            found = self.parse_import_declaration()
            unit.imports.append(Import(start, self.last_end, found.path, found.static, found.wildcard))
        elif self.starts_class(self.at):
            if declared := self.parse_class(header):
                unit.classes.append(declared)
        elif self.try_accept("open", "module") or self.skip("module"):
            self.parse_qualified_identifier()
            self.expect("{")
            self.seek(self.after_brackets(self.at - 1))
        elif self.value == "}":
            self.illegal("This `}` has no `{` to close.")
        elif not self.skip(";") and (self.value != END_OF_FILE or header.modifiers):
            self.expected("a class, an interface, an enum or a record")

    def _skip_to_declaration(self, first: int) -> None:
        index = max(self.at, first + 1)
        while self.values[index] not in (END_OF_FILE, "import"):
            if self.starts_class(index) and self.values[index - 1] != ".":
                while index - 1 > max(first, self.at - 1) and self.modifier_length(index - 1):
                    index -= 1
                break
            index += 1
        self.seek(index)
