"""The call and the assertions around it. A failure that they would not show is refused."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from locfaults.engine.interface import NotExportable
from locfaults.engine.junit.access import Access
from locfaults.engine.junit.clauses import Translator
from locfaults.engine.junit.code import Code, binary, block, joined, negation, quoted
from locfaults.engine.junit.past import Past
from locfaults.engine.junit.replay import Replay
from locfaults.ir.types import VOID, ArrayType, OpaqueType, Type
from locfaults.java import tree
from locfaults.java.lower.operators import is_chain
from locfaults.java.symbols import ClassSymbol, MethodSymbol
from locfaults.java.walk import names_in, walk

_TIMEOUT_SECONDS = 2
_JAVA_THROWS_TOO = ("the length is {1}", "`{code}` is null", "divides by zero")
"""How the messages end of the ill-defined clauses that throw when they are written in Java."""
_UNSEEN = {
    "loop-invariant": "a loop invariant speaks of the inside of the method",
    "termination": "a `decreases` clause speaks of the inside of the method",
    "assertion": "a JML assertion speaks of the inside of the method",
    "precondition": "the JVM does not check the precondition of a call",
    "invariant": "the JVM does not check an invariant at a call",
    "nullness": "the JVM lets a null be stored or passed",
    "frame": "the JVM does not check which fields a method writes",
    "overflow": "the JVM lets an overflow wrap around",
    "undefined-contract": "the clause is ill-defined in a way that Java does not notice",
}


class Oracle:
    def __init__(
        self, access: Access, past: Past, method: MethodSymbol, arguments: list[Code], target: Code | None, run: Replay
    ) -> None:
        self._access, self._past, self._method, self._run = access, past, method, run
        self._arguments, self._target = arguments, target
        type = method.owner if method.is_constructor else method.result
        self._result = None if type is VOID or isinstance(type, OpaqueType) else Code(access.fresh("result"), type)
        self._this = self._result if method.is_constructor else target
        self._thrown = Code(access.fresh("thrown"), method.owner.program.library("Throwable"))
        self._on_return: list[str] = []
        self._on_throw: list[str] = []

    def lines(self) -> list[str]:
        site = self._run.site
        if site.kind == "termination" and site.operation is None:
            limit = f"java.time.Duration.ofSeconds({_TIMEOUT_SECONDS})"
            return block(f"assertTimeoutPreemptively({limit}, () ->", self._call(), "});")
        if self._is_java_assertion():
            enabled = f"{self._access.class_object(self._method.owner)}.desiredAssertionStatus()"
            return [f'assertTrue({enabled}, "this test needs `java -ea`");', *self._call()]
        if not (site.exception or self._method_clause() or self._class_clause() or self._nullness()):
            raise NotExportable(f"a test cannot see this failure: {_UNSEEN.get(site.kind, 'Java does not check it')}")
        return self._call()

    # The call

    def _call(self) -> list[str]:
        call, result = self._access.call(self._method, self._target, self._arguments), self._result
        demands_throw = any(case.behavior == "exceptional" for _, case in self._run.cases)
        checks = ['fail("the contract demands an exception");'] if demands_throw else self._on_return
        declared = [f"{self._access.name(result.type)} {result.text}"] if result else []
        forbidden = self._forbidden()
        if forbidden is None:
            return [" = ".join([*declared, call.text]) + ";", *checks]
        handler = [line for each in forbidden for line in block(f"if ({each.text})", [f"throw {self._thrown.text};"])]
        statement = f"{result.text} = {call.text};" if result else f"{call.text};"
        return [
            *(f"{each};" for each in declared),
            *block("try", [statement])[:-1],
            *block(f"}} catch (Exception {self._thrown.text})", [*handler, *self._on_throw, "return;"]),
            *checks,
        ]

    def _forbidden(self) -> list[Code] | None:
        """The tests for the exceptions that the contract forbids on this input, or `None` if it forbids all."""
        run, cases = self._run, self._run.cases
        clauses = [(owner, clause) for owner, case in cases for clause in case.clauses]
        is_expected = (
            (run.threw and not run.site.exception)
            or self._method.declaration.throws
            or any(case.behavior == "exceptional" for _, case in cases)
            or any(clause.keyword.startswith("signals") for _, clause in clauses)
        )
        if not is_expected or any(case.behavior == "normal" for _, case in cases):
            return None
        forbidden = [self._access.is_instance(self._thrown, run.site.exception)] if run.site.exception else []
        for written_on, clause in clauses:
            if clause.keyword == "signals_only":
                if not clause.types:
                    return None
                listed = [self._is_thrown(written_on, each) for each in clause.types]
                forbidden.append(negation(joined(listed, "||")))
        return forbidden

    def _is_thrown(self, written_on: MethodSymbol, written: tree.TypeName) -> Code:
        # As an `Object`, since the compiler rejects a test for an `Error` on an `Exception`.
        type = written_on.owner.resolve(written)
        is_exception = type.is_subtype(written_on.owner.program.library("Exception"))
        thrown = self._thrown if is_exception else Code(f"((Object) {self._thrown.text})", self._thrown.type)
        return self._access.is_instance(thrown, type)

    # What is asserted. Each of these says whether the failure is of its kind.

    def _translator(self, owner: ClassSymbol, method: MethodSymbol | None = None) -> Translator:
        wraps = (method or owner).modifier("spec_java_math", "spec_safe_math", "spec_bigint_math") == "spec_java_math"
        scope = dict(zip((each.name for each in method.parameters), self._arguments, strict=True)) if method else {}
        return Translator(self._access, self._past, owner, self._this, method, scope, {}, self._run.witnesses, wraps)

    def _assertion(self, holds: Code) -> str:
        return f"assertTrue({holds.text}, {quoted(self._run.site.span.quote)});"

    def _is_java_assertion(self) -> bool:
        site, method = self._run.site, self._method
        return any(
            isinstance(each, tree.SpecStatement) and each.is_java and method.owner.at(each.clause) == site.span
            for each in walk(method.owner.declaration)
        )

    def _method_clause(self) -> bool:
        site = self._run.site
        for written_on, case in self._run.cases:
            if written_on.owner.at(case.heading or case) == site.span and site.operation is None:
                return site.kind == "exception"
            for clause in case.clauses:
                if written_on.owner.at(clause) == site.span:
                    if site.kind == "undefined-contract" and not self._throws_in_java(clause):
                        return False
                    if clause.keyword in ("ensures", "signals"):
                        self._postcondition(written_on, case, clause)
                    return clause.keyword in ("ensures", "signals", "signals_only")
        return False

    def _throws_in_java(self, clause: tree.Clause) -> bool:
        """Streams and chains stop at their answer, so they might not reach the ill-defined part."""
        site = self._run.site
        lazy = (
            each
            for each in walk(clause)
            if isinstance(each, tree.Quantifier) or (isinstance(each, tree.Binary) and is_chain(each))
        )
        where = site.operation
        if where is None or not site.template.endswith(_JAVA_THROWS_TOO):
            return False
        return not any(each.start <= where.start < each.end for each in lazy)

    def _postcondition(self, written_on: MethodSymbol, case: tree.SpecCase, clause: tree.Clause) -> None:
        translator = self._with_old_clauses(self._translator(written_on.owner, written_on), case, clause)
        if clause.keyword == "ensures":
            translator = translator.binding("\\result", self._result) if self._result else translator
            self._on_return.append(self._assertion(translator.value(clause.expressions[0])))
            return
        [variable] = clause.variables
        exception = self._access.cast(self._thrown, translator.resolve(variable.type))
        this = None if self._method.is_constructor else self._this
        translator = replace(translator, this=this).binding(variable.name, exception).binding("\\exception", exception)
        is_other = negation(self._is_thrown(written_on, variable.type))
        self._on_throw.append(self._assertion(binary(is_other, "||", translator.value(clause.expressions[0]))))

    def _with_old_clauses(self, translator: Translator, case: tree.SpecCase, clause: tree.Clause) -> Translator:
        """Declares those that the clause needs."""
        variables = [each for old in case.clauses if old.keyword == "old" for each in old.variables]
        needed = names_in(clause)
        for each in reversed(variables):
            needed |= names_in(each) if each.name in needed else set()
        for each in variables:
            if each.name in needed and each.init:
                value = replace(translator, this=self._past.this, is_old=True).value(each.init)
                if each.type.name != "var":
                    value = self._access.cast(value, translator.resolve(each.type))
                scope = {**translator.scope, each.name: self._past.declared(value, each.name)}
                translator = replace(translator, scope=scope)
        return translator

    def _class_clause(self) -> bool:
        """An invariant, a constraint or an `initially`."""
        site, tested = self._run.site, self._method.owner
        known = [tested, *(each.type for each in (*self._arguments, self._result) if each)]
        known += [field.type for each in known if isinstance(each, ClassSymbol) for field in each.layout]
        related = [each for type in known if isinstance(type, ClassSymbol) for each in (type, *type.subclasses)]
        for owner in dict.fromkeys(ancestor for each in related for ancestor in each.ancestors):
            for clause in owner.declaration.clauses:
                if owner.at(clause) == site.span and site.kind != "undefined-contract":
                    is_early = self._method.is_constructor
                    result = [self._result] if self._result else []
                    on_throw = [] if is_early else [*filter(None, [self._target]), *self._arguments]
                    on_return = [*result, *self._arguments] if is_early else [*on_throw, *result]
                    self._on_return += self._class_assertions(owner, clause, on_return)
                    self._on_throw += [] if is_early else self._class_assertions(owner, clause, on_throw)
                    return bool(self._on_throw if self._run.threw else self._on_return)
        return False

    def _class_assertions(self, owner: ClassSymbol, clause: tree.Clause, values: list[Code]) -> list[str]:
        translator = self._translator(owner)
        if clause.keyword != "invariant" or "static" in clause.modifiers:
            return [self._assertion(translator.value(clause.expressions[0]))]
        if any(_may_be(each.type, owner) for each in self._run.statics):
            raise NotExportable(f"the broken invariant may be that of any `{owner.name}` in a static field")
        found = []
        for holder, exempt in (each for value in values for each in self._holders(value, owner, 1)):
            this = holder if holder.type.is_subtype(owner) else self._access.cast(holder, owner)
            holds = replace(translator, this=this).value(clause.expressions[0])
            found.append(self._assertion(binary(exempt, "||", holds) if exempt else holds))
        return found

    def _holders(self, value: Code, owner: ClassSymbol, depth: int) -> Iterator[tuple[Code, Code | None]]:
        """The value and its fields, as far as they may be instances of a class, each with the test that it is none."""
        type, is_this = value.type, value is self._this
        if isinstance(type, ArrayType) and _may_be(type, owner):
            raise NotExportable(f"the broken invariant may be that of any `{owner.name}` in an array")
        if not isinstance(type, ClassSymbol) or type.is_enum:
            return
        if _may_be(type, owner):
            is_certain = is_this and type.is_subtype(owner)
            yield value, None if is_certain else negation(self._access.is_instance(value, owner))
        for kind in (type, *type.subclasses) if depth and not type.is_library else ():
            fields = type.layout if kind is type else [each for each in kind.layout if each.owner is kind]
            is_none = None if is_this and kind is type else negation(self._access.is_instance(value, kind))
            for field in fields:
                if _may_be(field.type, owner):
                    held = self._access.read(field, self._access.cast(value, kind))
                    for holder, exempt in self._holders(held, owner, depth - 1):
                        yield holder, binary(is_none, "||", exempt) if is_none and exempt else exempt

    def _nullness(self) -> bool:
        """A null result, or a field that a constructor leaves null."""
        site, method, value = self._run.site, self._method, self._result
        if site.kind != "nullness" or value is None:
            return False
        field = next(
            (each for each in method.owner.fields.values() if method.owner.at(each.declaration) == site.span), None
        )
        if field and method.is_constructor:
            value = self._access.read(field, value)
        elif site.name != "the result":
            return False
        self._on_return.append(f"assertNotNull({value.text});")
        return True


def _may_be(type: Type, owner: ClassSymbol) -> bool:
    """Whether a value of the type may be an instance of the class, or be an array that holds one."""
    while isinstance(type, ArrayType):
        type = type.element
    return type.is_subtype(owner) or any(each.is_subtype(type) for each in (owner, *owner.subclasses))
