"""`nowarn`, `allow` and `ignore`, which speak of the line that they stand on and so may stand anywhere."""

from __future__ import annotations

import re

from javalang.tokenizer import Identifier

from locfaults.ir.sites import FailureKind
from locfaults.java.syntax.tokens import JML_START, Token
from locfaults.java.tree import Node, Note
from locfaults.records import record
from locfaults.source import Source, Span

WORD = re.compile(r"\b(?:nowarn|allow|ignore)\b")

_EXCEPTIONS = {
    FailureKind.NULL_DEREFERENCE: "NullPointerException",
    FailureKind.INDEX_OUT_OF_BOUNDS: "ArrayIndexOutOfBoundsException IndexOutOfBoundsException",
    FailureKind.DIVISION_BY_ZERO: "ArithmeticException",
    FailureKind.NEGATIVE_ARRAY_SIZE: "NegativeArraySizeException",
    FailureKind.BAD_CAST: "ClassCastException",
    FailureKind.ARRAY_STORE: "ArrayStoreException",
}
_LABELS = {
    FailureKind.POSTCONDITION: "Post Postcondition",
    FailureKind.PRECONDITION: "Pre Precondition",
    FailureKind.ASSERTION: "Assert",
    FailureKind.INVARIANT: "Invariant InvariantExit",
    FailureKind.CONSTRAINT: "Constraint",
    FailureKind.LOOP_INVARIANT: "LoopInv LoopInvariant",
    FailureKind.FRAME: "Modifies Assignable",
    FailureKind.EXCEPTION: "Exception",
    FailureKind.OVERFLOW: "ArithmeticOperationRange ArithmeticCastRange",
    FailureKind.DIVISION_BY_ZERO: "ZeroDiv PossiblyDivideByZero",
    FailureKind.INDEX_OUT_OF_BOUNDS: "IndexNegative IndexTooBig PossiblyNegativeIndex PossiblyTooLargeIndex",
    FailureKind.NULL_DEREFERENCE: "Null PossiblyNullDeReference",
    FailureKind.NEGATIVE_ARRAY_SIZE: "NegSize PossiblyNegativeSize",
    FailureKind.BAD_CAST: "Cast PossiblyBadCast",
    FailureKind.ARRAY_STORE: "ArrayStore PossiblyBadArrayAssignment",
    FailureKind.NULLNESS: "NonNull PossiblyNullAssignment PossiblyNullInitialization",
}
"""What other JML tools call these failures."""
_BY_EXCEPTION = {name: {kind} for kind, names in _EXCEPTIONS.items() for name in names.split()}
_BY_EXCEPTION |= {name: set(_EXCEPTIONS) for name in ("RuntimeException", "Exception", "Throwable")}
_BY_LABEL = {name: {kind} for kind, names in _LABELS.items() for name in names.split()}
_BY_LABEL |= {kind.value: {kind} for kind in FailureKind}


@record(eq=False, repr=False)
class Silence(Node):
    kinds: frozenset[FailureKind]

    def with_line(self, source: Source) -> tuple[Span, frozenset[FailureKind]]:
        line = source.position(self.start)[0]
        return Span(source, source.offset(line), source.offset(line) + len(source.line_text(line))), self.kinds


def take(tokens: list[Token], first: int, notes: list[Note]) -> list[Silence]:
    """Removes these clauses from the tokens of the last comment, which start at `first`, and returns them."""
    found, index = [], first
    while index < len(tokens):
        word = tokens[index]
        names, end = _names_after(tokens, index) if WORD.fullmatch(word.value) else ([], 0)
        if not (end and (tokens[index - 1].value in (JML_START, ";") or (index == first and word.value == "nowarn"))):
            index += 1
            continue
        known = _BY_LABEL if word.value == "nowarn" else _BY_EXCEPTION
        kinds = {kind for name in names for kind in known.get(name, ())} if names else set(FailureKind)
        found.append(Silence(word.position, word.end, frozenset(kinds)))
        # Any other exception is allowed already, unless the contract forbids it.
        for name in (each for each in names if each not in known and word.value == "nowarn"):
            message = f"`{name[:40]}` is no kind of failure, so it silences nothing. `locfaults explain` lists them."
            notes.append(Note(word.position, tokens[end - 1].end, "warning", "jml-oddity", message))
        del tokens[index:end]
    return found


def _names_after(tokens: list[Token], word: int) -> tuple[list[str], int]:
    """The names after the keyword, and the index after the clause. That is 0 if anything but names follows."""
    end = next((index for index in range(word, len(tokens)) if tokens[index].value == ";"), len(tokens))
    parts = tokens[word + 1 : end]
    names = [each.rpartition(".")[2] for each in "".join(part.value for part in parts).split(",") if each]
    are_names = all(isinstance(each, Identifier) or each.value in (",", ".", "-", "null") for each in parts)
    return names, min(end + 1, len(tokens)) if are_names and (names or tokens[word].value == "nowarn") else 0
