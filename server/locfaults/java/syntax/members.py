"""The parser's layer for classes and their members: `parse_class`. An error costs only the member that has it."""

from __future__ import annotations

from locfaults.java import tree
from locfaults.java.syntax.cursor import ParseError
from locfaults.java.syntax.headers import Header
from locfaults.java.syntax.recovery import RecoveringParser
from locfaults.java.syntax.tokens import END_OF_FILE, JML_END, JML_START
from locfaults.java.tree import Class, Method, Note

_VISIBILITIES = {"public", "protected", "private"}


def empty_class(start: int) -> Class:
    return Class(start, start, "class", "", start, frozenset(), {}, None, [], [], [], [], [], [], [], [], [], {}, [])


class MemberParser(RecoveringParser):
    tokens_read_again = 0
    """By recovery, which goes back to where a member seems to end."""

    def starts_class(self, index: int) -> bool:
        value = self.values[index]
        if value == "record":
            return self.is_name(index + 1) and self.values[index + 2] in ("(", "<")
        return value in ("class", "interface", "enum") or (value == "@" and self.values[index + 1] == "interface")

    def start_of(self, header: Header) -> int:
        """The offset where a declaration starts, with the mark that opens its JML."""
        first = self.at if header.first is None else header.first
        return self.stream[first - 1 if self.values[first - 1] == JML_START else first].position

    def parse_class(self, header: Header) -> Class | None:
        """A class, an interface, an enum or a record; `None` for an annotation type."""
        owner = empty_class(self.start_of(header))
        owner.modifiers = frozenset(header.modifiers)
        indentation = self.indentation(self.at)
        was_in_model, self.in_model = self.in_model, self.token.jml
        is_annotation_type = self.skip("@")
        match self.advance().value:
            case "interface" | "enum" | "record" as kind:
                owner.kind = kind
        owner.name_start = self.token.position
        owner.name = self.parse_identifier()
        depth = self.depth
        try:
            self._parse_supertypes(owner)
            self.expect("{")
        except ParseError as error:
            self.record(error, depth)
            self._skip_to_class_body()
        self._parse_class_body(owner, indentation)
        self.in_model = was_in_model
        return None if is_annotation_type else owner

    def _parse_supertypes(self, owner: Class) -> None:
        owner.type_parameters = self.parse_optional_type_parameters()
        if owner.kind == "record":
            owner.components = self.parse_formal_parameters()
        if owner.kind == "class" and self.skip("extends"):
            owner.superclass = self.parse_type()
        if self.skip("extends" if owner.kind == "interface" else "implements"):
            owner.interfaces = self.parse_type_list()
        if self.skip("permits"):
            owner.permits = self.parse_type_list()

    def _skip_to_class_body(self) -> None:
        while self.value != END_OF_FILE and not self.skip("{"):
            if self.starts_line(self.at) and (self.starts_member(self.at) or self.is_variable(self.at)):
                return
            self.advance()

    def _parse_class_body(self, owner: Class, indentation: int) -> None:
        """What follows the `{`."""
        self.descend()
        self.last_fields = ()
        if owner.kind == "enum":
            self._parse_constants(owner)
        while self._parse_member(owner, indentation):
            pass
        self.depth -= 1
        self.last_fields = ()
        if self.value == "}":
            self.advance()
        elif self.in_local_class or self.value != END_OF_FILE:
            self.expected("`}`")
        elif self.surplus_braces < 0 or not any(note.severity == "error" for note in self.notes):
            self.surplus_braces = 0
            self.notes.append(self.error_at(self.at, f"The {owner.kind} `{owner.name}` has no closing `}}`.").note)
        owner.end = self.last_end

    def _parse_constants(self, owner: Class) -> None:
        depth = self.depth
        try:
            while not self.skip(";") and self.value != "}":
                header = Header()
                self.parse_header(owner, header)
                self.reject_contract(owner, header.contract)
                if self.value in (",", ";", "}"):
                    self.skip(",")
                    continue
                start = self.token.position
                name = self.parse_identifier()
                arguments = self.parse_arguments() if self.value == "(" else []
                if has_body := self.value == "{":
                    self.skip_anonymous_body()
                owner.constants.append(tree.EnumConstant(start, self.last_end, name, arguments, has_body))
                if not self.skip(",") and self.value not in (";", "}", JML_START):
                    self.expected("`,`, `;` or `}`")
        except ParseError as error:
            self.record(error, depth)
            while self.value not in (";", "}", END_OF_FILE) and not self.starts_member(self.at):
                self.seek(self.after_brackets(self.at) if self.value == "{" else self.at + 1)

    # Classes inside methods

    def skip_anonymous_body(self) -> None:
        self._skip_local(None)

    def skip_local_class(self) -> None:
        self._skip_local(Header(self.at, set(self.parse_modifiers())))

    def _skip_local(self, header: Header | None) -> None:
        saved = self.in_local_class, self.in_model, self.jml_statements, self.last_fields
        self.in_local_class, self.in_model = True, self.token.jml
        try:
            if header:
                local = self.parse_class(header)
            else:
                local = empty_class(self.expect("{").position)
                self._parse_class_body(local, 0)
        finally:
            self.in_local_class, self.in_model, self.jml_statements, self.last_fields = saved
        if local:
            self._warn_local(local)

    def _warn_local(self, local: Class) -> None:
        place = "in an anonymous or a local class"
        for method in local.methods:
            if method.has_jml:
                message = f"The JML of `{method.name}` is not checked, because the method is {place}."
                self.warn_unchecked(method.name_start, method.name_start + len(method.name), message)
        for clause in local.clauses:
            self.warn_unchecked(clause.start, clause.end, f"This `{clause.keyword}` is not checked {place}.")
        for inner in local.classes:
            self._warn_local(inner)

    # Members

    def _parse_member(self, owner: Class, indentation: int) -> bool:
        """Read one member into `owner`. False at the end of the class."""
        header = Header()
        first, depth, in_model, methods = self.at, self.depth, self.in_model, len(owner.methods)
        try:
            self.parse_header(owner, header)
            first = self.at
            if self.value in ("}", END_OF_FILE) or (in_model and not self.is_inside_jml):
                self.reject_contract(owner, header.contract)
                if header.modifiers and header.contract.start is None and not self.look(-1).jml:
                    self.illegal("A declaration should follow this.", self.at - 1)
                return self._is_extra_brace(indentation)
            self._parse_declaration_into(owner, header, indentation)
            return True
        except RecursionError:
            error = self.error_at(first, "This is nested too deeply.", "limit")
        except ParseError as caught:
            error = caught
        if self.in_local_class or (in_model and not self.is_inside_jml):
            raise error
        self.in_model = in_model
        self.reset_nesting(depth)
        note = self._recover(error, first, indentation)
        if len(owner.methods) > methods:
            self._mark_broken(owner.methods[-1], header, note, first)
        elif self.stream[first].jml and note.code != "java-syntax":
            owner.error = owner.error or note
        return True

    @property
    def is_inside_jml(self) -> bool:
        return self.token.jml and self.token.position < self.token.end

    def _is_extra_brace(self, indentation: int) -> bool:
        """At a `}` that would end the class: report and pass it if more members seem to follow."""
        if self.value != "}" or self.surplus_braces <= 0 or self.in_local_class:
            return False
        after = self.after_modifiers(self.at + 1)
        is_too_deep = self.starts_line(self.at) and self.indentation(self.at) > indentation
        is_outermost = self.depth == 1 and self.values[after] != END_OF_FILE and self.starts_member(self.at + 1)
        if self.values[self.at + 1] == JML_START:
            after = self.after_modifiers(self.after_jml(self.at + 1))
        if not is_too_deep and not (is_outermost and not self.starts_class(after)):
            return False
        self.surplus_braces -= 1
        self.notes.append(self.error_at(self.at, "This `}` has no `{` to close.").note)
        self.advance()
        return True

    def _recover(self, error: ParseError, first: int, indentation: int) -> Note:
        """Go to the end of the member at `first`, and report its error."""
        end = first if self.values[first] == "}" else self.end_of_broken_member(first, indentation)
        if error.note.code == "limit" and self.starts_class(first):
            end = self.after_brackets(error.at - 1)
        self.tokens_read_again += max(error.at - end, 0)
        if self.tokens_read_again > 4 * len(self.values):
            end = max(end, error.at)
        values = self.values[first:end]
        unclosed = values.count("{") - values.count("}")
        self.surplus_braces += unclosed
        note = error.note
        if error.at >= end > first:
            # The parser ran on into the next member, which is read again.
            boundary = self.stream[end].position
            while self.notes and self.notes[-1].code != "jml-inert" and self.notes[-1].start >= boundary:
                self.notes.pop()
            if unclosed > 0 and values[-1] in (";", "{", "}", JML_END) and note.code != "limit":
                note = self.error_at(end - 1, "A closing `}` is missing after this.", "java-syntax").note
            elif note.start >= boundary and note.code != "limit":
                note = self.error_at(end - 1, "This declaration is not finished.").note
        self.notes.append(note)
        self.seek(end)
        return note

    def _mark_broken(self, method: Method, header: Header, note: Note, first: int) -> None:
        method.error = note
        method.end = max(self.last_end, method.name_start + len(method.name))
        method.body = tree.Block(method.end, method.end, [])
        method.cases = header.contract.cases()
        method.contract_error = header.contract.error
        method.has_jml = header.contract.start is not None or self.holds_jml(first, self.at)

    def _parse_declaration_into(self, owner: Class, header: Header, indentation: int) -> None:
        first = self.at
        start = self.start_of(header)
        self.last_fields = ()
        if self.skip(";"):
            self.reject_contract(owner, header.contract)
        elif self.starts_class(first):
            self.reject_contract(owner, header.contract)
            if owner.kind == "interface":
                header.modifiers |= {"public", "static"}
            if inner := self.parse_class(header):
                owner.classes.append(inner)
        elif self.value == "{" and (owner.kind != "record" or "static" in header.modifiers):
            body = self.parse_block()
            owner.initializers.append(tree.Initializer(start, body.end, "static" in header.modifiers, body))
            if cases := header.contract.cases():
                owner.clauses.append(tree.Clause(cases[0].start, cases[-1].end, "initializer"))
        else:
            type_parameters = self.parse_optional_type_parameters()
            header.modifiers |= self.parse_modifiers()
            after = self.values[self.at + 1]
            is_compact = after == "{" and owner.kind == "record" and self.value == owner.name
            is_constructor = self.is_name(self.at) and (after == "(" or is_compact)
            result = None if is_constructor else self.parse_result_type()
            if self.value == JML_START and not self.starts_line(self.at):
                header.modifiers |= self.parse_modifiers()
            if result and result.name != "void" and self.values[self.at + 1] not in ("(", "{"):
                self._parse_fields(owner, header, result)
                return
            name_start = self.token.position
            name = self.parse_identifier()
            modifiers = frozenset(header.modifiers)
            method = Method(start, start, name, name_start, modifiers, type_parameters, [], result, [], None, [], False)
            method.is_compact = is_compact
            owner.methods.append(method)
            if is_constructor and name != owner.name:
                self.illegal(f"The method `{name}` needs a result type.", self.at - 1)
            self._parse_method_rest(owner, header, method)
            if method.body and not self.in_local_class:
                self.check_closing_brace(first, indentation)

    def _parse_fields(self, owner: Class, header: Header, type_name: tree.TypeName) -> None:
        modifiers = header.modifiers
        if owner.kind == "interface" and "instance" not in modifiers:
            modifiers |= {"public", "static"} if self.token.jml else {"public", "static", "final"}
        fields = self.parse_variables(frozenset(modifiers), type_name)
        self.end_declaration()
        self.reject_contract(owner, header.contract)
        owner.fields += fields
        self.last_fields = tuple(fields)

    def _parse_method_rest(self, owner: Class, header: Header, method: Method) -> None:
        """What follows the name."""
        if not method.is_compact:
            method.parameters = self.parse_formal_parameters()
        if method.result and self.value == "[":
            method.result = self.parse_dimensions(method.result, after_name=True)
        if self.skip("throws"):
            method.throws = self.parse_type_list()
        if self.value == JML_START and self.values[self.after_jml(self.at)] in ("{", ";"):
            self.parse_header(owner, header)
        if owner.kind == "interface" and self.skip("default"):
            self.parse_element_value()
        self.finish_contract(header.contract)
        jml_statements = self.jml_statements
        if self.value == "{":
            method.body = self.parse_block()
        elif self.look(-1).jml and self.token.jml:
            self.end_clause()
        elif not self.skip(";"):
            self.expected("`{`")
        if owner.kind == "interface":
            header.modifiers |= set() if header.modifiers & _VISIBILITIES else {"public"}
            header.modifiers |= set() if method.body else {"abstract"}
        method.end = self.last_end
        method.modifiers = frozenset(header.modifiers)
        method.cases = header.contract.cases()
        method.contract_error = header.contract.error
        method.has_jml = bool(method.cases or method.contract_error) or self.jml_statements > jml_statements
