"""`with_specifications`: the JML of `A.jml` replaces all that `A.java` has outside the bodies of its methods.

If `A.java` says that it `refines` that file, as older JML does, the JML of both counts.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import filterfalse

from locfaults.java import tree
from locfaults.java.syntax.vocabulary import MODIFIERS
from locfaults.java.walk import walk

_JML_ONLY = {"ghost", "model"}
_Declaration = tree.Class | tree.Method | tree.Variable


def with_specifications(code: tree.Unit, specifications: tree.Unit) -> tree.Unit:
    """A new unit. The two that are given stay as they are, since they are cached."""
    merger = _Merger(keeps_both=code.refines)
    classes = merger.classes(code.classes, specifications.classes)
    notes = [*specifications.notes, *merger.notes]
    roots: list[tree.Node] = [*specifications.classes, *notes]
    roots += [at for top in specifications.classes for each in walk(top) for at in _mapped_locations(each)]
    foreign = {node: specifications.source for root in roots for node in walk(root)}
    imports = [*code.imports, *specifications.imports]
    notes, is_for_key = [*code.notes, *notes], code.is_for_key or specifications.is_for_key
    return replace(code, imports=imports, classes=classes, notes=notes, foreign=foreign, is_for_key=is_for_key)


def _mapped_locations(node: tree.Node) -> list[tree.Expr]:
    return [location for location, _ in node.maps] if isinstance(node, tree.Class) else []


class _Merger:
    def __init__(self, *, keeps_both: bool) -> None:
        self._keeps_both = keeps_both
        self.notes: list[tree.Note] = []

    def classes(self, written: list[tree.Class], specified: list[tree.Class]) -> list[tree.Class]:
        by_name = {each.name: each for each in specified}
        merged = [self._class(each, by_name.pop(each.name)) if each.name in by_name else each for each in written]
        for stray in by_name.values():
            self._error(stray.name_start, stray.name, "The Java file has no class `{}` here.")
        return merged

    def _class(self, written: tree.Class, specified: tree.Class) -> tree.Class:
        first_note = len(self.notes)
        fields = {each.name: each for each in specified.fields}
        own_fields = [self._variable(each, fields.pop(each.name, None)) for each in written.fields if self._keeps(each)]
        for field in filter(_is_java, fields.values()):
            self._error(field.start, field.name, "The Java file has no field `{}`.")
        methods = {_signature(each): each for each in specified.methods}
        own_methods = [
            self._method(each, methods.pop(_signature(each), None)) for each in written.methods if self._keeps(each)
        ]
        for method in filter(_is_java, methods.values()):
            self._error(method.name_start, method.name, "The Java file has no method `{}` with these parameter types.")
        # A contract that has lost its method may be meant for any of them, so none may pass without it.
        error = specified.error or next(iter(self.notes[first_note:]), None)
        sources = (specified, written) if self._keeps_both else (specified,)
        return replace(
            written,
            modifiers=self._modifiers(written, specified),
            fields=[*own_fields, *(each for each in fields.values() if not _is_java(each))],
            methods=[*own_methods, *(each for each in methods.values() if not _is_java(each))],
            classes=self.classes(written.classes, specified.classes),
            clauses=[clause for each in sources for clause in each.clauses],
            data_groups={
                name: [group for each in sources for group in each.data_groups.get(name, ())]
                for source in sources
                for name in source.data_groups
            },
            maps=[found for each in sources for found in each.maps],
            error=error or (written.error if self._keeps_both else None),
        )

    def _method(self, written: tree.Method, specified: tree.Method | None) -> tree.Method:
        twins = specified.parameters if specified else [None] * len(written.parameters)
        for parameter, twin in zip(written.parameters, twins, strict=True):
            if twin and twin.name != parameter.name:
                self._error(twin.start, twin.name, f"The Java file calls `{{}}` `{parameter.name}`.")
        cases = specified.cases if specified else []
        error = (specified.contract_error or specified.error) if specified else None
        if self._keeps_both:
            cases, error = [*cases, *written.cases], error or written.contract_error
        return replace(
            written,
            modifiers=self._modifiers(written, specified),
            parameters=list(map(self._variable, written.parameters, twins)),
            result=written.result and self._type(written.result, specified.result if specified else None),
            cases=cases,
            contract_error=error,
            has_jml=bool(cases or error) or (written.has_jml and _has_jml_inside(written)),
        )

    def _keeps(self, written: tree.Variable | tree.Method) -> bool:
        return self._keeps_both or _is_java(written)

    def _modifiers(self, written: _Declaration, specified: _Declaration | None) -> frozenset[str]:
        kept = written.modifiers if self._keeps_both else filterfalse(_may_be_jml, written.modifiers)
        return frozenset([*kept, *filter(_may_be_jml, specified.modifiers if specified else ())])

    def _variable(self, written: tree.Variable, specified: tree.Variable | None) -> tree.Variable:
        type = self._type(written.type, specified.type if specified else None)
        return replace(written, modifiers=self._modifiers(written, specified), type=type)

    def _type(self, written: tree.TypeName, specified: tree.TypeName | None) -> tree.TypeName:
        twins = specified.arguments if specified else ()
        arguments = map(self._type, written.arguments, [*twins, *[None] * len(written.arguments)])
        modifiers = specified.modifiers if specified and specified.dimensions == written.dimensions else ()
        kept = written.modifiers if self._keeps_both and not any(modifiers) else modifiers
        return replace(written, modifiers=kept, arguments=tuple(arguments))

    def _error(self, start: int, name: str, message: str) -> None:
        self.notes.append(tree.Note(start, start + len(name), "error", "jml-error", message.format(name)))


def _is_java(member: tree.Variable | tree.Method) -> bool:
    return not member.modifiers & _JML_ONLY


def _signature(method: tree.Method) -> tuple[str, tuple[tuple[str, int], ...]]:
    return method.name, tuple((each.type.name.rpartition(".")[2], each.type.dimensions) for each in method.parameters)


def _may_be_jml(modifier: str) -> bool:
    return modifier in MODIFIERS or modifier.startswith("@")


def _has_jml_inside(method: tree.Method) -> bool:
    inside = walk(method.body) if method.body else ()
    return bool(method.error) or any(isinstance(each, tree.Clause) for each in inside)
