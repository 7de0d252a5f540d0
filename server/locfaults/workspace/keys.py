"""The settings that exist, and the values that each takes. `read_setting` checks one."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable
from typing import Any, get_args

from locfaults import limits
from locfaults.options import Overflow


class UnknownKey(ValueError):
    """No setting has this name."""


class BadValue(ValueError):
    """The message goes on from the setting's name, as in "must be true or false, not 3"."""


def read_setting(key: str, value: object) -> Any:
    """The value in the type that `Options` holds. Raises `UnknownKey` or `BadValue`."""
    if key not in _READERS:
        raise UnknownKey(f"there is no setting `{key}`; {_advice(key)}")
    return _READERS[key](value)


def dashed(key: str) -> str:
    """`mcs-size` for `mcsSize`, which is how editors spell it."""
    return re.sub(r"(?<=[a-z])([A-Z])", r"-\1", key).lower()


def _advice(key: str) -> str:
    from difflib import get_close_matches

    if nearest := get_close_matches(dashed(key[:100]), KEYS, n=1):
        return f"did you mean `{nearest[0]}`?"
    return "the settings are " + ", ".join(f"`{known}`" for known in KEYS)


def _refuse(value: object, wanted: str) -> BadValue:
    shown = json.dumps(value, default=str, ensure_ascii=False)
    return BadValue(f"must be {wanted}, not {shown if len(shown) <= 60 else shown[:57] + '...'}")


def _whole_number(least: int, most: float = math.inf) -> Callable[[object], int]:
    wanted = f"a whole number from {least} " + ("up" if most == math.inf else f"to {most:,}")

    def read(value: object) -> int:
        if type(value) is not int or not least <= value <= most:
            raise _refuse(value, wanted)
        return value

    return read


def _seconds(value: object) -> float:
    # The timers of the operating system overflow far below the largest float.
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= 1_000_000:
        raise _refuse(value, "a number of seconds above 0 and at most 1,000,000")
    return float(value)


def _overflow(value: object) -> object:
    if value not in get_args(Overflow):
        raise _refuse(value, '"check", "wrap" or "assume"')
    return value


def _boolean(value: object) -> bool:
    if not isinstance(value, bool):
        raise _refuse(value, "true or false")
    return value


def _strings(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(item, str) for item in value):
        raise _refuse(value, "a list of strings")
    return tuple(value)


def _patterns(value: object) -> Any:
    if not (patterns := _strings(value)):
        return None
    from pathspec import GitIgnoreSpec

    try:
        return GitIgnoreSpec.from_lines(patterns)
    except (ValueError, re.error):
        raise _refuse(value, "a list of patterns as in .gitignore, with / between folders") from None


_READERS: dict[str, Callable[[object], object]] = {
    "deviations": _whole_number(0),
    "mcs-size": _whole_number(1),
    "unwind": _whole_number(1, limits.UNWIND),
    "overflow": _overflow,
    "nullness": _boolean,
    "timeout": _seconds,
    "fixes": _boolean,
    "proofs": _boolean,
    "source-roots": _strings,
    "exclude": _patterns,
}
KEYS = tuple(_READERS)
