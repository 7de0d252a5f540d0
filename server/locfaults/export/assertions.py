"""`Assertions`: the statements that check, after the call, the one clause that the failing run broke."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from locfaults.export import clauses, numbers
from locfaults.export.access import Access
from locfaults.export.code import Code, block
from locfaults.export.conjuncts import asserted
from locfaults.export.errors import NotExportable
from locfaults.export.old_values import before_call
from locfaults.export.past import Past
from locfaults.export.replay import Replay
from locfaults.export.translator import Translator
from locfaults.ir.sites import FailureKind
from locfaults.ir.sorts import VOID, ArraySort, Sort
from locfaults.java.semantic import contracts, library, typed
from locfaults.java.semantic.program import SourceFile
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.java.semantic.typed import Case, Predicate


class Assertions:
    """Collects the statements `on_return` and `on_throw`. A method returns whether it found the failing clause."""

    def __init__(self, access: Access, past: Past, run: Replay, target: Code | None, arguments: list[Code]) -> None:
        self._access, self._past, self._run, self._arguments = access, past, run, arguments
        method = run.method
        sort = method.owner if method.is_constructor else method.result.sort
        self.result = Code(access.fresh("result"), sort) if sort is not VOID else None
        self._this = self.result if method.is_constructor else target
        self._outer = target if method.is_constructor else None
        self.on_return: list[str] = []
        self.on_throw: list[str] = []

    def add_postcondition(self, thrown: Code) -> bool:
        span = self._run.site.span
        for case in self._run.cases:
            for predicate in case.ensures:
                if predicate.span == span:
                    tr = replace(self._in_case(case, predicate), result=self.result)
                    self.on_return += asserted(tr, predicate, is_certain=True)
                    return True
            for each in case.signals:
                if isinstance(each, typed.Signals) and each.predicate and each.span == span:
                    tr, sort = before_call(self._in_case(case, each.predicate)), each.exception.type.sort
                    tr.late[each.exception] = self._access.cast(thrown, sort)
                    self.on_throw += self._if_instance(thrown, sort, asserted(tr, each.predicate))
                    return True
        return False

    def add_class_clause(self) -> bool:
        """An invariant, a constraint or an `initially`."""
        span, is_constructor = self._run.site.span, self._run.method.is_constructor
        for owner in _classes_at(self._run):
            written = contracts.class_specification(owner)
            others = [*written.static_invariants, *written.initially, *(each.predicate for each in written.constraints)]
            for predicate in (each for each in (*written.invariants, *others) if each.span == span):
                tr = self._translator(owner, owner)
                this = [] if "helper" in self._run.method.modifiers else [self._this]
                passed = [each for each in (*this, self._outer, *self._arguments) if each]
                returned = [self.result] if self.result and not is_constructor else []
                if predicate in others:
                    self.on_return = self.on_throw = asserted(tr, predicate, is_certain=True)
                else:
                    self.on_return = self._invariant(tr, predicate, [*passed, *returned])
                    self.on_throw = self._invariant(tr, predicate, passed)
                self.on_throw = [] if is_constructor else self.on_throw
                return bool(self.on_throw if self._run.outcome.threw else self.on_return)
        return False

    def add_not_null(self, value: Code) -> None:
        self.on_return.append(f"{self._access.helpers.assertion('assertNotNull')}({value.text});")

    def _if_instance(self, value: Code, sort: Sort, statements: list[str]) -> list[str]:
        return block(f"if ({self._access.is_instance(value, sort).text})", statements)

    def _translator(self, owner: ClassSymbol, written_on: MethodSymbol | ClassSymbol) -> Translator:
        run, site = self._run, self._run.site
        return Translator(
            clauses.translate,
            self._access,
            self._past,
            run.witnesses,
            undefined=site.operation or site.span if site.kind is FailureKind.UNDEFINED_CONTRACT else None,
            wraps=written_on.modifier("spec_java_math", "spec_safe_math", "spec_bigint_math") == "spec_java_math",
            owner=owner,
            this=self._this,
            makes_this=run.method.is_constructor,
            rules_out_null=run.rules_out_null,
        )

    def _in_case(self, case: Case, predicate: Predicate) -> Translator:
        """With the parameters, and the variables of the `old` and `forall` clauses that the predicate needs."""
        tr = self._translator(case.method.owner, case.method)
        tr.early.update(zip(case.method.parameters, self._arguments, strict=True))
        declarations = [each for old in case.entry if isinstance(old, typed.Definitions) for each in old.declarations]
        needed = typed.locals_in(predicate)
        for each in reversed(declarations):
            needed |= typed.locals_in(each) if each.local in needed else set()
        for each in (each for each in declarations if each.local in needed):
            local = each.local
            if each.init:
                value = clauses.initial_value(before_call(tr), each)
            elif witnesses := tr.witnesses.get(local.span):
                value = numbers.constant(witnesses[0], local.type.sort)
            else:
                raise NotExportable(f"a test cannot run through the values of `{local.name}`")
            tr.early[local] = self._past.declared(value, local.name)
        return tr

    def _invariant(self, tr: Translator, predicate: Predicate, values: list[Code]) -> list[str]:
        """Asserts the invariant of the values, of what their fields and cells hold, and of what static fields hold."""
        access, owner = self._access, tr.owner

        def assertions(holder: Code, *, is_certain: bool) -> list[str]:
            this = holder if holder.sort.is_subtype(owner) else access.cast(holder, owner)
            lines = asserted(replace(tr, this=this), predicate)
            return lines if is_certain else self._if_instance(holder, owner, lines)

        def loop(roots: list[Code], depth: int) -> list[str]:
            each = Code(access.fresh("each"), library.lang("Object"))
            passed = ", ".join([access.class_object(owner), str(depth), *(access.as_object(r).text for r in roots)])
            head = f"for ({access.name(each.sort)} {each.text} : {access.helpers.use('instances')}({passed}))"
            return block(head, assertions(each, is_certain=True))

        deep = [each for each in values if _may_hold(each.sort, owner)]
        direct = [each for each in values if each not in deep and _may_be(each.sort, owner)]
        statics = [access.read(each, None) for each in self._run.statics if _may_be(each.sort, owner)]
        checks = (assertions(each, is_certain=each is self._this and each.sort.is_subtype(owner)) for each in direct)
        return [
            *(line for each in checks for line in each),
            *(loop(deep, 1) if deep else ()),
            *(loop(statics, 0) if statics else ()),
        ]


def _classes_at(run: Replay) -> Iterator[ClassSymbol]:
    """The classes that may have the clause at which the run fails."""
    for root in run.domain.task.uses.sources:
        if isinstance(root, typed.Root) and root.point == run.site.span:
            yield root.around.owner
    yield from (each for each in run.method.owner.ancestors if not each.is_library)


def _family(owner: ClassSymbol) -> list[ClassSymbol]:
    return [owner, *(owner.file.program.subclasses(owner) if isinstance(owner.file, SourceFile) else ())]


def _may_be(sort: Sort, owner: ClassSymbol) -> bool:
    """Whether a value of the sort may be an instance of the class, or be an array or a container with one."""
    while isinstance(sort, ArraySort):
        sort = sort.element
    is_container = isinstance(sort, ClassSymbol) and sort.is_library and bool(sort.variables)
    return is_container or any(each.is_subtype(sort) for each in _family(owner))


def _may_hold(sort: Sort, owner: ClassSymbol) -> bool:
    """Whether a cell of a value of the sort, or a field of it or of a cell, may lead to an instance of the class."""
    if isinstance(sort, ArraySort):
        return _may_be(sort, owner) or _may_hold(sort.element, owner)
    if not isinstance(sort, ClassSymbol) or sort.is_library:
        # Any class of the user's may stand behind `Object` or `Comparable`.
        return isinstance(sort, ClassSymbol) and (not sort.is_final or _may_be(sort, owner))
    return any(_may_be(field.sort, owner) for each in _family(sort) for field in each.layout)
