"""The one door to Z3: `Context` translates terms, and a `Solver` decides them within a count of work.

It calls Z3's C interface, since z3py's wrappers take ten times as long to build a term. Each proof has a context of its
own, in which names are numbers from zero, so no result depends on what was proved before.
"""

from __future__ import annotations

import builtins
import io
import os
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from enum import Enum, auto
from functools import cache
from importlib.util import find_spec
from typing import Any

from locfaults import limits
from locfaults.budget import Budget
from locfaults.prove.results import Unprovable
from locfaults.prove.term import Function, Op, Term

Settings = Mapping[str, bool | int | float]

_STEPS_PER_UNIT = 2
"""Of Z3's `rlimit`."""
_UNITS_PER_CONTEXT = 5_000
_UNITS_PER_SOLVER = 1_000
_UNITS_PER_CALL = 300
_UNITS_PER_TERM = 12
_PULSE_SECONDS = 0.05
_COMMON: Settings = {"ctrl_c": False, "auto_config": False, "random_seed": 0, "max_memory": 300}


class Answer(Enum):
    UNSATISFIABLE = auto()
    SATISFIABLE = auto()
    SATURATED = auto()
    """No trigger is left to fire. There is a model of the instances, which may break a quantifier."""
    UNKNOWN = auto()


@cache
def _library() -> Any:
    try:
        # Unless it is told where its shared library is, it looks in the working directory, which is the user's.
        spec = find_spec("z3")
        homes = [*((spec and spec.submodule_search_locations) or ()), sys.prefix]
        vars(builtins)["Z3_LIB_DIRS"] = [os.path.join(each, "lib") for each in homes]
        with redirect_stdout(io.StringIO()):  # If that is missing, it prints advice.
            import z3
    except Exception:
        return None
    finally:
        vars(builtins).pop("Z3_LIB_DIRS", None)
    z3.Z3_toggle_warning_messages(False)
    return z3


class Context:
    def __init__(self, budget: Budget) -> None:
        if not limits.can_allocate(2 * limits.LIBRARY_BYTES):
            raise Unprovable("there is too little memory for Z3")
        if (z3 := _library()) is None:
            raise Unprovable("Z3 cannot be loaded")
        budget.spend(_UNITS_PER_CONTEXT)
        self.z3, self.budget, self.error = z3, budget, z3.Z3Exception
        config = z3.Z3_mk_config()
        self.handle = z3.Z3_mk_context(config)  # It keeps every term until it is deleted.
        z3.Z3_del_config(config)
        self._handler = z3.Z3_set_error_handler(self.handle, lambda *_: None)  # The default one exits the process.
        self._integer, self._boolean = z3.Z3_mk_int_sort(self.handle), z3.Z3_mk_bool_sort(self.handle)
        self._translated: dict[Term, Any] = {}
        self._declared: dict[Function | Term, Any] = {}
        self.solvers: list[Solver] = []
        self.steps = 0

    def close(self) -> None:
        if self.handle:
            for each in list(self.solvers):
                each.close()
            self.z3.Z3_del_context(self.handle)
            self.handle = None

    def translate(self, term: Term) -> Any:
        done, pending, before = self._translated, [term], len(self._translated)
        while pending:
            each = pending[-1]
            if missing := [arg for arg in each.args if arg not in done]:
                pending += missing
            elif pending.pop() not in done:
                done[each] = self._build(each, [done[arg] for arg in each.args])
        self.budget.spend(_UNITS_PER_TERM * (len(done) - before))
        return done[term]

    def array(self, items: Sequence[Any], kind: Any = None) -> tuple[int, Any]:
        return len(items), ((kind or self.z3.Ast) * len(items))(*items)

    def _number(self, value: int) -> Any:
        return self.z3.Z3_mk_numeral(self.handle, str(value), self._integer)

    def _build(self, term: Term, args: list[Any]) -> Any:
        z3, c = self.z3, self.handle
        match term.op:
            case Op.AND:
                return z3.Z3_mk_and(c, *self.array(args))
            case Op.NOT:
                return z3.Z3_mk_not(c, *args)
            case Op.APPLY | Op.VARIABLE:
                return z3.Z3_mk_app(c, self._declaration(term), *self.array(args))
            case Op.AT_MOST:
                return z3.Z3_mk_le(c, *args, self._number(term.data))
            case Op.EQUAL:
                return z3.Z3_mk_eq(c, *args)
            case Op.ITE:
                return z3.Z3_mk_ite(c, *args)
            case Op.SUM:
                factors, constant = term.data
                scaled = [
                    each if factor == 1 else z3.Z3_mk_mul(c, *self.array([self._number(factor), each]))
                    for each, factor in zip(args, factors, strict=True)
                ]
                return z3.Z3_mk_add(c, *self.array([*scaled, self._number(constant)] if constant else scaled))
            case Op.NUMBER:
                return self._number(term.data)
            case Op.TRUTH:
                return z3.Z3_mk_true(c) if term.data else z3.Z3_mk_false(c)
            case Op.PRODUCT:
                return z3.Z3_mk_mul(c, *self.array(args))
            case Op.FLOOR:
                return z3.Z3_mk_div(c, *args, self._number(term.data))
            case Op.MODULO:
                return z3.Z3_mk_mod(c, *args, self._number(term.data))
        variables, triggers = ((term.data,), []) if term.op is Op.FORALL else (term.data, args[1:])
        bound = [self.translate(each) for each in variables]
        patterns = [z3.Z3_mk_pattern(c, *self.array([each])) for each in triggers]
        return z3.Z3_mk_forall_const(c, 1, *self.array(bound), *self.array(patterns, z3.Pattern), args[0])

    def _declaration(self, term: Term) -> Any:
        z3, key = self.z3, term.data if term.op is Op.APPLY else term
        if key not in self._declared:
            name = z3.Z3_mk_int_symbol(self.handle, len(self._declared))
            domain = self.array([self._integer] * len(term.args), z3.Sort)
            result = self._boolean if term.is_boolean else self._integer
            self._declared[key] = z3.Z3_mk_func_decl(self.handle, name, *domain, result)
        return self._declared[key]


class Solver:
    """Z3's core solver, without its tactics, some of which read the clock."""

    def __init__(self, context: Context, settings: Settings) -> None:
        context.budget.spend(_UNITS_PER_SOLVER)
        self._context, self._z3, self._c = context, context.z3, context.handle
        z3, c = self._z3, self._c
        self._handle = z3.Z3_mk_simple_solver(c)
        z3.Z3_solver_inc_ref(c, self._handle)
        context.solvers.append(self)
        self._model: Any = None
        parameters = z3.Z3_mk_params(c)
        z3.Z3_params_inc_ref(c, parameters)
        setters = {bool: z3.Z3_params_set_bool, int: z3.Z3_params_set_uint, float: z3.Z3_params_set_double}
        for name, value in {**_COMMON, **settings}.items():
            setters[type(value)](c, parameters, z3.Z3_mk_string_symbol(c, name), value)
        z3.Z3_solver_set_params(c, self._handle, parameters)
        z3.Z3_params_dec_ref(c, parameters)

    def close(self) -> None:
        self._keep_model(None)
        self._z3.Z3_solver_dec_ref(self._c, self._handle)
        self._context.solvers.remove(self)

    def add(self, term: Term) -> None:
        self._z3.Z3_solver_assert(self._c, self._handle, self._context.translate(term))

    def push(self) -> None:
        self._z3.Z3_solver_push(self._c, self._handle)

    def pop(self) -> None:
        self._z3.Z3_solver_pop(self._c, self._handle, 1)

    def check(self, units: float, assumptions: Sequence[Term] = ()) -> Answer:
        z3, c, context = self._z3, self._c, self._context
        budget = context.budget
        budget.counts["proof_calls"] += 1
        budget.spend(_UNITS_PER_CALL)
        z3.Z3_update_param_value(c, "rlimit", str(int(min(units, budget.left) + 1) * _STEPS_PER_UNIT))
        answer = self._run(context.array([context.translate(each) for each in assumptions]))
        before, context.steps = context.steps, self._steps()
        budget.spend((context.steps - before) % (1 << 32) // _STEPS_PER_UNIT)
        if answer:
            return Answer.SATISFIABLE if answer > 0 else Answer.UNSATISFIABLE
        is_saturated = "incomplete quantifiers" in z3.Z3_solver_get_reason_unknown(c, self._handle)
        return Answer.SATURATED if is_saturated else Answer.UNKNOWN

    def _run(self, assumptions: tuple[int, Any]) -> int:
        """Z3 works in a thread, so that this one can still notice the deadline, a cancellation or Ctrl-C."""
        z3, c, answers, done = self._z3, self._c, [0], threading.Lock()

        def work() -> None:
            try:
                answers.append(z3.Z3_solver_check_assumptions(c, self._handle, *assumptions))
            except z3.Z3Exception:
                pass
            finally:
                done.release()

        done.acquire()
        worker = threading.Thread(target=work, daemon=True)
        try:
            try:
                worker.start()
            except RuntimeError:
                raise Unprovable("no thread can be started for Z3") from None
            while not done.acquire(timeout=_PULSE_SECONDS):
                self._context.budget.spend(0)
        except BaseException:
            while worker.is_alive():
                z3.Z3_interrupt(c)
                worker.join(_PULSE_SECONDS)
            raise
        worker.join()
        return answers[-1]

    def _steps(self) -> int:
        z3, c = self._z3, self._c
        figures = z3.Z3_solver_get_statistics(c, self._handle)
        z3.Z3_stats_inc_ref(c, figures)
        indexes = reversed(range(z3.Z3_stats_size(c, figures)))
        at = next((each for each in indexes if z3.Z3_stats_get_key(c, figures, each) == "rlimit count"), None)
        read = (
            z3.Z3_stats_get_uint_value
            if at is None or z3.Z3_stats_is_uint(c, figures, at)
            else z3.Z3_stats_get_double_value
        )
        steps = self._context.steps if at is None else int(read(c, figures, at))
        z3.Z3_stats_dec_ref(c, figures)
        return steps

    def core(self, assumptions: Sequence[Term]) -> list[Term]:
        """After a no: those of the assumptions that cannot all hold."""
        z3, c = self._z3, self._c
        vector = z3.Z3_solver_get_unsat_core(c, self._handle)
        z3.Z3_ast_vector_inc_ref(c, vector)
        found = {z3.Z3_ast_vector_get(c, vector, at).value for at in range(z3.Z3_ast_vector_size(c, vector))}
        z3.Z3_ast_vector_dec_ref(c, vector)
        return [each for each in assumptions if self._context.translate(each).value in found]

    def take_model(self) -> bool:
        """Keep the model of the last check for `value`, if it has left one."""
        try:
            self._keep_model(self._z3.Z3_solver_get_model(self._c, self._handle))
        except self._z3.Z3Exception:
            return False
        return True

    def _keep_model(self, model: Any) -> None:
        if model:
            self._z3.Z3_model_inc_ref(self._c, model)
        if self._model:
            self._z3.Z3_model_dec_ref(self._c, self._model)
        self._model = model

    def value(self, term: Term) -> int | None:
        """`None` where the model does not decide it, as for a quantifier."""
        z3, c, result = self._z3, self._c, (self._z3.Ast * 1)()
        self._context.budget.spend(2 * _UNITS_PER_TERM)
        if not z3.Z3_model_eval(c, self._model, self._context.translate(term), True, result):
            return None
        if term.is_boolean:
            return {1: 1, -1: 0}.get(z3.Z3_get_bool_value(c, result[0]))
        return int(z3.Z3_get_numeral_string(c, result[0])) if z3.Z3_is_numeral_ast(c, result[0]) else None
