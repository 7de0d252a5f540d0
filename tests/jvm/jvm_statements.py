"""Random Java statements. The entry point is `Statements.one`.

Every loop ends within a few iterations. Every jump stands under an `if`, so that no code is unreachable for javac.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from jvm_expressions import NUMBERS, PRIMITIVES, Expressions, Variable

_THROWN = ["ArithmeticException", "IllegalStateException", "IllegalArgumentException", "NumberFormatException", "Error"]
_CAUGHT = [
    ["ArithmeticException"],
    ["IllegalArgumentException", "RuntimeException"],
    ["IllegalStateException | IndexOutOfBoundsException", "Throwable"],
    ["Exception"],
]


@dataclass(frozen=True)
class Statements:
    expressions: Expressions
    serials: Iterator[int]
    jumps: tuple[str, ...] = ()
    """Those that are allowed here, other than `return` and `throw`."""

    @property
    def random(self):
        return self.expressions.random

    def one(self, depth):
        if depth <= 0:
            return self.random.choice([self._update, self._update, self._note, self._jump])()
        forms = [self._if, self._loop, self._loop, self._for_each, self._labeled, self._switch, self._try, self._local]
        return self.random.choice(forms)(depth - 1)

    def _block(self, depth):
        rest = [self.one(0) for _ in range(self.random.randrange(2))]
        return "{ " + " ".join(self.random.sample([self.one(depth), *rest], len(rest) + 1)) + " }"

    def _within(self, *jumps, variables=()):
        return replace(self, expressions=self.expressions.knowing(*variables), jumps=(*self.jumps, *jumps))

    def _name(self, prefix):
        return f"{prefix}{next(self.serials)}"

    def _condition(self):
        return self.expressions.of("boolean", 1)

    def _update(self):
        target = self.random.choice([each for each in self.expressions.variables if each.is_writable])
        return f"{self.expressions.update(target, self.random.randrange(2))};"

    def _note(self):
        return f"note({self.expressions.of('int', 1)});"

    def _jump(self):
        leaving = [f"return seen + {self.expressions.of('int', 0)}", f"throw new {self.random.choice(_THROWN)}()"]
        return f"if ({self._condition()}) {self.random.choice([*self.jumps * 2, *leaving])};"

    def _if(self, depth):
        otherwise = f" else {self._block(0)}" if self.random.randrange(2) else ""
        return f"if ({self.expressions.of('boolean')}) {self._block(depth)}{otherwise}"

    def _loop(self, depth):
        counter, label = self._name("i"), self._name("loop")
        jumps = ("break", "continue", f"break {label}", f"continue {label}")
        body = self._within(*jumps, variables=[Variable(counter, "int", is_writable=False)])._block(depth)
        limit = self.random.choice(["2", f"({self.expressions.of('int', 0)} & 2)"])
        return self.random.choice(
            [
                f"{label}: for (int {counter} = 0; {counter} < {limit}; {counter}++) {body}",
                f"{label}: for (int {counter} = 2; ; --{counter}, note(2)) {{ if ({counter} == 0) break; {body} }}",
                f"{{ int {counter} = 0; {label}: while ({counter}++ < {limit}) {body} }}",
                f"{{ int {counter} = 0; {label}: do {body} while (++{counter} < {limit}); }}",
            ]
        )

    def _for_each(self, depth):
        name, type = self._name("each"), self.random.choice(NUMBERS)
        items = ", ".join(self.expressions.of(type, 0) for _ in range(self.random.randrange(3)))
        body = self._within("break", "continue", variables=[Variable(name, type)])._block(depth)
        return f"for ({self.random.choice([type, 'var'])} {name} : new {type}[] {{{items}}}) {body}"

    def _labeled(self, depth):
        label = self._name("block")
        return f"{label}: {self._within(f'break {label}')._block(depth)}"

    def _switch(self, depth):
        inner, is_arrow = self._within("break"), self.random.randrange(2)
        arms = []
        for label in self.random.sample(["case 0", "case 1, 2", "case '\\3'", "default"], 3):
            body = inner._block(depth) if not arms else inner._block(0) if is_arrow else inner.one(0)
            arms.append(f"{label} -> {body}" if is_arrow else f"{label}: {body}{self.random.choice(['', ' break;'])}")
        return f"switch ({self.expressions.of('int', 1)} & 3) {{ {' '.join(arms)} }}"

    def _try(self, depth):
        caught = self.random.choice([[], *_CAUGHT])
        text = f"try {{ {self._block(depth)} {self._jump()} }}"
        for types in caught:
            text += f" catch ({types} {self._name('e')}) {{ note({next(self.serials)}); {self.one(0)} }}"
        return text + (f" finally {self._block(0)}" if not caught or self.random.randrange(2) else "")

    def _local(self, depth):
        name, type = self._name("v"), self.random.choice(PRIMITIVES)
        value = self.expressions.of(type)
        form = self.random.randrange(4)
        if form == 0:
            declaration = f"{type}[] {name} = {{{value}, {self.expressions.of(type, 0)}}};"
            name += f"[{self.expressions.of('int', 1)} & {self.random.choice([1, 1, 1, 3])}]"
        else:
            declaration = [f"final {type} {name} = {value};", f"var {name} = ({type}) {value};"][form % 2]
        inner = self._within(variables=[Variable(name, type, is_writable=form != 2)] * 3)
        shown = f"{name} ? 1 : 0" if type == "boolean" else f"(int) {name}"
        return f"{{ {declaration} {inner.one(depth)} note({shown}); }}"
