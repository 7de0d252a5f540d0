"""The server follows the subclasses under the source root, and a save costs no look at the rest of it."""

import asyncio
import os
from unittest.mock import Mock

import pytest
from lsp_programs import CIRCLE, SHAPE
from lsprotocol import types

from locfaults.lsp.checker import Checker
from locfaults.lsp.texts import Texts
from locfaults.workspace import class_index

pytestmark = pytest.mark.asyncio
BASE, SUBCLASS = "shapes/Shape.java", "round/Circle.java"


async def test_a_subclass_on_disk_is_noticed_without_being_reported(user):
    async def becomes(verdict):
        await user.until(lambda: user.verdicts(BASE) == {verdict: 1})

    await user.opened(BASE, SHAPE)
    assert user.verdicts(BASE) == {"holds": 1}
    user.write(SUBCLASS, CIRCLE)
    await becomes("violated")
    user.write(SUBCLASS, CIRCLE.replace("return 0", "return 9"))
    await becomes("holds")
    user.write(SUBCLASS, CIRCLE)
    await becomes("violated")
    (user.folder / SUBCLASS).unlink()
    await becomes("holds")


async def test_a_reported_subclass_counts_at_once(user):
    await user.opened(BASE, SHAPE)
    user.write(SUBCLASS, CIRCLE)
    event = types.FileEvent(user.uri(SUBCLASS), types.FileChangeType.Created)
    user.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await user.settled()
    assert user.verdicts(BASE) == {"violated": 1}


async def test_a_subclass_in_a_buffer_counts_until_that_is_closed(user):
    await user.opened(SUBCLASS, CIRCLE.replace("extends shapes.Shape", ""))
    user.edit(SUBCLASS, CIRCLE)
    await user.opened(BASE, SHAPE)
    assert user.verdicts(BASE) == {"violated": 1}
    user.close(SUBCLASS)
    await user.settled()
    assert user.verdicts(BASE) == {"holds": 1}


async def test_a_save_neither_walks_nor_reads_the_source_root(tmp_path, monkeypatch):
    files = {BASE: SHAPE, SUBCLASS: CIRCLE} | {f"other{number}/A.java": "class A {}" for number in range(30)}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    listed, stamped = Mock(wraps=os.scandir), Mock(wraps=class_index.stamp_of)
    monkeypatch.setattr(os, "scandir", listed)
    monkeypatch.setattr(class_index, "stamp_of", stamped)
    checker, base = Checker(Texts(), Mock(), lambda path: str(tmp_path)), tmp_path / BASE
    checker.open(base.as_uri(), 1, SHAPE)
    document = checker.document(base.as_uri())
    await asyncio.gather(*document.tasks)
    assert listed.call_count > 30
    listed.reset_mock()
    stamped.reset_mock()

    base.write_text(edited := SHAPE.replace(">= 3", ">= 2"))
    checker.edit(document, 2, edited)
    checker.save(document)
    [result] = await asyncio.gather(*document.tasks)
    assert [each.verdict for each in result.methods] == ["violated"]
    assert (listed.call_count, stamped.call_count) == (0, 1)
    assert [path for path in result.depends_on if os.path.exists(path)] == [str(tmp_path / SUBCLASS)]
