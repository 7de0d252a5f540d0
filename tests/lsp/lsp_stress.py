"""`stress` edits, saves and cancels at random while it kills workers, then compares with a fresh `locfaults check`."""

import asyncio
import contextlib
import json
import random
import subprocess
from dataclasses import dataclass, field

import psutil
from lsp_client import LOCFAULTS, connect
from lsp_programs import CALLER, FAULT, HELPER, MENDED, SHIPPING
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from locfaults.report.causes import causes
from locfaults.report.results import Failure, Fix, Location, MethodResult, Suspect

_LEFT_TO_THE_COMPILER = ("java-syntax", "java-error")
_SAMPLES = 10


@dataclass
class Outcome:
    kills: int = 0
    shown: set = field(default_factory=set)
    """The file, the line and the code of each diagnostic at the end."""
    expected: set = field(default_factory=set)
    server_megabytes: list = field(default_factory=list)
    """After each tenth of the steps."""
    total_megabytes: list = field(default_factory=list)


async def stress(folder, files, steps, kills, seed):
    chance, outcome = random.Random(seed), Outcome()
    names = ["Helper.java", *(f"{'Caller' if n % 3 == 0 else 'Shipping'}{n}.java" for n in range(files - 1))]
    async with connect(folder) as user:
        for name in names:
            user.open(name, _version(name, chance))
        requests = []
        for step in range(1, steps + 1):
            name = chance.choice(names)
            user.edit(name, _version(name, chance))
            roll = chance.random()
            if roll < 0.6:
                user.save(name)
            elif roll < 0.8:
                requests.append(asyncio.ensure_future(_ask_and_cancel(user, name, step, chance.random() / 20)))
            elif roll < 0.9:
                await user.lenses(name)
            if outcome.kills < step * (kills + 1) // steps and outcome.kills < kills:
                outcome.kills += _kill_one(await user.until(user.workers), chance)
            if step % (steps // _SAMPLES) == 0:
                outcome.server_megabytes.append(psutil.Process(user.process.pid).memory_info().rss / 1e6)
                outcome.total_megabytes.append(user.megabytes())
            await asyncio.sleep(chance.random() / 25)
        await asyncio.gather(*requests)
        await user.settled()
        # A method whose worker was killed stays `unknown` until it is saved, so that file is saved too.
        for name in names:
            unsaved = user.buffers[name] != (user.folder / name).read_text()
            if unsaved or "unknown" in user.verdicts(name) or name in _interrupted(requests):
                user.save(name)
        await user.settled()
        outcome.shown = {(n, found.range.start.line + 1, found.code) for n in names for found in user.diagnostics(n)}
    outcome.expected = _fresh_check(folder)
    return outcome


def _version(name, chance):
    """The file with or without its fault, moved down, and now and then half typed."""
    stem = name.removesuffix(".java")
    if stem == "Helper":
        text = HELPER.replace("x + 2", chance.choice(["x + 2", "x * 2", "x - x"]))
    elif stem.startswith("Caller"):
        text = CALLER.replace("Caller", stem).replace("100", str(chance.randrange(10, 1000)))
    else:
        text = SHIPPING.replace("Shipping", stem).replace(FAULT, chance.choice([FAULT, MENDED]))
        text = text.replace("30000", str(chance.randrange(3000, 30000)))
        text = text.replace("return x;", chance.choice(["return x;", "return x;", "return 0;", "return x +"]))
    return "// padding\n" * chance.randrange(4) + text


async def _ask_and_cancel(user, name, number, delay):
    params = types.ExecuteCommandParams("locfaults.localizeFault", [{"uri": user.uri(name)}])
    answer = user.client.protocol.send_request(types.WORKSPACE_EXECUTE_COMMAND, params, msg_id=number)
    await asyncio.sleep(delay)
    user.client.cancel_request(types.CancelParams(number))
    try:
        await asyncio.wrap_future(answer)
    except JsonRpcRequestCancelled:
        return name
    return None


def _interrupted(requests):
    return {request.result() for request in requests}


def _kill_one(workers, chance):
    with contextlib.suppress(psutil.NoSuchProcess):
        chance.choice(workers).kill()
        return 1
    return 0


def _failed(file, method, failure):
    """As much of a result as the grouping reads. A method is taken to end where the next one starts."""

    def location(where):
        return Location(*(where[each] for each in ("path", "line", "column", "end_line", "end_column")))

    def suspect(each):
        fixes = [Fix("", fix["kind"], location(fix["edit"]), fix["edit"]["text"], "", "") for fix in each["fixes"]]
        return Suspect(location(each), each["role"], (), tuple(fixes))

    end = min((each["line"] for each in file["methods"] if each["line"] > method["line"]), default=10**6)
    extent = Location(file["path"], method["line"], 1, end, 1)
    found = Failure(failure["kind"], location(failure), "", {}, "", suspects=tuple(map(suspect, failure["suspects"])))
    return MethodResult(method["name"], extent, extent, "violated"), found


def _fresh_check(folder):
    """The marks that the command line's report calls for."""
    run = subprocess.run([LOCFAULTS, "check", "--format", "json", "."], cwd=folder, capture_output=True, check=False)
    clauses, suspects, others, failed = {}, {}, set(), []

    def place(where):
        return (folder / where["path"]).name, where["line"]

    for file in json.loads(run.stdout)["files"]:
        others |= {(*place(file | p), p["code"]) for p in file["problems"] if p["code"] not in _LEFT_TO_THE_COMPILER}
        for method in file["methods"]:
            if method["verdict"] in ("vacuous", "unknown"):
                others.add((*place(file | method), method["verdict"]))
            for failure in method["failures"]:
                clauses.setdefault(place(failure), failure["kind"])
                failed.append(_failed(file, method, failure))
    for cause in causes(sorted(failed, key=lambda each: each[0].location)):
        best = (each.suspect.location for each in cause.ranking[: cause.best])
        suspects |= {((folder / each.path).name, each.line): "suspect" for each in best}
    return others | {(*where, code) for where, code in (suspects | clauses).items()}
