"""Nothing runs away: work is cancelled, lost workers are replaced, and no process outlives the editor."""

import asyncio

import psutil
import pytest
from lsp_client import connect
from lsp_programs import HARD, SHIPPING
from lsp_stress import stress
from lsprotocol import types

pytestmark = pytest.mark.asyncio


async def stuck_on_factor(user):
    """Freezes the worker in the hard method, and gives the progress token and that worker."""
    await user.opened("Hard.java", "class Hard { //@ invariant true;\n}")
    (worker,) = user.workers()
    reports = user.client.progress_reports
    reports.clear()
    # Held back until the bar has begun, so that the bar tells when the hard method is reached.
    worker.suspend()
    user.edit("Hard.java", HARD)
    user.save("Hard.java")
    (token,) = await user.until(lambda: [token for token in reports if reports[token]])
    worker.resume()
    await user.until(lambda: "factor" in (reports[token][-1].message or ""))
    worker.suspend()
    return token, worker


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


async def test_the_editor_is_answered_during_a_check_and_can_cancel_it(user):
    token, worker = await stuck_on_factor(user)
    assert user.client.progress_reports[token][0].cancellable
    assert await user.hover("Hard.java", "a * b") is None
    assert user.status[user.uri("Hard.java")].state == "checking"

    user.client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    await user.settled()
    assert user.client.progress_reports[token][-1].kind == "end"
    assert await user.titles("Hard.java", "long factor") == []
    await user.until(lambda: gone(worker))


async def test_a_cancelled_worker_stays_warm(user):
    await user.opened("Shipping.java", SHIPPING)
    (worker,) = user.workers()
    for padding in range(1, 20):
        user.edit("Shipping.java", "\n" * padding + SHIPPING)
        user.save("Shipping.java")
    await user.settled()
    assert user.verdicts("Shipping.java") == {"violated": 1, "holds": 1}
    assert worker in user.workers()


async def test_newer_text_cancels_older_work(user):
    _, worker = await stuck_on_factor(user)
    waiting = asyncio.ensure_future(user.command("localizeFault", "Hard.java"))
    await user.lenses("Hard.java")
    user.edit("Hard.java", SHIPPING)
    assert await waiting is None
    worker.resume()
    await user.saved("Hard.java")
    assert user.verdicts("Hard.java") == {"violated": 1, "holds": 1}


@pytest.mark.parametrize(("mishap", "reason"), [("dies", "stopped unexpectedly"), ("hangs", "past its timeout")])
async def test_a_lost_worker_costs_only_its_method(tmp_path, mishap, reason):
    async with connect(tmp_path, settings={"timeout": 2}) as user:
        _, worker = await stuck_on_factor(user)
        if mishap == "dies":
            worker.kill()
        await user.settled()

        assert user.verdicts("Hard.java") == {"holds": 1, "unknown": 1, "violated": 1}
        (unknown,) = (found for found in user.diagnostics("Hard.java") if found.code == "unknown")
        assert user.text_in("Hard.java", unknown.range) == "factor"
        assert reason in unknown.message
        await user.until(lambda: gone(worker))


async def test_a_worker_that_dies_at_rest_costs_nothing(user):
    await user.opened("Shipping.java", SHIPPING)
    user.workers()[0].kill()
    user.edit("Shipping.java", "\n" + SHIPPING)
    await user.saved("Shipping.java")
    assert user.verdicts("Shipping.java") == {"violated": 1, "holds": 1}


@pytest.mark.parametrize("end", [lambda server: server.stdin.close(), lambda server: server.kill()])
async def test_no_process_outlives_the_editor_or_the_server(user, end):
    _, worker = await stuck_on_factor(user)
    user.client.capabilities = None  # With none, the client does not try to shut the server down.
    worker.resume()
    end(user.process)
    await user.until(lambda: user.process.returncode is not None and gone(worker))


async def test_the_project_is_not_on_a_workers_import_path(user):
    user.write("pickle.py", "raise SystemExit(1)")
    await user.opened("Shipping.java", SHIPPING)
    assert user.verdicts("Shipping.java") == {"violated": 1, "holds": 1}


async def test_a_slice_of_the_stress_test(tmp_path):
    outcome = await stress(tmp_path, files=4, steps=80, kills=2, seed=1)
    assert outcome.kills == 2
    assert outcome.shown == outcome.expected != set()
