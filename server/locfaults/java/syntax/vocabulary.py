"""JML's words. None is reserved: each is a keyword only where a clause or a modifier may start."""

from __future__ import annotations

from difflib import get_close_matches
from functools import lru_cache
from typing import Literal as OneOf

from javalang.parser import Parser


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


METHOD_CLAUSES = _words(
    """requires ensures old assignable signals signals_only diverges measured_by accessible callable when forall
    recommends captures duration working_space model_program invariants behaviors breaks continues returns
    determines separates assignable_free"""
)
LOOP_CLAUSES = _words("loop_invariant decreases loop_writes loop_determines loop_separates")
CLASS_CLAUSES = _words(
    """invariant initially constraint represents axiom readable writable monitors_for initializer static_initializer
    in maps refines"""
)
STATEMENTS = _words(
    """assert check assume unreachable set show halt split use havoc reachable refining hence_by debug begin end
    comment inline_loop inlined_loop forbid merge_point merge_proc merge_params loop_contract"""
)
REDUNDANT_SECTIONS = _words("implies_that for_example")
BARE = REDUNDANT_SECTIONS | _words("refining begin end initializer static_initializer loop_contract merge_point")
"""Keywords with nothing after them, not even a `;`."""

HEADINGS: dict[str, OneOf["normal", "exceptional"] | None] = {
    prefix + noun: behavior
    for noun in ("behavior", "behaviour", "example")
    for prefix, behavior in dict[str, OneOf["normal", "exceptional"] | None](
        {"": None, "normal_": "normal", "exceptional_": "exceptional"}
    ).items()
} | {
    # KeY's, for model methods and for the contracts of blocks
    f"{kind}_{noun}": "normal"
    for kind in ("model", "return", "break", "continue")
    for noun in ("behavior", "behaviour")
}

_SYNONYMS = {
    "requires": "pre",
    "ensures": "post",
    "assignable": "assigns writes modifies modifiable",
    "signals": "exsures",
    "accessible": "reads",
    "refines": "refine",
    "loop_invariant": "maintaining maintains",
    "decreases": "decreasing loop_decreases loop_variant",
    "loop_writes": "loop_assigns loop_modifies loop_assignable",
}
_SPELLINGS = {word: word for word in METHOD_CLAUSES | LOOP_CLAUSES | CLASS_CLAUSES | STATEMENTS} | {
    synonym: word for word, synonyms in _SYNONYMS.items() for synonym in synonyms.split()
}
FREE = {f"{word}_free": word for word in ("requires", "ensures", "invariant", "loop_invariant")}
"""KeY's clauses that are assumed, and that nobody has to meet."""
KEYWORDS = (
    _SPELLINGS
    | FREE
    | {f"{spelling}_redundantly": word for spelling, word in _SPELLINGS.items()}
    | {word: word for word in (*HEADINGS, *REDUNDANT_SECTIONS, "also")}
)
"""Every spelling of a keyword, with the one that the tree uses."""

OPENERS = _words(
    """requires ensures assignable signals signals_only invariant constraint initially loop_invariant maintaining
    decreases decreasing assert assume also normal_behavior exceptional_behavior pure spec_public ghost"""
)
"""The words that seldom name anything. At the start of a line, one ends a clause that was left unfinished."""

MODIFIERS = _words(
    """pure spec_pure strictly_pure no_state heap_free function helper spec_public spec_protected model ghost instance
    nullable non_null nullable_by_default non_null_by_default code_java_math code_safe_math code_bigint_math
    spec_java_math spec_safe_math spec_bigint_math code monitored uninitialized immutable inline query secret
    peer rep readonly extract skipesc skiprac two_state"""
) | _words(r"\readonly \peer \rep")
CASE_MODIFIERS = _words("public protected private code")
ANNOTATIONS = {word.title().replace("_", ""): word for word in MODIFIERS - {"code", "function"} if word[0] != "\\"} | {
    "Nonnull": "non_null",
    "SkipEsc": "skipesc",
    "SkipRac": "skiprac",
}
"""The annotations that stand for modifiers, by their simple names."""

COUNTING = _words(r"\bsum \bprod \seq_def")
"""KeY's quantifiers, which have two limits in place of a range."""
KEY_BINDERS = COUNTING | {"\\infinite_union"}
QUANTIFIERS = KEY_BINDERS | _words(r"\forall \exists \sum \product \num_of \min \max \choose \choosex \let")
KEY_DIALECT = KEY_BINDERS | _words(
    r"""\strictly_nothing \inv \set_union \set_minus \all_fields \singleton \new_elems_fresh \reachLocs
    \seq_empty \seq_singleton \seq_concat \seq_sub \map_empty \map_update \in_domain \before
    requires_free ensures_free return_behavior break_behavior continue_behavior loop_contract"""
)
"""The words that tell the dialect of the KeY verifier from other JML."""
PRIMITIVE_TYPES = _words(r"\bigint \real \TYPE")

EQUIVALENCE, IMPLICATION = 1, 2
LEVELS: dict[str, int] = {
    operator: level
    for level, operators in enumerate([("<==>", "<=!=>"), ("==>", "<=="), *Parser.operator_precedence], EQUIVALENCE)
    for operator in operators
}
LEVELS["<:"] = LEVELS["<:="] = LEVELS["<"]
"""How tightly each binary operator binds."""

_SUGGESTIONS = sorted(word for word in (*KEYWORDS, *MODIFIERS) if not word.endswith(("_redundantly", "_free")))


@lru_cache(maxsize=256)
def nearest_keyword(word: str) -> str | None:
    """The keyword or modifier that `word` is likely a misspelling of."""
    matches = get_close_matches(word[:40].lower(), _SUGGESTIONS, n=1, cutoff=0.74)
    return matches[0] if matches else None
