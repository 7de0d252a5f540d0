"""Completion, hover and go to definition. `Writing` answers inside JML only, and leaves Java to its own extension."""

from __future__ import annotations

import re
from bisect import bisect_right
from itertools import accumulate

from lsprotocol import types

from locfaults.java.syntax.outline import outline
from locfaults.lsp import escape
from locfaults.lsp.assistance import Assistance
from locfaults.lsp.editor import Editor
from locfaults.lsp.texts import path_of
from locfaults.report.assistance import Completion, Description, Kind, Parentheses
from locfaults.report.results import Location
from locfaults.source import Source

OPTIONS = types.CompletionOptions(trigger_characters=[".", "\\"])

_KINDS = {
    Kind.KEYWORD: types.CompletionItemKind.Keyword,
    Kind.VARIABLE: types.CompletionItemKind.Variable,
    Kind.FIELD: types.CompletionItemKind.Field,
    Kind.CONSTANT: types.CompletionItemKind.Constant,
    Kind.METHOD: types.CompletionItemKind.Method,
    Kind.CLASS: types.CompletionItemKind.Class,
}
_SNIPPET_SYNTAX = re.compile(r"[\\$]")


class Writing:
    def __init__(self, editor: Editor, assistance: Assistance) -> None:
        self._editor, self._assistance = editor, assistance

    async def complete(self, params: types.CompletionParams) -> types.CompletionList | None:
        if (place := self._in_jml(params.text_document.uri, params.position)) is None:
            return None
        source, offset = place
        found = await self._assistance.ask(source, lambda r: r.assistant.complete(r.files, r.roots, r.source, offset))
        if found is None:
            return None
        typed = self._range(source, found.typed)
        snippets = self._editor.can("text_document.completion.completion_item.snippet_support")
        markdown = self._offers_markdown("completion.completion_item.documentation_format")
        items = [_item(each, index, typed, snippets, markdown) for index, each in enumerate(found.items)]
        return types.CompletionList(is_incomplete=False, items=items)

    async def hover(self, params: types.HoverParams, marks: types.Hover | None) -> types.Hover | None:
        """`marks` is the hover of the line's results. It comes first, since a failure is the more pressing news."""
        source, found = await self._describe(params.text_document.uri, params.position)
        if source is None or found is None:
            return marks
        markdown = self._offers_markdown("hover.content_format")
        if markdown:
            blocks = [escape.java_block(found.code) if found.code else "", escape.markdown(found.meaning)]
        else:
            blocks = ["\n".join(map(escape.plain, found.code)), escape.plain(found.meaning)]
        if marks and isinstance(marks.contents, types.MarkupContent):
            blocks = [marks.contents.value, "---", *blocks]
        kind = types.MarkupKind.Markdown if markdown else types.MarkupKind.PlainText
        contents = types.MarkupContent(kind=kind, value="\n\n".join(filter(None, blocks)))
        return types.Hover(contents=contents, range=self._range(source, found.word))

    async def definition(self, params: types.DefinitionParams) -> list[types.Location] | None:
        _, found = await self._describe(params.text_document.uri, params.position)
        editor, places = self._editor, found.definitions if found else ()
        return [types.Location(uri=editor.texts.uri(each.path), range=editor.range(each)) for each in places] or None

    async def _describe(self, uri: str, position: types.Position) -> tuple[Source | None, Description | None]:
        if (place := self._in_jml(uri, position)) is None:
            return None, None
        source, at = place
        return source, await self._assistance.ask(
            source, lambda r: r.assistant.describe(r.files, r.roots, r.source, at)
        )

    def _in_jml(self, uri: str, position: types.Position) -> tuple[Source, int] | None:
        """The text and the offset. Requests about Java, which are most, never reach the assistant."""
        source, line = self._editor.texts.source(path_of(uri)), position.line + 1
        if source is None or line > source.position(len(source.text))[0]:
            return None
        text = source.line_text(line)
        units = list(accumulate(map(self._editor.workspace.position_codec.client_num_units, text)))
        offset = source.offset(line) + bisect_right(units, position.character)
        return (source, offset) if outline(source.text, offset) else None

    def _range(self, source: Source, place: Location) -> types.Range:
        """In the text that was asked about, which may have changed since."""
        start = self._editor.position(source, place.line, place.column)
        return types.Range(start=start, end=self._editor.position(source, place.end_line, place.end_column))

    def _offers_markdown(self, capability: str) -> bool:
        return self._editor.offers(f"text_document.{capability}", types.MarkupKind.Markdown)


def _item(found: Completion, index: int, typed: types.Range, snippets: bool, markdown: bool) -> types.CompletionItem:
    is_snippet = snippets and found.parentheses is Parentheses.FILLED
    text = found.word + ("()" if found.parentheses is Parentheses.EMPTY else "")
    meaning: str | types.MarkupContent | None = found.meaning or None
    if markdown and meaning:
        meaning = types.MarkupContent(kind=types.MarkupKind.Markdown, value=escape.markdown(found.meaning))
    return types.CompletionItem(
        label=found.word,
        kind=_KINDS[found.kind],
        detail=escape.plain(found.detail) or None,
        documentation=meaning,
        sort_text=f"{index:05}",
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
        text_edit=types.TextEdit(typed, _SNIPPET_SYNTAX.sub(r"\\\g<0>", text) + "($1)" if is_snippet else text),
    )
