"""`record`, a dataclass whose methods are generated when its first instance is made.

The trees and the core language have hundreds of classes, of which a check uses few, and generating them all took a
third of the start. A subclass that adds fields must be a record too.
"""

from __future__ import annotations

from _thread import RLock
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class")

_NOT_COPIED = {"__init__", "__dict__", "__weakref__"}

_pending: dict[type, dict[str, bool]] = {}
_lock = RLock()


@dataclass_transform(field_specifiers=(field,))
def record(*, eq: bool = True, frozen: bool = False, repr: bool = True) -> Callable[[type[_Class]], type[_Class]]:
    def declare(kind: Any) -> Any:
        def first(self: object, /, *arguments: object, **named: object) -> None:
            _generate(kind)
            kind.__init__(self, *arguments, **named)

        _pending[kind] = {"eq": eq, "frozen": frozen, "repr": repr}
        kind.__init__, kind.__setstate__ = first, _restore
        # Without a docstring, `dataclass` would make one up from the signature, which is slow.
        kind.__doc__ = kind.__doc__ or kind.__name__
        return kind

    return declare


def _restore(self: object, state: dict[str, object]) -> None:
    """Unpickling makes an instance without calling `__init__`."""
    _generate(type(self))
    vars(self).update(state)


def _generate(kind: type) -> None:
    """The methods are made on a copy, so that another thread never meets a class that is half done."""
    with _lock:
        for each in reversed(kind.__mro__):
            if each in _pending:
                own = {name: value for name, value in vars(each).items() if name not in _NOT_COPIED}
                # The variable keeps the copy alive. Its `vars` alone would be emptied by the garbage collector.
                made: type = dataclass(**_pending[each])(type(each.__name__, each.__bases__, own))
                for name in (*(vars(made).keys() - _NOT_COPIED), "__init__"):
                    setattr(each, name, vars(made)[name])
                del _pending[each]
