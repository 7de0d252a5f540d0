"""Source quoted in a hover or a message stays text."""

import random

import pytest
from lsp_client import connect
from markdown_it import MarkdownIt

from locfaults.lsp import escape

PIECES = [
    *("`", "``", "\\", " ", "*", "_", "~~", "\n", "\n\n# ", "&lt;", "\x1b[31m", "\u202e", "a"),
    *("[run](command:quit)", "![](file:///a.png)", "<img src=a>", "<file:///a>", "https://example.com", "[a]: b"),
]


def kinds(markdown):
    blocks = MarkdownIt("commonmark").enable(["strikethrough", "table"]).parse(markdown)
    return {token.type for block in blocks for token in [block, *(block.children or ())]}


def test_no_mixture_of_markup_becomes_more_than_text_and_code():
    chance = random.Random(1)
    for _ in range(2000):
        escaped = escape.markdown("".join(chance.choices(PIECES, k=6)))
        assert kinds(escaped) <= {"paragraph_open", "paragraph_close", "inline", "text", "code_inline"}, escaped
        assert escaped.isprintable()


def test_text_reads_as_it_was_written():
    rendered = MarkdownIt().renderInline(escape.markdown("`a[i] < \\result` with *p_1* <b>"))
    assert rendered == "<code>a[i] &lt; \\result</code> with *p_1* &lt;b&gt;"


def test_a_title_has_quotation_marks_for_backticks():
    assert escape.without_backticks("Change `>=` to `\\1`") == "Change “>=” to “\\1”"


def test_bare_addresses_are_broken_for_renderers_that_link_them():
    assert escape.markdown("https://a.b www.a.b a@b.c") == "https\\://a.b www\\.a.b a\\@b.c"


def test_a_notification_holds_no_link_icon_or_escape_sequence():
    assert escape.plain("[a](command:b) $(bug)\x1b[0m\n") == "[a] (command:b) $ (bug)<U+001B>[0m "


@pytest.mark.asyncio
async def test_a_hover_quotes_a_hostile_clause_as_text(tmp_path):
    text = """class Sly {
        //@ ensures \\result == 0 || "` [a](command:b) <img src=c> `` ![d](e)".isEmpty();
        static int size() {
            return 1;
        }
    }"""
    async with connect(tmp_path) as user:
        await user.opened("Sly.java", text)
        hover = (await user.hover("Sly.java", "ensures")).value
    assert "command" in hover
    assert not kinds(hover) & {"link_open", "image", "html_inline", "html_block"}
