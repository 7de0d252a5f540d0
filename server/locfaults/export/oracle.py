"""`oracle`: the call, and what is asserted around it. A failure that these would not show is refused."""

from __future__ import annotations

from locfaults.concrete.heap import Object
from locfaults.export.access import Access
from locfaults.export.assertions import Assertions
from locfaults.export.code import Code, block, joined, negation
from locfaults.export.errors import NotExportable
from locfaults.export.past import Past
from locfaults.export.replay import Replay
from locfaults.export.visibility import Symptom, symptom
from locfaults.ir.sorts import Sort
from locfaults.java.semantic import library, members, typed

_TIMEOUT_SECONDS = 2


def oracle(access: Access, past: Past, run: Replay, target: Code | None, arguments: list[Code]) -> list[str]:
    method, helpers, seen = run.method, access.helpers, symptom(run)
    assertions = Assertions(access, past, run, target, arguments)
    thrown, result = Code(access.fresh("thrown"), _caught(run)), assertions.result
    match seen:
        case Symptom.FALSE_CLAUSE if not (assertions.add_postcondition(thrown) or assertions.add_class_clause()):
            raise NotExportable(f"a test cannot see `{run.site.span.quote}` fail from outside the method")
        case Symptom.NULL_RESULT if result:
            assertions.add_not_null(result)
        case Symptom.NULL_FIELD:
            field = next(each for each in method.owner.fields.values() if each.span == run.site.span)
            assertions.add_not_null(access.read(field, result))
    call = access.call(members.body_of(method), target, arguments, may_throw=True)
    lines = _guarded_call(access, run, call, thrown, assertions)
    if not run.outcome.admitted:
        # A static initializer fails. The JVM runs one only when its class is first used, which the call may never do.
        lines[:0] = (f"{access.initialized(each)};" for each in run.classes)
    match seen:
        case Symptom.NO_END:
            limit = f"java.time.Duration.ofSeconds({_TIMEOUT_SECONDS})"
            return block(f"{helpers.assertion('assertTimeoutPreemptively')}({limit}, () ->", lines, "});")
        case Symptom.JAVA_ASSERTION:
            enabled = f"{access.class_object(method.owner)}.desiredAssertionStatus()"
            return [f'{helpers.assertion("assertTrue")}({enabled}, "this test needs `java -ea`");', *lines]
    return lines


def _caught(run: Replay) -> Sort:
    """An `Error` fails the test, unless the failing run throws one, and breaks a clause after that."""
    exception, thrown = library.lang("Exception"), run.outcome.threw and run.outcome.result
    return (
        library.lang("Throwable") if isinstance(thrown, Object) and not thrown.sort.is_subtype(exception) else exception
    )


def _guarded_call(access: Access, run: Replay, call: Code, thrown: Code, assertions: Assertions) -> list[str]:
    result, checks = assertions.result, assertions.on_return
    if any(case.behavior == "exceptional" for case in run.cases):
        checks = [f'{access.helpers.assertion("fail")}("the contract demands an exception");']
    declared = [f"{access.name(result.sort)} {result.text}"] if result else []
    value = access.assignable(call, result.sort) if result else call
    forbidden = _forbidden(access, run, thrown)
    if forbidden is None:
        return [" = ".join([*declared, value.text]) + ";", *checks]
    handler = [line for each in forbidden for line in block(f"if ({each.text})", [f"throw {thrown.text};"])]
    return [
        *(f"{each};" for each in declared),
        *block("try", [f"{result.text} = {value.text};" if result else f"{value.text};"])[:-1],
        *block(f"}} catch ({access.name(thrown.sort)} {thrown.text})", [*handler, *assertions.on_throw, "return;"]),
        *checks,
    ]


def _forbidden(access: Access, run: Replay, thrown: Code) -> list[Code] | None:
    """The tests for the exceptions that the contract forbids on this input, or `None` if it forbids all."""
    cases, failing = run.cases, run.site.exception
    signals = [each for case in cases for each in case.signals]
    is_expected = (
        (run.outcome.threw and not failing)
        or signals
        or run.method.throws
        or any(case.behavior == "exceptional" for case in cases)
    )
    if not is_expected or any(case.behavior == "normal" for case in cases):
        return None
    forbidden = [access.is_instance(thrown, failing)] if failing and failing.is_subtype(thrown.sort) else []
    for clause in signals:
        if isinstance(clause, typed.SignalsOnly):
            # JML's clauses speak of exceptions, and say nothing of an `Error`.
            sorts = [*(each.sort for each in clause.types), library.lang("Error")]
            allowed = [each for each in sorts if each.is_subtype(thrown.sort) or thrown.sort.is_subtype(each)]
            if not allowed:
                return None
            forbidden.append(negation(joined((access.is_instance(thrown, each) for each in allowed), "||")))
    return forbidden
