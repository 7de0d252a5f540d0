"""The parser's layer for what stands before a declaration: modifiers, a contract and the JML of the class around it.

JML lets these come in any order and share comments, so `parse_header` reads them in one loop.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from locfaults import limits
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.contracts import Contract
from locfaults.java.syntax.cursor import ParseError
from locfaults.java.syntax.statements import StatementParser
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START
from locfaults.java.tree import Class, Note, Variable

_CONTRACT_WORDS = {*vocabulary.METHOD_CLAUSES, *vocabulary.HEADINGS, *vocabulary.REDUNDANT_SECTIONS, "also", "{|", "|}"}


@dataclass
class Header:
    first: int | None = None
    """The index of its first token."""
    modifiers: set[str] = field(default_factory=set)
    contract: Contract = field(default_factory=Contract)


class HeaderParser(StatementParser):
    in_local_class = False
    """Inside a method's own class. An error there belongs to that method, so nothing recovers from it sooner."""
    in_model = False
    """Inside a model class, whose Java is itself inside a JML comment."""
    last_fields: tuple[Variable, ...] = ()
    """Those of the latest declaration, which an `in` clause is about."""

    def parse_header(self, owner: Class, header: Header) -> None:
        """Read up to the type or the keyword of a declaration. Class-level JML goes to `owner`."""
        pending: set[str] = set()  # Modifiers in JML, whose owner only the next word tells.
        while True:
            first = self.at
            if self.value == JML_START or (self.value == JML_END and not self.in_model):
                header.modifiers |= pending
                pending = set()
                self.advance()
                continue
            if self._parse_modifier_or_recover(pending if self.token.jml else header.modifiers):
                if header.first is None:
                    header.first = first
                continue
            if not self.token.jml or self._starts_jml_declaration(header.modifiers | pending):
                header.modifiers |= pending
                return
            self._parse_specification(owner, header, pending)
            pending = set()

    def _parse_modifier_or_recover(self, modifiers: set[str]) -> bool:
        """A broken annotation does not cost the declaration after it."""
        depth = self.depth
        try:
            return self.parse_modifier(modifiers)
        except ParseError as error:
            self.record(error, depth)
        while self.value not in (JML_START, JML_END, END_OF_FILE) and not self.starts_line(self.at):
            if self.advance().value == ")" and self.value not in (")", ","):
                break
        return True

    def record(self, error: ParseError, depth: int) -> None:
        """Report an error, to go on at `depth`."""
        if self.in_local_class:
            raise error
        self.notes.append(error.note)
        self.reset_nesting(depth)

    def _starts_jml_declaration(self, modifiers: set[str]) -> bool:
        if self.value in ("{|", "|}", ";") or self.is_jml_keyword(self.at):
            return False
        return self.in_model or self.value == "import" or "model" in modifiers or "ghost" in modifiers

    def _parse_specification(self, owner: Class, header: Header, modifiers: set[str]) -> None:
        first, depth = self.at, self.depth
        keyword = vocabulary.KEYWORDS.get(self.value, self.value)
        is_class_level = keyword in vocabulary.CLASS_CLAUSES
        try:
            if keyword == ";":
                header.modifiers |= modifiers
                self.advance()
            elif is_class_level:
                self._parse_class_clause(owner, keyword, frozenset(modifiers))
            elif keyword in _CONTRACT_WORDS or keyword == "decreases":
                header.modifiers |= modifiers - vocabulary.CASE_MODIFIERS
                self._parse_contract_part(header.contract, keyword, frozenset(modifiers & vocabulary.CASE_MODIFIERS))
            else:
                is_class_level = self._resembles_class_level()
                self.unknown_keyword("outside a method's body")
        except ParseError as error:
            self.record(error, depth)
            if is_class_level:
                owner.error = owner.error or error.note
            else:
                header.contract.error = header.contract.error or error.note
            self._skip_broken_clause(first)
        contract = header.contract
        if not is_class_level and keyword != ";":
            contract.start = first if contract.start is None else contract.start
            header.first = first if header.first is None else header.first
        elif contract.start is None and not header.modifiers:
            header.first = None

    def _resembles_class_level(self) -> bool:
        nearest = vocabulary.nearest_keyword(self.value) if self.is_name(self.at) else None
        return nearest in vocabulary.CLASS_CLAUSES or nearest in ("ghost", "model")

    def reset_nesting(self, depth: int) -> None:
        """Leave the constructs that an error broke out of."""
        self.depth, self.links, self.in_case_label = depth, 0, False

    def _skip_broken_clause(self, first: int) -> None:
        index = max(first + 1, self.at - 1)
        while self.values[index] not in (JML_END, END_OF_FILE, "{|", "|}"):
            is_start = self.values[index - 1] == ";" or self.starts_line(index)
            if is_start and (self.is_jml_keyword(index) or self.modifier_length(index)):
                break
            index += 1
        self.seek(index)

    def _parse_contract_part(self, contract: Contract, keyword: str, modifiers: frozenset[str]) -> None:
        token = self.token
        if keyword == "also":
            contract.separate()
            self.advance()
        elif keyword == "{|":
            if contract.nesting >= limits.NESTING and not contract.error:
                raise self.too_deep()
            contract.open(self.at)
            self.advance()
        elif keyword == "|}":
            self._close_group(contract)
        elif keyword in vocabulary.HEADINGS:
            if contract.is_inside_case:
                self.oddity(token, f"`also` is missing before this `{keyword}`, which is read as a case of its own.")
            contract.add_heading(self.advance(), modifiers)
        elif keyword in vocabulary.REDUNDANT_SECTIONS:
            contract.start_redundant_section(self.skip_clause(keyword))
            contract.separate()
        else:
            contract.add_clause(self.parse_clause("measured_by" if keyword == "decreases" else keyword), modifiers)

    def _close_group(self, contract: Contract) -> None:
        if contract.open_group is None:
            self.illegal("This `|}` has no `{|` before it.")
        if contract.size_on_closing > limits.CHAIN:
            message = f"These nested cases multiply out to more than {limits.CHAIN:,} clauses."
            if not contract.error:
                raise self.error_at(self.at, message, "limit")
        else:
            contract.close()
        self.advance()

    def finish_contract(self, contract: Contract) -> None:
        if contract.open_group is not None and not contract.error:
            contract.error = self.error_at(contract.open_group, "This `{|` has no closing `|}`.").note
            self.notes.append(contract.error)

    def reject_contract(self, owner: Class, contract: Contract) -> None:
        """Report a contract that no method follows."""
        if contract.error:
            if not contract.cases():
                owner.error = owner.error or contract.error
        elif contract.start is not None:
            self.notes.append(self.error_at(contract.start, "This contract has no method after it.").note)

    def warn_unchecked(self, start: int, end: int, message: str) -> None:
        self.notes.append(Note(start, end, "warning", "unchecked-clause", message))

    def _parse_class_clause(self, owner: Class, keyword: str, modifiers: frozenset[str]) -> None:
        if keyword == "in":
            if not self.last_fields:
                self.illegal("An `in` clause must follow the declaration of a field.")
            self.advance()
            groups = self._parse_group_names()
            for variable in self.last_fields:
                owner.data_groups.setdefault(variable.name, []).extend(groups)
        elif keyword == "maps":
            self.advance()
            locations = self.parse_expression_list()
            self.expect("\\into")
            groups = self._parse_group_names()
            owner.maps += [(location, groups) for location in locations]
        else:
            owner.clauses.append(self.parse_clause(keyword, modifiers))

    def _parse_group_names(self) -> list[str]:
        names = []
        while True:
            if self.skip("this") or self.skip("super"):
                self.expect(".")
            names.append(self.parse_qualified_identifier())
            if not self.skip(","):
                self.end_clause()
                return names
