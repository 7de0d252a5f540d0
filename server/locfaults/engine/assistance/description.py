"""`describe`: what the word at a caret means, and where it is declared."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from locfaults.engine.assistance import declarations
from locfaults.engine.assistance.sites import Site
from locfaults.java.semantic import candidates, jml_values, members, typed, typer
from locfaults.java.semantic.members import Signature
from locfaults.java.semantic.symbols import ClassSymbol
from locfaults.java.semantic.types import UNKNOWN, ClassType, Type
from locfaults.java.syntax import vocabulary
from locfaults.java.syntax.carets import Slot
from locfaults.report.assistance import Description
from locfaults.report.glossary import LOOP_FRAME, keyword_meaning
from locfaults.report.results import Location
from locfaults.source import Span

_MOST_OVERLOADS = 6
_LONGEST_CONTRACT = 16


def describe(site: Site) -> Description | None:
    caret = site.caret
    span = Span(site.source, caret.start, caret.end)
    if not (word := span.text):
        return None
    is_name = word[0] not in "\\<="
    if not is_name or caret.slot is Slot.KEYWORD or (caret.slot is Slot.TYPE and word in vocabulary.MODIFIERS):
        return _keyword(site, span)
    if caret.slot in (Slot.NEW_NAME, Slot.OPERATOR) or site.scope is None:
        return None
    if caret.call_end and caret.slot is not Slot.TYPE:
        return _call(site, span, caret.call_end)
    return _name(site, span, site.scope.find_type(word) if caret.slot is Slot.TYPE else site.named(caret.end))


def _keyword(site: Site, span: Span) -> Description | None:
    word = span.text
    is_loop_frame = vocabulary.KEYWORDS.get(word) == "assignable" and site.caret.outline.before_loop
    if (meaning := LOOP_FRAME if is_loop_frame else keyword_meaning(word)) is None:
        return None
    value = site.named(span.end) if word in ("\\result", "\\exception") else None
    type = value.type if isinstance(value, typed.Expr) else UNKNOWN
    code = () if type is UNKNOWN else (f"{declarations.of_type(type)} {word}",)
    return Description(Location.of(span), code, meaning)


def _name(site: Site, span: Span, named: typed.Expr | Type | None) -> Description | None:
    match named:
        case typed.LocalRef(local=local):
            return _described(site, span, [declarations.of_local(local)], [_declared(local.span, local.name)])
        case typed.FieldRef(field=field):
            places = [] if field.owner.is_library else [_declared(field.span, field.name)]
            return _described(site, span, [declarations.of_field(field, named.type)], places)
        case typed.FinalValue() if site.scope and site.scope.method:
            nodes = typed.walk(typer.body(site.scope.method))
            declared = [each.local for each in nodes if isinstance(each, typed.Declare | typed.ForEach)]
            last = next(each for each in declared if each.name == named.name)
            meaning = "A local of the body. Here it has its last value."
            return _described(site, span, [declarations.of_local(last)], [_declared(last.span, last.name)], meaning)
        case ClassType(symbol=ClassSymbol() as owner) if not owner.is_unknown:
            return _described(site, span, [declarations.of_class(owner)], [] if owner.is_library else [owner.span])
        case typed.Expr() if named.type is not UNKNOWN and not isinstance(named, typed.Literal):
            return _described(site, span, [f"{declarations.of_type(named.type)} {span.text}"], [])
    return None


def _call(site: Site, span: Span, end: int) -> Description | None:
    scope, name = site.scope, span.text
    assert scope
    call = site.named(end)
    if isinstance(call, typed.Call) and call.method.name == name and not _is_of_jml(call):
        holder = call.target.type if call.target else call.method.owner.generic
        overloads = [members.signature(call.method, holder)]
    elif site.caret.slot is not Slot.MEMBER:
        overloads = candidates.methods_named(scope, name)
    elif (before := site.named(site.caret.dot)) is None:
        return None
    elif isinstance(before, typed.Expr) and jml_values.kind_of(before.type):
        return _name(site, span, call)
    else:
        overloads = candidates.methods_in(scope, before, name)
    return _methods(site, span, overloads[:_MOST_OVERLOADS]) if overloads else None


def _is_of_jml(call: typed.Call) -> bool:
    """An operation of `\\seq` or its kin is typed as a call of a model, which the user does not know."""
    return call.method.owner.is_library and bool(call.arguments and jml_values.kind_of(call.arguments[0].type))


def _methods(site: Site, span: Span, overloads: Sequence[Signature]) -> Description:
    methods = [each.method for each in overloads]
    contract = declarations.contract(methods[0], site.original) if len(methods) == 1 else []
    if len(contract) > _LONGEST_CONTRACT:
        contract[_LONGEST_CONTRACT - 1 :] = [f"// and {len(contract) - _LONGEST_CONTRACT + 1} more lines"]
    code = [*map(declarations.of_method, overloads), *(f"  {each}" for each in contract)]
    lacks_contract = len(methods) == 1 and not (contract or methods[0].owner.is_library or methods[0].implicit)
    places = [each.span for each in methods if not each.owner.is_library]
    return _described(site, span, code, places, "It has no contract." if lacks_contract else "")


def _described(site: Site, span: Span, code: Iterable[str], places: Iterable[Span], meaning: str = "") -> Description:
    definitions = tuple(Location.of(site.original(each)) for each in places)
    return Description(Location.of(span), tuple(code), meaning, definitions)


def _declared(declaration: Span, name: str) -> Span:
    """The name within its declaration."""
    match = re.search(rf"(?<![\w$]){re.escape(name)}(?![\w$])", declaration.text)
    return (
        declaration._replace(start=declaration.start + match.start(), end=declaration.start + match.end())
        if match
        else declaration
    )
