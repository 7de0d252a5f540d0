"""Seeded Java programs with two packages, every access level, generics and overloads: `compiled`.

The declarations always compile. The statements are drawn almost blindly, one to a line, and javac says which are Java.
"""

import random
import re
from typing import NamedTuple

from javac_comparison import ask_javac

_IMPORTS = "import java.util.*; import java.util.function.*; import java.util.stream.*;"
_ACCESS = ("public ", "public ", "protected ", "", "private ")
_PRIMITIVES = ("int", "long", "char", "byte", "short", "double", "float", "boolean")
_CLASSES = (
    *("Object", "String", "Integer", "Long", "Character", "Double", "Number", "CharSequence", "int[]", "String[]"),
    *("List<String>", "List<Integer>", "List<?>", "List<? extends Number>", "List<? super Integer>", "List"),
    *("ArrayList<Long>", "Set<String>", "Collection<? extends CharSequence>", "Map<String, List<Integer>>"),
    *("Map<? extends Number, ?>", "Comparable<String>", "Optional<Integer>", "Base<String>", "Base<?>", "Leaf"),
    *("Mid<? extends Number>", "Mid<Integer>", "Face<Integer>", "Base", "Class<? extends Number>", "List<?>[]"),
)
_FUNCTIONS = (
    *("Function<String, Integer>", "Function<? super Integer, ?>", "ToIntFunction<String>", "Predicate<Object>"),
    *("Supplier<List<String>>", "IntSupplier", "Runnable", "Consumer<String>", "BinaryOperator<Integer>"),
)
_WITH_VARIABLE = (
    *("X", "X", "X[]", "List<X>", "List<? extends X>", "Collection<? super X>", "Map<X, ?>", "Base<X>"),
    *("Comparable<? super X>", "Supplier<X>", "Supplier<? extends X>", "Function<X, X>", "Function<String, X>"),
)
_BOUNDS = ("", "", "", " extends Number", " extends Comparable<U>", " extends Number & Comparable<? super U>")
_LITERALS = ("1", "(-200)", "3L", "'c'", "2.5", "0.1f", "true", '"s"', "null", "Integer.MAX_VALUE", "(byte) 300")
_OPERATORS = ("+", "+", "-", "*", "/", "%", "<<", ">>>", "&", "^", "<", "==", "&&")
_LAMBDAS = (
    *("X -> @", "X -> X", "X -> X.length()", "(String X) -> X.length()", "(Integer X) -> @", "() -> @", "() -> {}"),
    *("(X, XX) -> XX", "X -> { return @; }", "() -> { throw new Error(); }", "X -> List.of(X)", "String::length"),
    *("Object::toString", "ArrayList::new", "String::valueOf", "Integer::sum", "List::size", "this::g", "int[]::new"),
)
_LIBRARY = (
    *("List.of(@)", "List.of(@, @)", "Arrays.asList(@, @)", "Optional.of(@)", "Optional.of(@).map(^)", "Map.of(@, @)"),
    *("Collections.emptyList()", "new ArrayList<>()", "new ArrayList<>(@)", "new HashMap<>()", "Collections.max(@)"),
    *("Objects.requireNonNull(@)", "Objects.requireNonNullElse(@, @)", "Math.max(@, @)", "String.valueOf(@)"),
    *("Stream.of(@).map(^).collect(Collectors.toList())", "Stream.of(@).collect(Collectors.groupingBy(^))"),
    *("Comparator.comparing(^)", "new StringBuilder().append(@)", "(@).get(0)", "(@).iterator().next()"),
    *("(@).getClass()", "(@).stream()", "(@).toString()", "(@)[0]", "(@).length", "Optional.empty().orElseGet(^)"),
    "List.<Number>of(@)",
)
_NAMES = {type: f"v{index}" for index, type in enumerate((*_PRIMITIVES, *_CLASSES, *_FUNCTIONS))}


class Compiled(NamedTuple):
    answers: list
    """Those of javac, about the programs without the statements that it rejects."""
    texts: dict
    """With those statements."""
    rejected: dict
    """The message of javac for each, by its path and its line."""


def compiled(seeds, folder):
    texts = {str(folder / path): text for seed in seeds for path, text in generate(seed).items()}
    rejected = {}
    while True:
        for path, text in texts.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            lines = ("" if (path, number) in rejected else each for number, each in enumerate(text.split("\n"), 1))
            (folder / path).write_text("\n".join(lines))
        answers = ask_javac(texts)
        errors = {(each["path"], line): message for each in answers for line, message in each.get("errors", ())}
        if errors.keys() <= rejected.keys():
            return Compiled(answers, texts, rejected)
        rejected |= errors


def generate(seed, statements=200):
    """The text of each file by its path. Those with statements are named `Use...`."""
    chance, top = random.Random(seed), f"p{seed}"
    members = _Members(chance)
    files = {
        "a/Token": "public class Token {}",
        "a/Face": "public interface Face<T> {\n" + members.of_interface() + "}",
        "a/Base": "public class Base<T> {\n" + members.of_class("Base") + "}",
        "b/Mid": "public class Mid<T> extends Base<T> implements Face<T> {\n" + members.of_class("Mid") + "}",
        "a/Leaf": "public class Leaf extends Mid<Token> {\n" + members.of_class("Leaf") + "}",
    }
    values = "".join(f"{type} {name}; " for type, name in _NAMES.items())
    for package, name, parent in (("a", "UseNear", "Leaf"), ("b", "UseFar", "Mid<Token>")):
        lines = (f"void use{each}() {{ {_Statements(chance).statement()} }}\n" for each in range(statements // 2))
        files[f"{package}/{name}"] = f"class {name} extends {parent} {{ {values}\n{''.join(lines)}}}"
    header = f"{_IMPORTS} import {top}.a.*; import {top}.b.*;"
    return {f"{top}/{path}.java": f"package {top}.{path[0]}; {header}\n{text}\n" for path, text in files.items()}


class _Members:
    def __init__(self, chance):
        self._chance, self._erasures, self._overridable = chance, set(), []

    def of_interface(self):
        return "".join(f"default {header} {{ throw new Error(); }}\n" for header in self._headers(["T"], 4))

    def of_class(self, name):
        chance, variables = self._chance, [] if name == "Leaf" else ["T"]
        overrides = [f"public {each}" for each in self._overridable if chance.random() < 0.3]
        overrides = [each if variables else re.sub(r"\bT\b", "Token", each) for each in overrides]
        headers = self._headers(variables, 10)
        self._overridable += headers
        constructors = [each for _ in range(3) if (each := self._parameters(name, variables)) not in (None, "")]
        methods = [
            *overrides,
            *(chance.choice(_ACCESS) + each for each in headers),
            *(f"{chance.choice(_ACCESS)}static {each}" for each in self._headers([], 3)),
            *(f"{chance.choice(_ACCESS)}{name}({each})" for each in constructors),
            f"public {name}()",
        ]
        fields = (f"{chance.choice(_ACCESS)}{self._type(variables)} {each};\n" for each in chance.sample("xyz", 2))
        return "".join([*fields, *(f"{each} {{ throw new Error(); }}\n" for each in methods)])

    def _headers(self, variables, count):
        chance, headers = self._chance, []
        for _ in range(count):
            name, own = chance.choice("fgh"), ["U", "U"] if chance.random() < 0.45 else []
            bound = chance.choice(_BOUNDS) if own else ""
            if (parameters := self._parameters(name, variables + own, bound)) is not None:
                headers.append(f"{f'<U{bound}> ' if own else ''}{self._type(variables + own)} {name}({parameters})")
        return headers

    def _parameters(self, name, variables, bound=""):
        """`None` where they would clash with those of another overload."""
        types = [self._type(variables) for _ in range(self._chance.choice((0, 1, 1, 1, 1, 2)))]
        if types and self._chance.random() < 0.15:
            types[-1] += "..."
        erasures = [re.sub("<.*>", "", each).replace("...", "[]") for each in types]
        first_bound = re.sub("<.*", "", bound.split()[1]) if bound else "Object"
        erasure = name, re.sub(r"\bT\b", "Object", re.sub(r"\bU\b", first_bound, ",".join(erasures)))
        if erasure in self._erasures:
            return None
        self._erasures.add(erasure)
        return ", ".join(f"{each} a{index}" for index, each in enumerate(types))

    def _type(self, variables):
        chance = self._chance
        if variables and chance.random() < 0.6:
            return chance.choice(_WITH_VARIABLE).replace("X", chance.choice(variables))
        return chance.choice(chance.choice((_PRIMITIVES, _CLASSES[:8], _CLASSES, _FUNCTIONS)))


class _Statements:
    def __init__(self, chance):
        self._chance, self._lambdas = chance, 0

    def statement(self):
        chance = self._chance
        type = chance.choice(("var", "var", "var", "Object", chance.choice(list(_NAMES))))
        return f"{type} v = {self._compound(2)};"

    def _expression(self, depth):
        chance = self._chance
        if depth > 0 and chance.random() < 0.35:
            return self._compound(depth)
        return chance.choice(_LITERALS if chance.random() < 0.3 else list(_NAMES.values()))

    def _compound(self, depth):
        chance = self._chance
        receivers = [name for type, name in _NAMES.items() if re.match("Base|Mid|Leaf|Face", type)]
        receiver = chance.choice(["", "", "super.", "this.", "Leaf.", *(f"{each}." for each in receivers)])
        arguments = chance.choice(("", "@", "@", "@", "@", "^", "@, @", "@, ^"))
        number = chance.choice([*_LITERALS, *list(_NAMES.values())[:14]])
        template = chance.choice(
            [
                *[f"{receiver}{chance.choice('fgh')}({arguments})"] * 6,
                *chance.sample(_LIBRARY, 5),
                receiver + chance.choice("xyz"),
                f"new {chance.choice(('Base<>', 'Mid<>', 'Mid<String>', 'Leaf', 'Base'))}({arguments})",
                f"({number} {chance.choice(_OPERATORS)} {chance.choice(('@', *_LITERALS))})",
                f"({_NAMES['boolean']} ? {chance.choice(('@', number))} : @)",
                f"(({chance.choice(list(_NAMES))}) @)",
                f"(switch ({_NAMES['int']}) {{ case 1 -> @; default -> {chance.choice(('@', number))}; }})",
            ]
        )
        return self._fill(template, depth - 1)

    def _fill(self, template, depth):
        """An expression for each `@`, and a function for each `^` that is no operator."""
        return re.sub(r"@|\^(?! )", lambda at: (self._expression if at[0] == "@" else self._function)(depth), template)

    def _function(self, depth):
        self._lambdas += 1
        return self._fill(self._chance.choice(_LAMBDAS).replace("X", f"q{self._lambdas}"), depth)
