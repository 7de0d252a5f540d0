"""What the test records before the call, so that a clause can speak of the old state."""

from __future__ import annotations

from dataclasses import replace

from locfaults.engine.junit import numbers
from locfaults.engine.junit.access import Access
from locfaults.engine.junit.code import PREFIX, PRIMARY, Code
from locfaults.ir.types import BOOLEAN, Primitive
from locfaults.java.symbols import ClassSymbol


class Past:
    def __init__(self, access: Access, this: Code | None, inputs: list[Code], classes: list[ClassSymbol]) -> None:
        self.this = this
        self._access = access
        self._inputs = [each.text for each in inputs if not isinstance(each.type, Primitive)]
        self._classes = dict.fromkeys(classes)
        self._saved: dict[str, Code] = {}
        self._lines: list[str] = []
        self._state = ""

    def note_class(self, owner: ClassSymbol) -> None:
        """A clause may read its static fields."""
        self._classes[owner] = None

    def saved(self, value: Code, name: str) -> Code:
        """A value that is computed before the call, so it must not throw."""
        if value.text not in self._saved:
            self._saved[value.text] = self.declared(value, f"old{name[0].upper()}{name[1:]}")
        return self._saved[value.text]

    def declared(self, value: Code, name: str) -> Code:
        variable = self._access.fresh(name)
        self._lines.append(f"{self._access.name(numbers.holder(value))} {variable} = {value.text};")
        return replace(value, text=variable, precedence=PRIMARY)

    def rewound(self, value: Code) -> Code:
        """A value that is computed only where the clause needs it, with the old state put back meanwhile."""
        held = numbers.holder(value)
        found = Code(f"{self._old_state()}.value(() -> {value.text})", value.type, held_as=value.held_as)
        if not isinstance(held, Primitive):
            return found
        # Without the cast, `==` would compare two boxes.
        return replace(found, text=f"({self._access.name(held)}) {found.text}", precedence=PREFIX)

    def is_fresh(self, value: Code) -> Code:
        return Code(f"{self._old_state()}.isFresh({value.text})", BOOLEAN)

    def _old_state(self) -> str:
        self._state = self._state or self._access.fresh("before")
        return self._state

    def lines(self) -> list[str]:
        if not self._state:
            return self._lines
        classes = [self._access.class_object(each) for each in self._classes if not each.is_library]
        helper, roots = self._access.helper("OldState"), ", ".join([*self._inputs, *classes])
        return [*self._lines, f"{helper} {self._state} = new {helper}({roots});"]
