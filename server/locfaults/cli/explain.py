"""`locfaults explain`: print what a diagnostic code means, or list the codes."""

from __future__ import annotations

import sys
import textwrap
from difflib import get_close_matches

from locfaults.cli.arguments import PASSED, WrongCall
from locfaults.cli.terminal import Terminal
from locfaults.report.codes import EXPLANATIONS


def explain(code: str | None) -> int:
    terminal = Terminal(sys.stdout)
    if code is None:
        column = max(map(len, EXPLANATIONS))
        terminal.write(
            f"{terminal.paint('strong', name.ljust(column))}  {each.title}" for name, each in EXPLANATIONS.items()
        )
        return PASSED
    if code not in EXPLANATIONS:
        nearest = get_close_matches(code.lower(), EXPLANATIONS, n=1)
        advice = f"did you mean `{nearest[0]}`?" if nearest else "`locfaults explain` lists them all"
        raise WrongCall(f"there is no code `{code}`; {advice}")
    explanation = EXPLANATIONS[code]
    lines = [terminal.paint("strong", f"{code}: {explanation.title}"), ""]
    lines += textwrap.wrap(explanation.summary, min(terminal.columns or 100, 100), break_on_hyphens=False)
    for heading, java in (("Example:", explanation.example), ("Mended:", explanation.mended)):
        if java:
            lines += ["", terminal.paint("strong", heading), "", textwrap.indent(java.rstrip(), "    ")]
    terminal.write(lines)
    return PASSED
