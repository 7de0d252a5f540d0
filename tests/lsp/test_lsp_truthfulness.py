"""Over random edits, saves and closes: a pass that the server shows as current is what a fresh check finds."""

import random

import pytest
from lsprotocol.types import TextDocumentSaveReason as Reason

from locfaults.engine.engine import Engine
from locfaults.lsp.workers.overlay import Overlay
from locfaults.options import Options

# Each `{name}` is a place that an edit can fill from `CHOICES`. With the first choice everywhere, all methods hold.
FILES = {
    "Meter.java": """\
class Meter {{
    {comment}
    private int step = 1;
    private int level;
    //@ invariant 0 <= level && level <= {limit};
    {member}

    {contract}
    //@ ensures \\result == x + 1;
    int next(int x) {{
        return x + step;
    }}

    //@ ensures \\result < 100;
    int read() {{
        return own();
    }}

    private /*@ helper @*/ int own() {{
        return {own};
    }}

    {late}
    static int zero() {{
        return 0;
    }}

    void reset() {{
        {reset}
    }}

    //@ requires 0 <= x && x < 100;
    //@ ensures \\result == 2 * x;
    static int doubled(int x) {{
        return Helper.twice(x);
    }}

    //@ ensures \\result >= 3;
    static int count(Helper helper) {{
        return helper.sides();
    }}
}}
""",
    "Helper.java": """\
class Helper {{
    static final int TWO = {two};
    {precondition}
    static int twice(int x) {{
        return {twice};
    }}
    //@ ensures \\result > 0;
    int sides() {{
        return {sides};
    }}
}}
""",
    "Other.java": "class Other {parent} {{\n    int sides() {{ return {other}; }}\n}}\n",
}
CHOICES = {
    "comment": ["", "// a note", "/* never closed", "\n\n"],
    "limit": ["9", "99", "100", ""],
    "member": ["", "//@ public inv", "//@ invariant level > 0;", "//@ invariant level >", "Meter() { step = 2; }"],
    "contract": ["//@ requires x < 100;", "// @ requires x < 100;", "//@ requires x <", "//@ requires x < 5;"],
    "own": ["level", "0", "level + 100", "level +"],
    "late": ["", "//@ ensures \\result == 1;", "//@ ensures \\result == 0;", "//@ ens"],
    "reset": ["level = 0;", "level = 1;", "step = 0;", "level = -1;", "if (level > 0) {"],
    "two": ["2", "3"],
    "precondition": ["", "//@ requires 0 <= x && x < 100;", "//@ requires 0 < x && x < 100;", "//@ requires"],
    "twice": ["x * TWO", "x + x", "x + 2", "x *"],
    "sides": ["3", "4", "2"],
    "parent": ["", "extends Helper"],
    "other": ["0", "5"],
}
STEPS = 60


def fresh_check(user, name):
    files = Overlay()
    paths = [str(user.folder / each) for each in FILES]
    texts = {path: user.text(each) for path, each in zip(paths, FILES, strict=True)}
    files.start(texts, lambda query: [])
    return Engine(files, remembers=False).check(str(user.folder / name), Options(fixes=False, timeout=120))


async def compare(user, name):
    """How many passes the file shows. Each must be true, and so must a tick for the whole file."""
    lenses = await user.placed_lenses(name)
    shown = {line + 1 for line, title in lenses if title.startswith(("Holds", "Default constructor: holds"))}
    counts, status = user.verdicts(name), user.status[user.uri(name)]
    assert len(shown) == counts.get("holds", 0) + counts.get("holds-within-bounds", 0)
    if shown:
        methods = fresh_check(user, name).methods
        passing = {each.location.line for each in methods if each.verdict in ("holds", "holds-within-bounds")}
        assert shown <= passing
        if status.complete and not status.skipped and len(shown) == sum(counts.values()):
            assert len(passing) == len(methods) == len(shown)
    return len(shown)


@pytest.mark.asyncio
@pytest.mark.parametrize("seed", range(3))
async def test_a_pass_that_is_shown_as_current_is_true(user, seed):
    chance = random.Random(seed)
    saved = {
        name: {place: each[0] for place, each in CHOICES.items() if f"{{{place}}}" in FILES[name]} for name in FILES
    }
    typed = {name: dict(places) for name, places in saved.items()}
    for name in FILES:
        user.write(name, FILES[name].format(**saved[name]))
    for name in FILES:
        await user.opened(name, user.text(name))
    assert set(user.verdicts("Meter.java")) == {"holds"}

    passes_over_unsaved_text = 0
    for _ in range(STEPS):
        name, roll = chance.choices(list(FILES), [5, 3, 2])[0], chance.random()
        if name not in user.buffers:
            typed[name] = dict(saved[name])
            user.open(name, user.text(name))
            print("open", name)
        elif roll < 0.6:
            # Mending as often as breaking keeps some methods passing.
            broken = [place for place, text in typed[name].items() if text != CHOICES[place][0]]
            mends = bool(broken) and chance.random() < 0.5
            place = chance.choice(broken if mends else list(typed[name]))
            typed[name][place] = CHOICES[place][0] if mends else chance.choice(CHOICES[place][1:])
            user.edit(name, FILES[name].format(**typed[name]))
            print("edit", place, repr(typed[name][place]))
        elif roll < 0.9:
            saved[name] = dict(typed[name])
            user.save(name, reason := chance.choice([Reason.Manual, Reason.AfterDelay, None]))
            print("save", name, reason)
        else:
            user.close(name)
            print("close", name)
        # Otherwise the next step meets a check that is still running.
        if chance.random() < 0.8:
            await user.settled()
            passes = sum([await compare(user, each) for each in user.buffers])
            passes_over_unsaved_text += passes * any(typed[each] != saved[each] for each in user.buffers)
    assert passes_over_unsaved_text
