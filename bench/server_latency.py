"""Times save to squiggle on a warm server against a cold `locfaults check`, and weighs the server at rest.

Each save changes the faulty method, so no result is reused. It also times completion and hover, after each key of a
clause that is typed into a long class while both workers check other files. It fails if a target is missed.
"""

import asyncio
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "lsp"))

from lsp_client import LOCFAULTS, User, connect
from lsp_programs import HARD, SHIPPING

FILE = "Shipping.java"
SAVES, COLD_RUNS = 30, 7
PROJECT_SIZES = 100, 1000
REST_SECONDS = 12
MOST_SHARE, MOST_MEGABYTES = 0.25, 250
MOST_ANSWER_SECONDS = 0.05

LONG_FILE, LONG_METHODS = "Ledger.java", 80
CLAUSE = "ensures (\\forall int i; 0 <= i && i < names.size(); names.get(i).length() <= \\old(limit) + \\result);"
READING_SECONDS, KEY_SECONDS = 2, 0.08
"""From the file's verdicts to the first key, and between two keys."""
METHOD = """
    //@ requires 0 <= n && n < 100;
    //@ ensures \\result == n;
    int count{number}(int n) {{
        int sum = 0;
        //@ loop_invariant 0 <= i && i <= n && sum == i;
        for (int i = 0; i < n; i++) {{
            sum += 1;
        }}
        return sum;
    }}
"""


def main() -> int:
    met = True
    for files in PROJECT_SIZES:
        with tempfile.TemporaryDirectory() as folder:
            met &= asyncio.run(_measure(Path(folder).resolve(), files))
    return 0 if met else 1


async def _measure(folder: Path, files: int) -> bool:
    async with connect(folder) as user:
        others = {f"Other{n}.java": SHIPPING.replace("Shipping", f"Other{n}") for n in range(files - 1)}
        for name, text in others.items():
            user.write(name, text)
        user.open(FILE, SHIPPING)
        for name in list(others)[:9]:
            user.open(name, others[name])
        await user.settled()
        squiggles, finishes = zip(*[await _save(user, number) for number in range(SAVES)], strict=True)
        answer = await _slowest_answer(user)
        completions, hovers = await _write_clause(user)
        busy = user.megabytes()
        await asyncio.sleep(REST_SECONDS)
        resting = user.megabytes()
    cold = median(_cold_check(folder) for _ in range(COLD_RUNS))
    share = median(squiggles) / cold
    print(f"{files:,} files, 10 of them open")
    print(f"  cold check                   {cold * 1000:6.0f} ms")
    print(f"  save to squiggle             {median(squiggles) * 1000:6.0f} ms, {share:.0%} of cold")
    print(f"  save to ranking and fixes    {median(finishes) * 1000:6.0f} ms")
    print(f"  slowest hover during a check {answer * 1000:6.0f} ms")
    for name, seconds in (("completion", completions), ("hover", hovers)):
        print(f"  {name + ' while typing':28} {median(seconds) * 1000:6.0f} ms, at most {max(seconds) * 1000:.0f} ms")
    print(f"  server and workers           {busy:6.0f} MB after work, {resting:.0f} MB at rest")
    is_prompt = max(answer, *completions, *hovers) <= MOST_ANSWER_SECONDS
    return share <= MOST_SHARE and is_prompt and resting < MOST_MEGABYTES


async def _save(user: User, number: int) -> tuple[float, float]:
    """The seconds until the first squiggle, and until the check ends."""
    user.edit(FILE, SHIPPING.replace("30000", str(20000 + number)))
    await user.until(lambda: not user.diagnostics(FILE))
    start = time.perf_counter()
    user.save(FILE)
    await user.until(lambda: user.diagnostics(FILE))
    first = time.perf_counter() - start
    await user.settled()
    return first, time.perf_counter() - start


async def _slowest_answer(user: User) -> float:
    user.edit(FILE, SHIPPING.replace("30000", "10000"))
    check = asyncio.ensure_future(user.command("localizeFault", FILE))
    slowest = 0.0
    while not check.done():
        start = time.perf_counter()
        await user.hover(FILE, "ensures")
        slowest = max(slowest, time.perf_counter() - start)
    return slowest


async def _write_clause(user: User) -> tuple[list[float], list[float]]:
    """The seconds of each completion, and of each hover."""

    def text(typed: str) -> str:
        methods = "".join(METHOD.format(number=number) for number in range(LONG_METHODS))
        last = f"    //@ {typed}\n    int last(java.util.List<String> names) {{ return limit; }}\n"
        return f"class Ledger {{\n    int limit;\n{last}{methods}}}\n"

    await user.opened(LONG_FILE, text(""))
    await asyncio.sleep(READING_SECONDS)
    hard = [f"Hard{number}.java" for number in range(2)]
    completions: list[float] = []
    hovers: list[float] = []
    for length in range(1, len(CLAUSE)):
        for name in hard:
            if name not in user.buffers or user.status[user.uri(name)].state == "done":
                _keep_busy(user, name, length)
        await asyncio.sleep(KEY_SECONDS)
        typed = CLAUSE[:length]
        user.edit(LONG_FILE, text(typed))
        start = time.perf_counter()
        offered = await user.completions(LONG_FILE, f"//@ {typed}")
        completions.append(time.perf_counter() - start)
        assert not typed.endswith("get(i).") or "length" in offered
        if "names" in typed:
            start = time.perf_counter()
            described = await user.hover(LONG_FILE, "names")
            hovers.append(time.perf_counter() - start)
            assert "List<String> names" in described.value
    for name in (LONG_FILE, *hard):
        user.close(name)
    return completions, hovers


def _keep_busy(user: User, name: str, number: int) -> None:
    """Starts a check of a text that no earlier result fits."""
    text = HARD.replace("Hard", name.removesuffix(".java")).replace("1 < a", f"{number} < a")
    if name in user.buffers:
        user.edit(name, text)
        user.save(name)
    else:
        user.open(name, text)


def _cold_check(folder: Path) -> float:
    start = time.perf_counter()
    run = subprocess.run([LOCFAULTS, "check", FILE], cwd=folder, capture_output=True, check=False)
    assert run.returncode == 1, run.stderr
    return time.perf_counter() - start


if __name__ == "__main__":
    sys.exit(main())
