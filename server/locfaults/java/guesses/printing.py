"""`text` prints a term as a person would write it in JML."""

from __future__ import annotations

from collections.abc import Container
from itertools import chain, count

from locfaults.ir.sorts import INT
from locfaults.java.guesses import terms
from locfaults.java.guesses.terms import HOLE, Kind, Term
from locfaults.java.syntax.vocabulary import LEVELS

_CONDITIONAL = 0
_UNARY = max(LEVELS.values()) + 1
_PRIMARY = _UNARY + 1
_USUAL_NAMES = ("k", "j", "m", "p", "q")


def text(term: Term, local_names: Container[str]) -> str:
    """The local variables that are in scope hide fields, and no quantifier may declare one again."""
    return _Printer(term, local_names).at(term, _CONDITIONAL)


class _Printer:
    def __init__(self, whole: Term, local_names: Container[str]) -> None:
        self._locals = local_names
        self._fields = {each.name for each in terms.find(whole, Kind.FIELD)}
        self._bound: dict[Term, str] = {}

    def at(self, term: Term, least: int) -> str:
        """As it is written where nothing that binds more loosely than this level may stand."""
        written, level = self._print(term)
        return written if level >= least else f"({written})"

    def _print(self, term: Term) -> tuple[str, int]:
        match term.kind:
            case Kind.NUMBER:
                suffix = "" if INT.bounds[0] <= int(term.name) <= INT.bounds[1] else "L"
                return term.name + suffix, _UNARY if term.name[0] == "-" else _PRIMARY
            case Kind.BOUND:
                return self._bound.get(term, "?"), _PRIMARY
            case Kind.FIELD:
                holder = self.at(term.parts[0], _PRIMARY)
                is_plain = holder == "this" and term.name not in self._locals
                return term.name if is_plain else f"{holder}.{term.name}", _PRIMARY
            case Kind.SIZE | Kind.CELL | Kind.CALL | Kind.FORM:
                return self._filled(term)
            case Kind.OLD:
                return f"\\old({self.at(term.parts[0], _CONDITIONAL)}{term.name and ', '}{term.name})", _PRIMARY
            case Kind.QUANTIFIER:
                return self._quantifier(term), _PRIMARY
            case Kind.OPERATOR:
                return self._operation(term.name, term.parts)
        return term.name, _PRIMARY

    def _filled(self, term: Term) -> tuple[str, int]:
        written, *pieces = term.name.split(HOLE)
        for part, after in zip(term.parts, pieces, strict=True):
            is_enclosed = written.endswith(("(", "[", ", ")) and after.startswith((")", "]", ","))
            written += self.at(part, _CONDITIONAL if is_enclosed else _PRIMARY) + after
        return written.removeprefix("this.") if term.kind is Kind.CALL else written, _PRIMARY

    def _quantifier(self, term: Term) -> str:
        within, body, variable = term.parts
        outer, taken = dict(self._bound), self._fields.union(self._bound.values())
        names = chain(_USUAL_NAMES, (f"k{each}" for each in count(2)))
        name = self._bound[variable] = next(each for each in names if each not in taken and each not in self._locals)
        stated = "" if within == terms.TRUE else f" {self.at(within, _CONDITIONAL)};"
        written = f"({term.name} {variable.sort.name} {name};{stated} {self.at(body, _CONDITIONAL)})"
        self._bound = outer
        return written

    def _operation(self, operator: str, parts: tuple[Term, ...]) -> tuple[str, int]:
        if len(parts) == 1:
            return operator + self.at(parts[0], _PRIMARY), _UNARY
        if operator == "?":
            return "{} ? {} : {}".format(*(self.at(each, _CONDITIONAL + 1) for each in parts)), _CONDITIONAL
        level = LEVELS[operator]
        # Java needs no parentheses around an `&&` under an `||`, but readers do.
        tighter = LEVELS["&&"] + 1 if operator == "||" else level + 1
        is_chain = operator in ("&&", "||") or level > LEVELS["<"]
        left = self.at(parts[0], level if is_chain and operator != "||" else tighter)
        if operator == "||" and parts[0].applies("||"):
            left = self.at(parts[0], level)
        return f"{left} {operator} {self.at(parts[1], level if operator == '&&' else tighter)}", level
