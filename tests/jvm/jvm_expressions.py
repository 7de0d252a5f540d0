"""Random Java expressions over the primitive types. The entry point is `Expressions.of`."""

from dataclasses import dataclass, replace
from random import Random

RANGES = {
    "byte": (-(2**7), 2**7 - 1),
    "short": (-(2**15), 2**15 - 1),
    "char": (0, 2**16 - 1),
    "int": (-(2**31), 2**31 - 1),
    "long": (-(2**63), 2**63 - 1),
}
NUMBERS = tuple(RANGES)
PRIMITIVES = (*NUMBERS, "boolean")
# Products and quotients have the largest circuits, so they are the rarest.
_OPERATORS = [*"+-&|^" * 3, *("<<", ">>", ">>>") * 2, *"*/%"]


def number(random, type):
    """A value of the type. Small ones and those at its ends are the likeliest."""
    low, high = RANGES[type]
    near = random.choice([0, 0, 0, 0, low, high, 1 << random.randrange(high.bit_length()), random.randint(low, high)])
    return min(max(near + random.choice([0, 0, -1, 1, random.randint(-9, 9)]), low), high)


def fits(source, target):
    """Whether Java converts without a cast."""
    if "boolean" in (source, target):
        return source == target
    return RANGES[target][0] <= RANGES[source][0] and RANGES[source][1] <= RANGES[target][1]


@dataclass(frozen=True)
class Variable:
    name: str
    """Or the text of a field or a cell."""
    type: str
    is_writable: bool = True


@dataclass(frozen=True)
class Expressions:
    random: Random
    variables: tuple[Variable, ...]

    def knowing(self, *variables):
        return replace(self, variables=(*self.variables, *variables))

    def of(self, type, depth=2):
        """An expression that can be assigned to the type, and that can be an operand as it stands."""
        if depth <= 0:
            return self._leaf(type)
        if type == "boolean":
            forms = [*[self._comparison] * 5, self._logic, self._logic, self._negation, self._assignment]
        elif type in ("int", "long"):
            forms = [*[self._chain] * 5, self._unary, self._cast, self._assignment, self._choice, self._noted]
            forms += [self._switch] * self.random.randrange(2)
        else:
            forms = [self._cast, self._cast, self._assignment, self._choice]
        return self.random.choice(forms)(type, depth - 1)

    def literal(self, type):
        if type == "boolean":
            return self.random.choice(["true", "false"])
        value = number(self.random, type)
        if type == "char":
            return f"'\\{value:o}'" if value < 256 else f"'\\u{value:04x}'"
        if type in ("byte", "short"):
            return f"(({type}) {value})"
        bits = value % (2 * RANGES[type][1] + 2)
        text = self.random.choice([f"{value}", f"{value}", f"{value:_}", f"{bits:#x}", f"0{bits:o}", f"{bits:#b}"])
        text += "L" * (type == "long")
        return f"({text})" if text.startswith("-") else text

    def update(self, variable, depth):
        """An assignment, an increment or a decrement, without parentheses."""
        name, type, random = variable.name, variable.type, self.random
        if type == "boolean":
            return f"{name} {random.choice(['=', '&=', '|=', '^='])} {self.of(type, depth)}"
        form = random.randrange(4)
        if form == 0:
            return random.choice(["{}++", "{}--", "++{}", "--{}"]).format(name)
        if form == 1:
            return f"{name} = {self.of(type, depth)}"
        return f"{name} {random.choice(_OPERATORS)}= {self.of(random.choice(NUMBERS), depth)}"

    def _leaf(self, type):
        usable = [each.name for each in self.variables if fits(each.type, type)]
        return self.random.choice(usable) if usable and self.random.random() < 0.75 else self.literal(type)

    def _any(self, type, depth):
        return self.of(type, self.random.randint(0, depth))

    def _chain(self, type, depth):
        """Operators without parentheses between them, so that precedence counts."""
        text = self._any(type, depth)
        for _ in range(self.random.choice([1, 1, 2])):
            text += f" {self.random.choice(_OPERATORS)} {self._any(type, depth)}"
        return f"({text})"

    def _unary(self, type, depth):
        return f"({self.random.choice('-+~')} {self.of(type, depth)})"

    def _cast(self, type, depth):
        return f"(({type}) {self.of(self.random.choice(NUMBERS), depth)})"

    def _assignment(self, type, depth):
        targets = [each for each in self.variables if each.is_writable and fits(each.type, type)]
        return f"({self.update(self.random.choice(targets), depth)})" if targets else self._leaf(type)

    def _choice(self, type, depth):
        return f"({self.of('boolean', max(depth, 1))} ? {self._any(type, depth)} : {self._any(type, depth)})"

    def _noted(self, type, depth):
        return f"note({self.of('int', depth)})"

    def _switch(self, type, depth):
        first, second, third = (self._any(type, depth) for _ in range(3))
        # After `yield (`, javac takes any comma for a sign of a call.
        arms = self.random.choice(
            [
                f"case 0, 2 -> {first}; case 1 -> {{ note(1); yield +{second}; }} default -> {third};",
                f"case 3: note(3); default: yield +{first}; case 0: case 1: yield +{second};",
            ]
        )
        return f"(switch ({self.of('int', 0)} & 3) {{ {arms} }})"

    def _comparison(self, _, depth):
        left, right = (self._any(self.random.choice(["int", "int", "long"]), depth) for _ in range(2))
        return f"({left} {self.random.choice(['<', '<=', '>', '>=', '==', '!='])} {right})"

    def _logic(self, type, depth):
        text = self.of(type, max(depth, 1) if self.random.random() < 0.6 else 0)
        for _ in range(self.random.choice([1, 1, 2])):
            text += f" {self.random.choice(['&&', '||', '&&', '||', '&', '|', '^', '==', '!='])} {self.of(type, depth)}"
        return f"({text})"

    def _negation(self, type, depth):
        return f"(!{self.of(type, depth)})"
