"""What the test records before the call, so that a clause can speak of the old state."""

from __future__ import annotations

from dataclasses import replace

from locfaults.export.access import Access
from locfaults.export.code import PREFIX, PRIMARY, Code
from locfaults.ir.sorts import BOOLEAN, Reference
from locfaults.java.semantic.symbols import ClassSymbol


class Past:
    def __init__(self, access: Access, inputs: list[Code], classes: list[ClassSymbol]) -> None:
        """The old state is what can be reached from the inputs, and from the static fields of the classes."""
        self._access, self._classes = access, classes
        self._inputs = [each for each in inputs if isinstance(each.sort, Reference)]
        self._saved: dict[str, Code] = {}
        self._lines: list[str] = []
        self._state = ""

    def saved(self, value: Code, name: str) -> Code:
        """A value that is computed before the call, so it must not throw."""
        if value.text not in self._saved:
            self._saved[value.text] = self.declared(value, f"old{name[0].upper()}{name[1:]}")
        return self._saved[value.text]

    def declared(self, value: Code, name: str) -> Code:
        variable = self._access.fresh(name)
        self._lines.append(f"{self._access.name(value.holder)} {variable} = {value.text};")
        return replace(value, text=variable, precedence=PRIMARY)

    def rewound(self, value: Code) -> Code:
        """A value that is computed only where the clause needs it, while the old state is restored."""
        found = replace(value, text=f"{self._old_state()}.value(() -> {value.text})", precedence=PRIMARY)
        if isinstance(value.holder, Reference):
            return found
        # Without the cast, `==` would compare two boxes.
        return replace(found, text=f"({self._access.name(value.holder)}) {found.text}", precedence=PREFIX)

    def is_fresh(self, value: Code) -> Code:
        return Code(f"{self._old_state()}.isFresh({value.text})", BOOLEAN)

    def _old_state(self) -> str:
        self._state = self._state or self._access.fresh("before")
        return self._state

    def lines(self) -> list[str]:
        if not self._state:
            return self._lines
        access = self._access
        roots = [*(access.as_object(each).text for each in self._inputs), *map(access.class_object, self._classes)]
        helper = access.helpers.use("OldState", access.fresh("OldState"))
        return [f"{helper} {self._state} = new {helper}({', '.join(roots)});", *self._lines]
