"""The parser's layer for statements, with the JML between them: `parse_block`."""

from __future__ import annotations

from abc import abstractmethod

from javalang.tokenizer import Identifier, Keyword

from locfaults.java import tree
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.clauses import ClauseParser
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START
from locfaults.java.tree import Block, Clause, Expr, Note, Stmt

_BLOCK_ENDS = {"}", "case", "default", END_OF_FILE}
_NEEDS = {"else": "if", "catch": "try", "finally": "try"}
_NOT_AFTER_YIELD = {"=", ".", "[", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>=", ":", ";"}


class StatementParser(ClauseParser):
    jml_statements = 0
    """How many have been read, loop specifications and ghost locals included."""

    @abstractmethod
    def starts_class(self, index: int) -> bool: ...

    @abstractmethod
    def skip_local_class(self) -> None: ...

    def parse_block(self) -> Block:
        start = self.expect("{").position
        statements = self._parse_statements()
        return Block(start, self.expect("}").end, statements)

    def _parse_statements(self) -> list[Stmt]:
        self.descend()
        statements: list[Stmt] = []
        while self.value not in _BLOCK_ENDS:
            spec = self._parse_jml(statements) if self.token.jml else []
            if self.value not in _BLOCK_ENDS:
                self._parse_into(statements, spec)
        self.depth -= 1
        return statements

    def _parse_body(self) -> Stmt:
        """What `if` or a loop governs. To Java, JML is a comment, so JML statements join the statement after them."""
        if self.value == "{":
            return self.parse_block()
        self.descend()
        statements: list[Stmt] = []
        self._parse_into(statements, self._parse_jml(statements))
        self.depth -= 1
        return _as_one(statements)

    def _parse_into(self, statements: list[Stmt], spec: list[Clause]) -> None:
        if self.values[self.at + 1] != ":" or not self.is_name(self.at):
            statements.append(self.parse_statement(spec))
            return
        label = self.advance()
        self.advance()
        self.descend()
        inner: list[Stmt] = []
        self._parse_into(inner, spec + self._parse_jml(inner))
        self.depth -= 1
        if isinstance(inner[-1], tree.Loop | tree.ForEach):
            # `continue` needs the label on the loop itself.
            statements += inner[:-1]
            del inner[:-1]
        statements.append(tree.Labeled(label.position, inner[-1].end, label.value, _as_one(inner)))

    # JML

    def _parse_jml(self, statements: list[Stmt]) -> list[Clause]:
        """Add the JML statements that come next, and return the specification of the loop after them."""
        spec: list[Clause] = []
        first = self.at
        is_java_in_jml = self.value != JML_START  # As in the body of a model method.
        while self.token.jml:
            if is_java_in_jml and not self.is_jml_keyword(self.at):
                break
            if self.value in (JML_START, JML_END, ";", "also", "{|", "|}"):
                self.advance()
                continue
            after = self.after_modifiers(self.at)
            modifiers = self.values[self.at : after]
            if JML_END in modifiers and "ghost" not in modifiers:
                break  # They belong to a Java declaration.
            self.jml_statements += 1
            keyword = vocabulary.KEYWORDS.get(self.value)
            if keyword in vocabulary.LOOP_CLAUSES or (keyword == "assignable" and spec):
                spec.append(self.parse_clause("loop_writes" if keyword == "assignable" else keyword))
            elif "ghost" in modifiers or "model" in modifiers:
                statements.append(self._parse_declaration())
            elif is_java_in_jml and not keyword:
                break
            else:
                self.seek(after)
                statements.append(self._parse_jml_statement())
        if spec and not self._starts_loop():
            message = "A loop specification must stand just before a `while`, `for` or `do` loop."
            error = self.error_at(first, message)
            error.note = Note(spec[0].start, spec[0].end, "error", "jml-syntax", message)
            raise error
        if self.value in _NEEDS and self.at > first:
            self.illegal(f"JML cannot stand before `{self.value}`. Move it into one of the blocks.", first)
        return spec

    def _starts_loop(self) -> bool:
        index = self.at
        while self.is_name(index) and self.values[index + 1] == ":":
            index += 2
        return self.values[index] in ("while", "for", "do") or (index > self.at and self.values[index] == JML_START)

    def _parse_jml_statement(self) -> Stmt:
        token = self.token
        if self.try_accept(Identifier, ":"):
            end = self.last_end
            body = self.parse_block() if self.value == "{" else Block(end, end, [])
            return tree.Labeled(token.position, body.end, token.value, body)
        keyword = vocabulary.KEYWORDS.get(token.value)
        if keyword == "set":
            self.advance()
            expression = self.parse_expression()
            self.end_clause()
            return tree.Evaluate(token.position, self.last_end, expression, ghost=True)
        if keyword is None or keyword in vocabulary.CLASS_CLAUSES:
            self.unknown_keyword("inside a method")
        # The clauses of a method's contract make a block contract here, and those are not checked.
        clause = self.parse_clause(keyword) if keyword in vocabulary.STATEMENTS else self.skip_clause(keyword)
        return tree.SpecStatement(clause.start, self.last_end, clause)

    # Java

    def parse_statement(self, spec: list[Clause]) -> Stmt:
        token = self.token
        if type(token) is Identifier:
            if token.value == "yield" and self._is_yield():
                return self._parse_leave()
        elif token.value == "{":
            return self.parse_block()
        elif token.value == ";":
            return Block(token.position, self.advance().end, [])
        elif isinstance(token, Keyword) and (statement := self._parse_keyword_statement(spec)):
            return statement
        after = self.after_modifiers(self.at)
        if self.starts_class(after):
            self.skip_local_class()
            return tree.OpaqueStatement(token.position, self.last_end, "a local class")
        if self._starts_declaration(after):
            return self._parse_declaration()
        expression = self._parse_effect()
        return tree.Evaluate(token.position, self.expect(";").end, expression)

    def _is_yield(self) -> bool:
        after = self.values[self.at + 1]
        return after not in _NOT_AFTER_YIELD and not (after in ("++", "--") and self.values[self.at + 2] == ";")

    def _parse_keyword_statement(self, spec: list[Clause]) -> Stmt | None:
        start = self.token.position
        match self.value:
            case "if":
                return self._parse_if()
            case "return" | "throw":
                return self._parse_leave()
            case "for":
                return self._parse_for(spec)
            case "while":
                condition = self._parse_head("while")
                body = self._parse_body()
                return tree.Loop(start, body.end, [], condition, [], body, True, spec)
            case "do":
                self.advance()
                body = self._parse_body()
                condition = self._parse_head("while")
                return tree.Loop(start, self.expect(";").end, [], condition, [], body, False, spec)
            case "break" | "continue":
                is_break = self.advance().value == "break"
                label = self.parse_identifier() if self.is_name(self.at) else None
                return tree.Jump(start, self.expect(";").end, "break" if is_break else "continue", label)
            case "switch":
                switch = self.parse_switch(is_expression=False)
                return tree.SwitchStatement(start, switch.end, switch)
            case "try":
                return self._parse_try()
            case "synchronized" if self.values[self.at + 1] == "(":
                lock = self._parse_head("synchronized")
                block = self.parse_block()
                return tree.Synchronized(start, block.end, lock, block)
            case "assert":
                self.advance()
                condition = self.parse_expression()
                if self.skip(":"):
                    self.parse_expression()
                clause = Clause(start, condition.end, "assert", [condition])
                return tree.SpecStatement(start, self.expect(";").end, clause, is_java=True)
            case "else" | "catch" | "finally":
                self.illegal(f"This `{self.value}` has no `{_NEEDS[self.value]}` before it.")
        return None

    def _parse_head(self, keyword: str) -> Expr:
        """A keyword and the expression in parentheses after it."""
        self.expect(keyword)
        self.expect("(")
        expression = self.parse_nested_expression()
        self.expect(")")
        return expression

    def _parse_effect(self) -> Expr:
        first = self.at
        expression = self.parse_expression()
        has_effect = isinstance(expression, tree.Assign | tree.Increment | tree.Call | tree.New | tree.Opaque)
        if not has_effect and self.value in (";", ",", ")"):
            self.illegal("This expression is not a statement: it neither assigns nor calls anything.", first)
        return expression

    def _starts_declaration(self, after_modifiers: int) -> bool:
        if after_modifiers > self.at:
            return True
        after = self.after_type(self.at)
        return after > 0 and (
            self.is_name(after) or (not self.is_name(self.at) and self.values[after] not in (".", "::"))
        )

    def _parse_declaration(self) -> Stmt:
        start = self.token.position
        variables = self.parse_variables(self.parse_modifiers())
        self.end_declaration()
        return tree.Declare(start, self.last_end, variables)

    def end_declaration(self) -> None:
        if self.token.jml and self.stream[self.at - 1].jml:
            self.end_clause()
        else:
            self.expect(";")

    def _parse_leave(self) -> Stmt:
        token = self.advance()
        if token.value == "return":
            value = None if self.value == ";" else self.parse_expression()
            return tree.Leave(token.position, self.expect(";").end, "return", value)
        value = self.parse_expression()
        return tree.Leave(token.position, self.expect(";").end, "throw" if token.value == "throw" else "yield", value)

    def _parse_if(self) -> Stmt:
        arms: list[tuple[int, Expr, Stmt]] = []
        otherwise = None
        while True:
            arms.append((self.token.position, self._parse_head("if"), self._parse_body()))
            self.check_chain(len(arms))
            if not self.skip("else"):
                break
            if self.value != "if":
                otherwise = self._parse_body()
                break
        end = self.last_end
        for start, condition, then in reversed(arms):
            otherwise = tree.If(start, end, condition, then, otherwise)
        assert otherwise
        return otherwise

    def _parse_for(self, spec: list[Clause]) -> Stmt:
        start = self.advance().position
        self.expect("(")
        init: list[Stmt]
        if self._starts_declaration(self.after_modifiers(self.at)):
            declared = self.token.position
            variables = self.parse_variables(self.parse_modifiers())
            if len(variables) == 1 and not variables[0].init and self.skip(":"):
                iterable = self.parse_nested_expression()
                self.expect(")")
                body = self._parse_body()
                return tree.ForEach(start, body.end, variables[0], iterable, body, spec)
            init = [tree.Declare(declared, self.last_end, variables)]
        else:
            init = self._parse_effects(";")
        self.expect(";")
        condition = None if self.value == ";" else self.parse_expression()
        self.expect(";")
        update = self._parse_effects(")")
        self.expect(")")
        body = self._parse_body()
        return tree.Loop(start, body.end, init, condition, update, body, True, spec)

    def _parse_effects(self, closing: str) -> list[Stmt]:
        effects = [] if self.value == closing else [self._parse_effect()]
        while self.skip(","):
            effects.append(self._parse_effect())
        return [tree.Evaluate(effect.start, effect.end, effect) for effect in effects]

    def _parse_try(self) -> Stmt:
        first = self.at
        start = self.advance().position
        has_resources = self.skip("(")
        if has_resources:
            self._skip_resources()
        body = self.parse_block()
        catches = []
        while self.value == "catch":
            catch_start = self.advance().position
            self.expect("(")
            types = self.parse_type_list("|")
            name = self.parse_identifier()
            self.expect(")")
            block = self.parse_block()
            catches.append(tree.Catch(catch_start, block.end, types, name, block))
        final = self.parse_block() if self.skip("finally") else None
        if has_resources:
            return tree.OpaqueStatement(start, self.last_end, "try with resources")
        if not catches and not final:
            self.illegal("This `try` needs a `catch` or a `finally`.", first)
        return tree.Try(start, self.last_end, body, catches, final)

    def _skip_resources(self) -> None:
        while True:
            if self._starts_declaration(self.after_modifiers(self.at)):
                self.parse_variables(self.parse_modifiers())
            else:
                self.parse_expression()
            if not self.skip(";") or self.value == ")":
                break
        self.expect(")")

    def parse_switch(self, *, is_expression: bool) -> tree.Switch:
        start = self.token.position
        selector = self._parse_head("switch")
        self.expect("{")
        arms: list[tree.Arm] = []
        while self.value != "}":
            first = self.at
            arms.append(self._parse_arm(is_expression))
            if arms[-1].is_arrow != arms[0].is_arrow:
                self.illegal("One `switch` cannot mix `->` and `:` cases.", first)
        return tree.Switch(start, self.advance().end, selector, arms)

    def _parse_arm(self, is_expression: bool) -> tree.Arm:
        start = self.token.position
        labels: list[Expr] = []
        is_default = self.skip("default")
        if not is_default:
            if self.value == JML_START:
                self.illegal("JML cannot stand between the cases of a `switch`. Move it into one of them.")
            if not self.skip("case"):
                self.expected("`case`, `default` or `}`")
            self.in_case_label = True
            labels.append(self._parse_label())
            while self.skip(",") and not (is_default := self.skip("default")):
                labels.append(self._parse_label())
            self.in_case_label = False
        is_arrow = self.skip("->")
        if not is_arrow:
            self.expect(":")
            body = self._parse_statements()
        elif is_expression and self.value not in ("{", "throw"):
            self.descend()
            body = []
            self._parse_jml(body)
            value = self.parse_expression()
            body.append(tree.Leave(value.start, self.expect(";").end, "yield", value))
            self.depth -= 1
        else:
            body = [self._parse_body()]
        return tree.Arm(start, self.last_end, labels, is_default, is_arrow, body)

    def _parse_label(self) -> Expr:
        start = self.token.position
        after = self.after_type(self.after_modifiers(self.at))
        if not after or not (self.is_name(after) or self.values[after] == "("):
            return self.parse_nested_expression()
        self.parse_type()
        self.parse_pattern_rest()
        if self.skip("when"):
            self.parse_nested_expression()
        return tree.Opaque(start, self.last_end, "a pattern in a `case`")


def _as_one(statements: list[Stmt]) -> Stmt:
    return statements[0] if len(statements) == 1 else Block(statements[0].start, statements[-1].end, statements)
