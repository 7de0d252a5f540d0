"""`missing_code` says what statement seems to be missing at a place in the code."""

from __future__ import annotations

from locfaults.java.edits import Side
from locfaults.localize.omissions import Missing, Omission
from locfaults.report.values import number_text

_PLACES = {
    Side.AFTER: "after this statement",
    Side.BEFORE: "before this statement",
    Side.ELSE: "in an `else`",
    Side.INSIDE: "in this empty block",
}


def missing_code(omission: Omission, would_hold: str) -> str:
    name, where = omission.variable, _PLACES[omission.slot.anchor.side]
    if omission.kind is Missing.SKIP:
        return f"It may lack a guard: the failing runs pass if it is skipped{'' if omission.is_always else ' once'}."
    if omission.kind is not Missing.WRITE:
        when = "" if omission.is_always else ", under some condition,"
        return f"A `{omission.kind.name.lower()}` {where}{when} would make the failing runs pass."
    lacks = f"Nothing here changes `{name}`." if omission.is_never_set else f"A change of `{name}` may be missing."
    values = [number_text(each, omission.sort) for each in omission.wanted[0]] if omission.wanted else None
    change = f"went from {values[0]} to {values[1]}" if values else "were set"
    return f"{lacks} If it {change} {where}, {would_hold}."
