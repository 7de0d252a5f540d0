"""The parser's layer for single JML clauses and statements: `parse_clause`."""

from __future__ import annotations

from typing import NoReturn

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.primaries import PrimaryParser
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, Malformed
from locfaults.java.tree import Clause

_ONE_EXPRESSION = {"requires", "ensures", "diverges", "loop_invariant", "invariant", "initially", "constraint", "axiom"}
_ASSERTIONS = {"assert", "check", "assume"}
_LISTS = {"assignable", "accessible", "loop_writes", "decreases", "measured_by"}


class ClauseParser(PrimaryParser):
    def parse_clause(self, keyword: str, modifiers: frozenset[str] = frozenset()) -> Clause:
        """The clause whose first word is the current token, and means `keyword`."""
        token = self.token
        clause = Clause(token.position, token.end, keyword, modifiers=modifiers)
        if keyword in _ASSERTIONS:
            self.advance()
            clause.expressions = [self.parse_expression()]
        elif keyword in _ONE_EXPRESSION:
            self._pass_keyword()
            clause.expressions = [self.parse_expression()]
        elif keyword in _LISTS:
            self._pass_keyword()
            clause.expressions = self.parse_expression_list()
        elif keyword in ("old", "forall"):
            self.advance()
            clause.variables = self.parse_variables(self.parse_modifiers())
        elif keyword == "signals":
            self._parse_signals(clause)
        elif keyword == "signals_only":
            self.advance()
            clause.types = [] if self.skip("\\nothing") else self.parse_type_list()
        elif keyword == "represents":
            self._parse_represents(clause)
        elif keyword == "unreachable":
            self.advance()
        else:
            return self.skip_clause(keyword, modifiers)
        clause.end = self.last_end
        if keyword in _ASSERTIONS and self.skip(":"):
            self.parse_expression()
        elif (keyword, self.value) in (("constraint", "for"), ("measured_by", "if")):
            # The condition changes what the clause means, so none of it can be checked.
            rest = self.skip_clause(f"{keyword} ... {self.value}", modifiers)
            rest.start = clause.start
            return rest
        self.end_clause()
        return clause

    def _pass_keyword(self) -> None:
        self.advance()
        # OpenJML lets a clause have a name: `ensures positive: \result > 0`.
        if self.values[self.at + 1] == ":" and self.is_name(self.at):
            self.seek(self.at + 2)

    def _parse_signals(self, clause: Clause) -> None:
        self.advance()
        self.expect("(")
        type_name = self.parse_type()
        if self.value == ")":
            clause.variables = [tree.Variable(type_name.end, type_name.end, "", type_name)]
        else:
            clause.variables = [self.parse_variable_name(type_name, frozenset())]
        self.expect(")")
        if self.value not in (";", JML_END):
            clause.expressions = [self.parse_expression()]

    def _parse_represents(self, clause: Clause) -> None:
        self.advance()
        field = self.parse_primary()
        if self.value == "\\such_that":
            start = self.advance().position
            clause.expressions = [field, tree.Opaque(start, self.parse_expression().end, "`\\such_that`")]
            return
        if not self.try_accept("<", "-"):
            self.expect("=")
        clause.expressions = [field, self.parse_expression()]

    def skip_clause(self, keyword: str, modifiers: frozenset[str] = frozenset()) -> Clause:
        """A clause that is not checked, without its parts."""
        token = self.advance()
        clause = Clause(token.position, token.end, keyword, modifiers=modifiers)
        if keyword in vocabulary.BARE or keyword in vocabulary.HEADINGS:
            return clause
        depth = 0
        has_quantifier = False
        while self.value not in (JML_END, END_OF_FILE):
            if isinstance(self.token, Malformed):
                self.illegal(self.value)
            if depth == 0:
                has_quantifier |= self.value in vocabulary.QUANTIFIERS
                if self.value == ";" and not (has_quantifier and self.is_quantifier_body(self.at + 1)):
                    break
                if self._starts_next_clause():
                    break
            depth += (self.value in ("(", "[", "{")) - (self.value in (")", "]", "}"))
            if depth < 0:
                self.expected("`;`")
            clause.end = self.advance().end
            if depth == 0 and keyword == "model_program":
                return clause
        if depth:
            self.expected("a closing bracket")
        self.end_clause()
        return clause

    def end_clause(self) -> None:
        """The `;`, which the last clause of a comment may drop."""
        if self.skip(";") or self.value == JML_END:
            return
        if not self._starts_next_clause():
            self.expected("`;`")
        self.oddity(self.stream[self.at - 1], "This clause should end with `;`.")

    def _starts_next_clause(self) -> bool:
        if self.value == "|}":
            return True
        return self.starts_line(self.at) and (self.is_jml_keyword(self.at) or self.modifier_length(self.at) > 0)

    def unknown_keyword(self, place: str) -> NoReturn:
        """Fail at a token that starts no clause. `place` says where it stands, as in "inside a method"."""
        if self.value in vocabulary.KEYWORDS:
            self.illegal(f"`{self.value}` cannot be used {place}.")
        if not self.is_name(self.at) or self.value[0] == "\\":
            self.expected("a JML keyword")
        nearest = vocabulary.nearest_keyword(self.value)
        advice = f" Did you mean `{nearest}`?" if nearest and nearest != self.value else ""
        self.illegal(f"{self.describe(self.at)} is not a JML keyword.{advice}")
