"""`completions`: the words that can stand at a caret."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from locfaults.engine.assistance import declarations
from locfaults.engine.assistance.sites import Site
from locfaults.java.semantic import candidates, jml_values, names
from locfaults.java.semantic.candidates import Candidate, Member
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.scope import Scope
from locfaults.java.semantic.symbols import Local
from locfaults.java.semantic.typed import Expr
from locfaults.java.semantic.types import VOID, ArrayType, upper_bound
from locfaults.java.syntax.carets import Caret, Slot
from locfaults.java.tree import TypeName
from locfaults.java.walk import walk
from locfaults.report import glossary
from locfaults.report.assistance import Completion, Kind, Parentheses

_ON_ENTRY = ("requires", "old", "forall", "diverges", "measured_by")
_JAVA_MODIFIERS = ("public", "protected", "private", "static")
_PRIMITIVES = ("int", "long", "boolean", "char", "byte", "short", "double", "float")
_COMMON_CLASSES = ("Math", "Integer", "Long", "Character", "Double", "String", "Object")
_COMMON_EXCEPTIONS = (
    *("IllegalArgumentException", "IllegalStateException", "IndexOutOfBoundsException", "NullPointerException"),
    *("ArithmeticException", "UnsupportedOperationException", "RuntimeException", "Exception"),
)
_EXCEPTION = re.compile(r"\b[A-Z]\w*(?:Exception|Error)\b")


def completions(site: Site) -> list[Completion]:
    """The likeliest first. The editor narrows them down by what is typed."""
    caret = site.caret
    match caret.slot:
        case Slot.KEYWORD:
            found = _keywords(caret)
        case Slot.TYPE:
            found = _types(site)
        case Slot.OPERAND:
            found = _operands(site)
        case Slot.MEMBER:
            found = _members(site)
        case Slot.OPERATOR:
            found = _plain(["instanceof"] if caret.start < caret.end else [])
        case Slot.NEW_NAME:
            return []
    if site.source.text.startswith("\\", caret.start):
        found = (each for each in found if each.word[0] == "\\")
    if caret.call_end:
        found = (replace(each, parentheses=Parentheses.NONE) for each in found)
    return list(dict.fromkeys(found))


def _keywords(caret: Caret) -> Iterator[Completion]:
    around = caret.outline
    if around.in_declaration:
        yield from _words(glossary.MODIFIERS)
    elif caret.in_block:
        if around.before_loop:
            yield from _words(glossary.LOOP)
        yield from _words(glossary.STATEMENTS)
        yield from _words({each: glossary.MODIFIERS[each] for each in ("ghost", "nullable", "non_null")})
        yield from _words(glossary.LOOP)  # The loop may be written next.
        yield from _synonyms("maintaining", "decreasing")
    else:
        for table in (glossary.CONTRACT, glossary.CLASS, glossary.MODIFIERS):
            yield from (each for each in _words(table) if each.word not in caret.modifiers)
        yield from _plain(each for each in _JAVA_MODIFIERS if each not in caret.modifiers)
        yield from _synonyms("modifies")


def _synonyms(*words: str) -> Iterator[Completion]:
    return _words({each: glossary.keyword_meaning(each) or "" for each in words})


def _types(site: Site) -> Iterator[Completion]:
    caret = site.caret
    if caret.keyword in ("signals", "signals_only") and not caret.contexts:
        text = site.source.text[: caret.start] + " " + site.source.text[caret.end :]
        declared = [str(each) for each in site.scope.method.throws] if site.scope and site.scope.method else []
        yield from _plain([*declared, *_EXCEPTION.findall(text), *_COMMON_EXCEPTIONS], Kind.CLASS)
        yield from _words({"\\nothing": "No exception at all."} if caret.keyword == "signals_only" else {})
        return
    yield from _plain(_PRIMITIVES)
    yield from _classes(site.scope)
    yield from _words(glossary.TYPES)
    if caret.keyword == "ghost":
        yield from _words({each: glossary.MODIFIERS[each] for each in ("nullable", "non_null", "instance", "pure")})
        yield from _plain(_JAVA_MODIFIERS)


def _operands(site: Site) -> Iterator[Completion]:
    scope, keyword = site.scope, site.caret.keyword
    if scope is None:
        return
    found = list(candidates.in_scope(scope))
    if site.is_frame:
        yield from _words(glossary.FRAMES)
        yield from _symbols(each for each in found if not isinstance(each, Signature))
        yield from _plain([] if scope.is_static else ["this"])
        return
    values = {
        "\\result": None if scope.is_old else scope.result,
        "\\count": "int" if scope.loop else None,
        "\\exception": scope.exception and scope.exception.type,
    }
    yield from (
        Completion(word, Kind.KEYWORD, str(type), glossary.VALUES[word]) for word, type in values.items() if type
    )
    yield from _symbols(found)
    if scope.has_old and not scope.is_old and (site.caret.in_block or keyword not in _ON_ENTRY):
        yield from _words(glossary.TWO_STATES, Parentheses.FILLED)
    yield from _words(glossary.QUANTIFIERS)
    yield from _plain([*([] if scope.is_static else ["this"]), "true", "false", "null"])
    yield from _words(glossary.FUNCTIONS, Parentheses.FILLED)
    if scope.owner.is_for_key:
        yield from _words(glossary.KEY_VALUES)
        yield from _words(glossary.KEY_FUNCTIONS, Parentheses.FILLED)
    yield from _classes(scope)


def _members(site: Site) -> Iterator[Completion]:
    before = site.named(site.caret.dot)
    if site.scope is None or before is None:
        return
    if isinstance(before, Expr) and (kind := jml_values.kind_of(before.type)):
        for name, has_arguments in jml_values.operations(kind):
            yield Completion(name, Kind.METHOD, parentheses=Parentheses.FILLED if has_arguments else Parentheses.EMPTY)
    elif isinstance(before, Expr) and isinstance(upper_bound(before.type), ArrayType):
        yield Completion("length", Kind.FIELD, "int")
    else:
        found = candidates.members_of(site.scope, before)
        yield from _symbols(each for each in found if not (site.is_frame and isinstance(each, Signature)))


def _symbols(found: Iterable[Candidate]) -> Iterator[Completion]:
    methods = []
    for each in found:
        if isinstance(each, Local):
            yield Completion(each.name, Kind.VARIABLE, declarations.of_type(each.type))
        elif isinstance(each, Member):
            kind = Kind.CONSTANT if each.field.is_static and each.field.is_final else Kind.FIELD
            yield Completion(each.field.name, kind, declarations.of_type(each.type))
        elif not isinstance(each, Signature):
            yield Completion(each.declaration.name, Kind.CLASS)
        elif each.result is not VOID:
            methods.append(each)
    for each in sorted(methods, key=lambda each: (not declarations.is_pure(each.method), each.method.owner.is_root)):
        detail = f"{declarations.of_type(each.result)} {each.method.name}{declarations.parameters(each)}"
        parentheses = Parentheses.FILLED if each.parameters else Parentheses.EMPTY
        yield Completion(each.method.name, Kind.METHOD, detail, parentheses=parentheses)


def _classes(scope: Scope | None) -> Iterator[Completion]:
    """Those that the file declares, imports or has in its declarations. Others would take a search of the disk."""
    found: list[str] = []
    if scope:
        unit, owners = scope.file.unit, [each.owner for each in names.levels(scope)]
        found += [each.name for each in scope.method.variables] if scope.method else []
        found += [each.name for owner in owners for each in owner.own_variables]
        found += [name for owner in owners for name in owner.classes] + [each.name for each in unit.classes]
        found += [each.name.rpartition(".")[2] for each in unit.imports if not (each.is_wildcard or each.is_static)]
        declared = scope.owner.declaration
        written = [each.type for each in declared.fields] + [each.result for each in declared.methods if each.result]
        written += [each.type for method in declared.methods for each in method.parameters]
        used = dict.fromkeys(each.name for type in written for each in walk(type) if isinstance(each, TypeName))
        variables = {each.name for method in declared.methods for each in method.type_parameters}
        found += [each for each in used if each[0].isupper() and each not in variables]
    return _plain([*found, *_COMMON_CLASSES], Kind.CLASS)


def _words(table: Mapping[str, str], parentheses: Parentheses = Parentheses.NONE) -> Iterator[Completion]:
    return (Completion(word, Kind.KEYWORD, "", meaning, parentheses) for word, meaning in table.items())


def _plain(words: Iterable[str], kind: Kind = Kind.KEYWORD) -> Iterator[Completion]:
    return (Completion(each, kind) for each in words)
