"""Proofs in an editor: a hint has its quick fix, and no other file's marks wait for a proof."""

import asyncio

import pytest
from lsprotocol.types import DiagnosticSeverity as Severity

from locfaults.lsp.workers import messages, pool
from locfaults.options import Options, Selection
from locfaults.report.codes import EXPLANATIONS
from locfaults.report.results import FileResult

pytestmark = pytest.mark.asyncio
FILE, WEAK = "Example.java", EXPLANATIONS["not-proved"]


async def test_a_hint_is_mended_by_its_quick_fix_while_the_text_stands(user):
    await user.opened(FILE, WEAK.example)
    on_clause, _ = user.diagnostics(FILE)
    assert (on_clause.code, on_clause.severity) == ("not-proved", Severity.Hint)
    assert "No real run was found to fail" in on_clause.message and "sum = " in on_clause.message
    assert user.verdicts(FILE) == {"holds": 1}
    assert "sum == 2 * i" in (await user.hover(FILE, "ensures")).value

    user.edit(FILE, "\n" + WEAK.example)
    assert not [each for each in await user.actions(FILE, "ensures") if "loop invariant" in each.title]
    user.edit(FILE, WEAK.example)
    await user.saved(FILE)
    [action] = [each for each in await user.actions(FILE, "ensures") if "loop invariant" in each.title]
    await user.press(action.command)
    assert user.buffers[FILE] == WEAK.mended
    await user.saved(FILE)
    assert user.diagnostics(FILE) == []


async def test_an_urgent_job_interrupts_proofs_which_are_taken_up_again(monkeypatch):
    started = []

    class Worker(pool._Worker):
        """The first check of a file reaches its proofs and stays there. Any other ends at once."""

        async def _live(self):
            self._started.set()

        def send(self, message):
            if isinstance(message, messages.Cancel):
                self._inbox.put_nowait(messages.Stopped())
                return
            is_slow = message.path != "Saved.java" and message.path not in started
            started.append(message.path)
            self._inbox.put_nowait(messages.Proving() if is_slow else messages.Checked(FileResult(message.path), {}, 0))

    def run(path, urgent):
        job = messages.Job(path, Options(timeout=600), Selection(), {path: ""})
        return asyncio.create_task(workers.run(job, lambda news: None, None, urgent))

    monkeypatch.setattr(pool, "_Worker", Worker)
    workers = pool.Pool()
    first, second = run("A.java", True), run("B.java", True)
    background = run("Other.java", False)
    for _ in range(20):
        await asyncio.sleep(0)
    assert started == ["A.java", "B.java"]
    background.cancel()

    assert (await run("Saved.java", True)).result.path == "Saved.java"
    assert (await first).result.path == "A.java"
    assert started == ["A.java", "B.java", "Saved.java", "A.java"]
    assert not second.done()
    second.cancel()
    await asyncio.wait([second])
