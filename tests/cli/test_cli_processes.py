"""However a run is ended, it leaves no process and no traceback, and a lost worker costs one file."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

# Factoring a product of two large primes, many times over, keeps a process inside the solver.
FACTOR = """
    //@ requires 1 < a && a < 3037000499L && 1 < b && b < 3037000499L;
    //@ ensures \\result != 4611685975477714963L;
    static long product%d(long a, long b) { return a * b; }
"""
HARD = "class Hard {" + "".join(FACTOR % number for number in range(100)) + "}"
IMPATIENT = "from locfaults.cli import main, pool; pool.GRACE = 3; main.main()"


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def start(cli):
    """Starts a run on hard files, and gives it with its workers once they are deep in their work."""
    started = []

    def launch(jobs, *flags, words=cli.words):
        for number in range(jobs):
            Path(f"hard{number}").mkdir()
            Path(f"hard{number}/Hard.java").write_text(HARD)
        run = psutil.Popen(
            [*words, "check", f"--jobs={jobs}", *flags],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
            # A shell starts its background jobs with Ctrl-C ignored, and children inherit that.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        started.append(run)
        workers = [run] if jobs == 1 else wait_for(lambda: len(found := run.children()) == jobs and found)
        started.extend(workers)
        wait_for(lambda: all(worker.cpu_times().user > 1 for worker in workers))
        return run, workers

    yield launch
    for process in started:
        with suppress(psutil.NoSuchProcess):
            process.kill()


@pytest.mark.parametrize(
    ("jobs", "send", "number"),
    [
        (1, os.killpg, signal.SIGINT),
        (2, os.killpg, signal.SIGINT),
        (2, os.kill, signal.SIGTERM),
        (2, os.kill, signal.SIGKILL),
    ],
)
def test_a_signal_ends_everything_quietly(start, jobs, send, number):
    run, workers = start(jobs)
    send(run.pid, number)
    _, errors = run.communicate(timeout=60)
    assert (run.returncode, errors) == (-number, b"")
    wait_for(lambda: all(map(is_gone, workers)))


def test_a_closed_pipe_ends_everything_quietly(start):
    run, workers = start(2)
    run.stdout.close()
    workers[0].kill()  # So that there is something to report.
    assert (run.wait(60), run.stderr.read()) == (141, b"")
    assert all(map(is_gone, workers))


@pytest.mark.parametrize(("number", "words"), [(signal.SIGKILL, "ended before"), (signal.SIGSTOP, "stopped answering")])
def test_a_lost_worker_costs_only_its_file(start, shipping, number, words):
    Path("later").mkdir()
    shipping.rename("later" / shipping)
    run, workers = start(2, "--format=json", "--timeout=3", words=(sys.executable, "-c", IMPATIENT))
    for worker in workers:
        worker.send_signal(number)
    *lost, later = json.loads(run.communicate(timeout=60)[0])["files"]
    assert (run.returncode, later["methods"][0]["verdict"]) == (2, "violated")
    assert [[words in problem["message"] for problem in file["problems"]] for file in lost] == [[True], [True]]
    assert all(map(is_gone, workers))
