"""Damages the fixtures and runs the whole engine on what is left. A number decides each version, so it can be rerun."""

import contextlib
import random
import re
import signal
import traceback
from collections import Counter
from functools import cache
from pathlib import Path

from locfaults.engine.engine import Engine
from locfaults.export.errors import NotExportable
from locfaults.java.syntax import parse
from locfaults.options import Options, Selection
from locfaults.source import Source

FIXTURES = Path(__file__).parents[2] / "fixtures"
PATH = "Fuzzed.java"
TOKEN = re.compile(r"""//@|/\*@|@\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\\?\w+|[-+*%<>=!&|^:]+|\S""")
MARK = re.compile(r"// [A-Z]{4,}.*")
HANG_SECONDS = 20
"""Of processor time, which a busy machine does not stretch."""
ODD_WORDS = (
    r"2147483648 -2147483648 9223372036854775807L 0x 1e9 1.5f 09 '' '\u0000' null this super void var new "
    r'\old \result \forall \nothing \bigint \u000a \u00 """ /* */ // <==> -> :: ... [] <T> @ .class .length'
)
ODD_TOKENS = (*ODD_WORDS.split(), *"\0\r\f\x1b\ufeff\u2028\xe9\U0001f600\\")
SORTS = (
    r"int|long|short|byte|char|boolean|void|var|\\bigint|[A-Z]\w*[a-z]\w*",
    r"public|private|protected|static|final|abstract|pure|helper|nullable|ghost|model|spec_public",
    r"requires|ensures|invariant|constraint|initially|assert|assume|assignable|loop_\w+|decreases|maintaining",
    r"\\(forall|exists|sum|product|num_of|min|max)",
    r"if|while|else|for|do|try|catch|switch|case|return|throw|break|continue|new|class|enum|record|interface",
    r"[-+*%<>=!&|^]+",
    r"""[\w\\'"].*""",
)
"""Tokens that can often stand for each other. The first that matches counts."""
SHALLOW = Options(fixes=False, timeout=0.01)
DEEP = Options(timeout=0.5)


class OneFile:
    def __init__(self, text):
        self.text = text

    def read(self, path):
        return self.text if path == PATH else None

    def find(self, query):
        return []


class Hang(BaseException):
    pass


def fixture_text(path):
    return MARK.sub("", path.read_text("utf-8-sig"))


def single_methods(text):
    """For each method with JML, the file without the other methods, except those that it names."""
    methods, classes = [], list(parse(Source(PATH, text)).classes)
    while classes:
        owner = classes.pop()
        methods += owner.methods
        classes += owner.classes
    for kept in (each for each in methods if each.has_jml):
        named, cut = set(re.findall(r"\w+", text[kept.start : kept.end])), text
        for other in sorted(methods, key=lambda each: -each.start):
            if other.name not in named:
                start = re.search(r"(?:/[/*]@[ @]*)?\Z", cut[: other.start]).start()
                cut = cut[:start] + cut[other.end :]
        yield re.sub(r"\n\s*\n", "\n", cut)


class Fuzzer:
    def __init__(self):
        self._files = [fixture_text(path) for path in sorted(FIXTURES.rglob("*.java"))]
        self._methods = [each for text in self._files for each in single_methods(text)]
        self._tokens = sorted({token for text in self._files for token in TOKEN.findall(text)})
        self.outcomes = Counter()
        """How many versions had each verdict and each problem."""

    def version(self, number):
        """Most are one small method, which is what makes many of them affordable."""
        chance = random.Random(number)
        text = chance.choice(self._files if number % 50 == 1 else self._methods)
        for _ in range(1 if is_deep(number) else chance.choice((1, 1, 1, 2, 2, 5))):
            text = self._mistype(text, chance) if is_deep(number) else self._damage(text, chance)
        return text

    def _damage(self, text, chance):
        spans = [each.span() for each in TOKEN.finditer(text)] or [(0, 0)]
        (start, end), at = chance.choice(spans), chance.randrange(len(text) + 1)
        match chance.randrange(16):
            case 0:
                return text[:start] + text[end:]
            case 1:
                return f"{text[:start]}{chance.choice(self._tokens)} {text[start:]}"
            case 2:
                return text[:start] + chance.choice(ODD_TOKENS) + text[chance.choice((start, end)) :]
            case 3:
                return text[:at] + text[at + chance.randint(1, 3) :]
            case 4:
                return text[:at] + chr(chance.randrange(128)) + text[at + chance.randint(0, 1) :]
            case 5:
                return text[:at]
            case 6:
                other = chance.choice(self._methods)
                origin = chance.randrange(len(other))
                return text[:start] + other[origin : origin + chance.randint(1, 80)] + text[end:]
            case 7:
                lines = text.split("\n")
                lines.insert(chance.randrange(len(lines)), chance.choice(chance.choice(self._methods).split("\n")))
                return "\n".join(lines)
        return self._mistype(text, chance)

    def _mistype(self, text, chance):
        """Puts a token of the same sort in the place of one, so that the text often still parses."""
        words = [each for each in TOKEN.finditer(text) if _sort(each.group())]
        if not words:
            return text
        word = chance.choice(words)
        pool = TOKEN.findall(text) if chance.random() < 0.7 else self._tokens
        other = chance.choice([word.group(), *(each for each in pool if _sort(each) == _sort(word.group()))])
        return text[: word.start()] + other + text[word.end() :]

    def fault(self, number):
        """What went wrong in the engine on this version, or `None`."""
        engine, options = Engine(OneFile(self.version(number))), DEEP if is_deep(number) else SHALLOW
        try:
            with _watchdog():
                result = engine.check(PATH, options)
                for method in [each for each in result.methods if each.failures and is_deep(number)][:1]:
                    with contextlib.suppress(NotExportable):
                        engine.export_test(PATH, options, Selection(line=method.location.line))
        except (Exception, Hang):
            return traceback.format_exc(limit=-6)
        self.outcomes.update({each.verdict for each in result.methods} | {each.code for each in result.problems})
        return next((each.message for each in result.problems if each.code == "internal"), None)


def is_deep(number):
    """These versions get the time for localization, fixes and an exported test."""
    return number % 100 == 0


@cache
def _sort(token):
    return next((index for index, pattern in enumerate(SORTS, 1) if re.fullmatch(pattern, token)), 0)


@contextlib.contextmanager
def _watchdog():
    def interrupt(*_):
        raise Hang

    previous = signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)
