"""Generates expressions that use text, dates and large numbers, and compares their text with the JVM's."""

import json
from random import Random

from jvm_runs import Interpreted, Linked, on_the_jvm

from locfaults.budget import Budget
from locfaults.ir.sites import Status

_FUEL = 300_000
_PACKAGES = ("io", "util", "util.regex", "util.concurrent", "util.concurrent.atomic", "math", "time", "time.temporal")
_IMPORTS = "".join(f"import java.{each}.*;" for each in _PACKAGES)
_MEMBERS = """
enum Suit { CLUBS, HEARTS }
enum Day { MON, TUE, WED, THU, FRI }
interface Step<T> { Object on(T subject) throws IOException; }
static <T> String after(T subject, Step<T> first, Step<T> second, Step<T> third) {
    try {
        return first.on(subject) + "~" + second.on(subject) + "~" + third.on(subject);
    } catch (IOException e) { return "closed"; }
}
static class Watched extends Observable {
    String heard = "";
    Observer[] watchers = {(from, news) -> heard += "a" + news, (from, news) -> heard += "b" + news, null};
    Watched(boolean isWatched) { if (isWatched) addObserver(watchers[0]); }
    String change(Object news) { setChanged(); notifyObservers(news); return heard + hasChanged(); }
    boolean touch() { setChanged(); return hasChanged(); }
}
static class Quiet { String text; Quiet(String text) { this.text = text; } public String toString() { return text; } }
record Card(int rank, String name, double weight, long id, boolean isUp, char mark) {}
record Hand(Card top, Integer size) {}
record None() {}
static class Refused extends IllegalStateException {
    Refused(String why) { super("refused: " + why); }
    Refused(String why, Throwable cause) { super(why, cause); }
}
static String groups(Matcher m) {
    String all = "";
    while (m.find()) for (int i = 0; i <= m.groupCount(); i++) all += m.start(i) + ":" + m.group(i) + ";";
    return all;
}
static String parts(String[] parts) { return parts.length + String.join("~", parts); }
static String read(Scanner in, String steps) {
    String all = "";
    for (char step : steps.toCharArray()) {
        try {
            all += "~" + switch (step) {
                case 'i' -> in.nextInt(); case 'I' -> in.hasNextInt(); case 'l' -> in.nextLong();
                case 'L' -> in.hasNextLong(); case 'w' -> in.next(); case 'W' -> in.hasNext();
                case 'd' -> "" + in.nextDouble(); case 'D' -> in.hasNextDouble(); case 'n' -> in.nextLine();
                case 'N' -> in.hasNextLine(); default -> { in.close(); yield ""; }
            };
        } catch (InputMismatchException e) { return all + "mismatch"; }
    }
    return all;
}
"""


def disagreements(expressions, counts):
    """A line for each expression whose text or exception is not the JVM's. `counts` has those judged and those cut."""
    methods = "".join(f'static String m{at}() {{ return "" + ({each}); }}\n' for at, each in enumerate(expressions))
    text = f"{_IMPORTS}\n/*@ nullable_by_default @*/ class Texts {{{_MEMBERS}{methods}}}"
    answers = on_the_jvm({"Texts": text}, [(f"Texts.m{at}", ()) for at in range(len(expressions))])
    linked = Linked("Texts", text)
    for at, (expression, answer) in enumerate(zip(expressions, answers, strict=True)):
        outcome = Interpreted(linked.domain(f"m{at}"), Budget()).run((), _FUEL)
        counts["cut" if outcome.status is Status.CUT else "judged"] += 1
        if outcome.status is not Status.CUT and (found := _answer(outcome)) != (expected := _decoded(answer)):
            yield f"{expression}: the JVM gives {expected!r}, the model {found!r}"


def _answer(outcome):
    if outcome.status is Status.PASS and not outcome.threw:
        return "".join(map(chr, outcome.result[0]))
    return f"throws {(outcome.result.sort if outcome.threw else outcome.site.exception).name.rpartition('.')[2]}"


def _decoded(answer):
    if answer.isidentifier():
        return f"throws {answer}"
    return "".join(chr(int(each)) for each in answer.partition("(")[2].removesuffix(")").split())


def generate(kind, seeds):
    return [KINDS[kind](Random(f"{kind} {seed}")) for seed in seeds]


def _quoted(text):
    return json.dumps(text)


def _some(draw, pieces, most):
    return "".join(draw.choices(pieces, k=draw.randint(0, most)))


def _long(draw):
    return f"{draw.choice((0, 1, -1, 7, -45, 1234567, 2**63 - 1, -(2**63), draw.randint(-999, 999)))}L"


def _int(draw):
    return str(draw.choice((0, 1, -1, 2, 65, -1234567, 2**31 - 1, -(2**31), draw.randint(-999, 999))))


def _double(draw):
    special = draw.choice(("0.0", "-0.0", "Double.NaN", "1 / 0.0", "-1 / 0.0", "0.5", "2.5", "1.005", "999.9995"))
    written = f"{draw.randint(-9999, 9999)}e{draw.randint(-9, 6)}"
    any_size = draw.random() * 10.0 ** draw.randint(-30, 40)
    return f"({draw.choice((special, written, written, f'{written} / 7', any_size))})"


def _format(draw):
    values = {
        "d": [_int(draw), _long(draw), "(byte) -3", 'new BigInteger("-123456789012345678901")'],
        "xXo": [_int(draw), _long(draw), "(short) -3"],
        "ffeE": [_double(draw), _double(draw), f"(float) {_double(draw)}"],
        "sSb": ['"text"', "true", "Suit.CLUBS", _int(draw), "1.5"],
        "c": ["'q'", "97", "-1"],
    }
    text, arguments = "", []
    for _ in range(draw.randint(1, 2)):
        letters = draw.choice(list(values))
        is_odd = draw.random() < 0.12
        flags = _some(draw, "-0+ ,(#" if is_odd else "0-+,(" if letters in ("d", "ffeE") else "-", 1 + is_odd)
        width = draw.choice(("1", "5", "12", "" if is_odd or flags not in "-0" else "3")) if flags or is_odd else ""
        precision = draw.choice(("", ".0", ".2", ".11")) if is_odd or letters in ("ffeE", "sSb") else ""
        index = draw.choice(("", "", "1$", "2$", "<")) if draw.random() < 0.2 else ""
        text += f"{draw.choice(('', 'a ', '%%', '%n'))}%{index}{flags}{width}{precision}"
        text += draw.choice(letters + "q%" * is_odd)
        arguments.append(
            draw.choice([*draw.choice(list(values.values())), "(Object) null"] if is_odd else values[letters])
        )
    return f"String.format({', '.join([_quoted(text + draw.choice(('', '', '', '!', '!', '!', '%'))), *arguments])})"


def _pattern(draw, depth=2):
    atoms = [*"aabb1 ,.", *(rf"\{each}" for each in "dwsDW.n"), "[ab]", "[^a]", "[a-c1]", r"[\d,-]", r"\p{Alpha}"]
    text = ""
    for _ in range(draw.randint(1, 3)):
        style = draw.random()
        if style < 0.15:
            text += draw.choice(("^", "$", "|", "|", r"\b", r"\B", r"\Z", "(?i)", "(?m)", "(?<=a)", r"\1", r"\Q.\E"))
        elif style < 0.17:
            text += draw.choice(r"()[]{}*+?-&^\ ")
        else:
            opening = draw.choice(("(", "(", "(", "(?:", "(?=", "(?!"))
            text += f"{opening}{_pattern(draw, depth - 1)})" if depth and style < 0.4 else draw.choice(atoms)
            text += draw.choice(("", "", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,}"))
    return text


def _regex(draw):
    pattern, text = _quoted(_pattern(draw)), _quoted(_some(draw, [*"aaabbbA1 ,.\n", "\r\n"], 7))
    by = _quoted(_some(draw, ["-", "-", "$0", "$1", "\\$", "$", "1"], 2))
    separator = _quoted(draw.choice((",", " ", "a", "\\.", ".", "|", "\\|", "")))
    return draw.choice(
        (
            f"{text}.matches({pattern})",
            *[f"groups(Pattern.compile({pattern}, {draw.choice((0, 0, 2, 8, 32))}).matcher({text}))"] * 3,
            f"parts({text}.split({draw.choice((pattern, separator))}, {draw.choice((0, 0, -1, 1, 2))}))",
            f"{text}.replace{draw.choice(('All', 'First'))}({pattern}, {by})",
            f"Pattern.compile(Pattern.quote({pattern})).matcher({pattern}).lookingAt()",
        )
    )


def _numeral(draw):
    text = _quoted(draw.choice((_some(draw, "0123456789" * 2 + ".e-+ fa", 6), _double(draw)[1:-1], _long(draw)[:-1])))
    radix = draw.choice((2, 10, 16, 36, 37))
    return draw.choice(
        (
            *(_double(draw), f"(float) {_double(draw)}", f"Double.parseDouble({text})", f"Float.parseFloat({text})"),
            *(f"Long.parseLong({text}, {radix})", f"Integer.valueOf({text})", f"new BigInteger({text}, {radix})"),
        )
    )


def _big(draw):
    def some():
        return draw.choice((f"BigInteger.valueOf({_long(draw)})", f'new BigInteger("{draw.randint(-(9**30), 9**30)}")'))

    binary = "add subtract multiply divide remainder mod gcd min max and or xor compareTo equals modInverse"
    plain = "negate abs not sqrt signum bitLength bitCount hashCode intValue longValue intValueExact longValueExact"
    with_int = "pow shiftLeft shiftRight testBit toString isProbablePrime"
    calls = [
        *(f"{each}({some()})" for each in binary.split()),
        *(f"{each}()" for each in plain.split()),
        *(f"{each}({draw.choice((-3, 0, 2, 16, 70))})" for each in with_int.split()),
        *(f"modPow({some()}, {some()})", "divideAndRemainder(BigInteger.TEN)[1]", "doubleValue() > 1e20"),
    ]
    return f"{some()}.{draw.choice(calls)}"


def _date(draw):
    def some():
        year = draw.choice((2000, 2023, 2024, 2024, 2024, 1900, 0, -101, 12345, 999999999))
        return f"LocalDate.of({year}, {draw.choice((1, 2, 3, 8, 11, 12))}, {draw.choice((1, 15, 28, 28, 29, 30, 31))})"

    plain = "getDayOfYear getDayOfWeek getMonth lengthOfMonth lengthOfYear toEpochDay hashCode toString"
    moves = [f"{way}{unit}" for way in ("plus", "minus") for unit in ("Days", "Weeks", "Months", "Years")]
    period = f"Period.between({some()}, {some()})"
    return draw.choice(
        (
            *(f"{some()}.{each}()" for each in plain.split()),
            *(f"{some()}.{each}({_long(draw)})" for each in moves),
            *(f"{some()}.with{each}({draw.randint(0, 13)})" for each in ("Year", "Month", "DayOfMonth")),
            *(f"{some()}.{each}({some()})" for each in ("compareTo", "isBefore", "isAfter", "isEqual", "equals")),
            *(f"ChronoUnit.{each}.between({some()}, {some()})" for each in ("DAYS", "WEEKS", "MONTHS", "YEARS")),
            *(f"{period}.{each}()" for each in ("getYears", "getMonths", "getDays", "getDays", "isNegative")),
            f"LocalDate.ofEpochDay({draw.randint(-(10**6), 10**6)})",
            f'LocalDate.parse("20{draw.randint(9, 24)}-{draw.randint(0, 13):02}-{draw.randint(8, 32):02}")',
            f"Month.of({draw.randint(0, 12)}).minus({_long(draw)}).length(true)",
            f"DayOfWeek.of({draw.randint(0, 7)}).minus({_long(draw)}).getValue()",
        )
    )


def _environment(draw):
    """With a seed or a string, the environment has no part in them."""
    words = ["12", "-7", "3000000000", "2.5", "x", " ", " ", " ", " ", "\n", "\n", "\r\n"]
    steps = _some(draw, "iIlLwwWdDnnN" * 3 + "c", 4)
    call = draw.choice(
        ("Int()", "Int(16)", "Int(6)", "Int(1500000000)", "Int(0)", "Long()", "Boolean()", "Float()", "Double()")
    )
    scanned = f'read(new Scanner({_quoted(_some(draw, words, 8))}), "{steps}")'
    return draw.choice((scanned, scanned, f"new Random({_long(draw)}).next{call}"))


def _object(draw):
    name = draw.choice(('"CLUBS"', '"HEARTS"', '"clubs"', "(String) null"))
    weight, is_up = draw.choice(("0.5", "-3")), draw.choice(("true", "false"))
    card = f"new Card({_int(draw)}, {name}, {weight}, {_long(draw)}, {is_up}, 'x')"
    record = draw.choice((card, f"new Hand({card}, 3)", "new Hand(null, null)", "new None()"))
    cast = f"Card.class.cast({draw.choice((record, 'null'))})"
    listed = f"Arrays.toString({draw.choice(('Suit', 'Card'))}.class.getEnumConstants())"
    boxes = f"new Integer({_int(draw)}){draw.choice(('.equals', ' == '))}(Integer.valueOf({draw.choice((0, 1, 2))}))"
    other = draw.choice((cast, listed, boxes, boxes))
    return draw.choice((record, f"{record}.hashCode()", f"Suit.valueOf({name})", other, other))


def _message(draw):
    why = draw.choice(('"no"', f'"at " + {_int(draw)}', "(String) null"))
    cause = f"new java.io.IOException({why})"
    made = draw.choice((f"new Refused({why})", f'new Refused("outer", {cause})', f"new Error({why}, {cause})", cause))
    return made + draw.choice((".getMessage()", ".getLocalizedMessage()", ".getCause().getMessage()"))


def _decimal(draw):
    def some():
        text = f"{draw.randint(-999, 999)}{draw.choice(('', '.5', '.50', '.005', '.25', '00', 'e3', '.1E-8'))}"
        odd = f"new BigDecimal({draw.choice((_quoted(_some(draw, '0012.e-+', 4)), _double(draw), _long(draw)))})"
        given = draw.choice((_double(draw), _long(draw), f"{_int(draw)}, {places}"))
        usual = f'new BigDecimal("{text}")'
        constant = f"BigDecimal.{draw.choice(('ZERO', 'ONE', 'TEN'))}"
        return draw.choice((usual, usual, usual, odd, f"BigDecimal.valueOf({given})", constant))

    places = draw.choice((-2, 0, 0, 1, 2, 2, 20))
    name = draw.choice(("UP", "DOWN", "CEILING", "FLOOR", "HALF_UP", "HALF_DOWN", "HALF_EVEN", "UNNECESSARY"))
    mode = draw.choice((f"RoundingMode.{name}", f"BigDecimal.ROUND_{name}"))
    plain = "negate abs signum scale precision unscaledValue stripTrailingZeros hashCode intValue longValue"
    plain += " intValueExact longValueExact floatValue doubleValue toBigInteger toPlainString"
    calls = [
        *(
            f"{each}({some()})"
            for each in ["add", "subtract", "multiply", "divide", "min", "max", "compareTo", "equals"]
        ),
        *(f"{each}()" for each in plain.split()),
        *(f"{each}({places})" for each in ("setScale", "pow", "movePointLeft", "movePointRight")),
        *[f"setScale({places}, {mode})", f"divide({some()}, {mode})", f"divide({some()}, {places}, {mode})"] * 4,
    ]
    return f"{some()}.{draw.choice(calls)}"


def _time(draw):
    def time():
        hour, minute, second = draw.choice((0, 9, 12, 23, 23, 24)), draw.choice((0, 5, 59)), draw.choice((0, 0, 7, 59))
        parts = (hour, minute, second, draw.choice((1, 5_000, 120_000_000)))[: draw.randint(2, 4)]
        parsed = f'parse("{":".join(f"{each:02}" for each in parts[:3])[draw.random() < 0.1 :]}")'
        made = f"of({', '.join(map(str, parts))})"
        return "LocalTime." + draw.choice((made, made, parsed, "MAX", "NOON", f"ofSecondOfDay({_int(draw)})"))

    def duration():
        made = f"of{draw.choice((*units, 'Days', 'Millis', 'Nanos'))}({_long(draw)})"
        return "Duration." + draw.choice((made, made, made, f"between({time()}, {time()})", "ZERO"))

    units = ("Hours", "Minutes", "Seconds")
    moves = [f"{way}{unit}({_long(draw)})" for way in ("plus", "minus") for unit in units]
    shared = [*moves, f"plus({duration()})", f"minus({duration()})", "hashCode()", "toString()", "getNano()"]
    of_time = [
        *(f"{each}()" for each in ["getHour", "getMinute", "getSecond", "toSecondOfDay", "toNanoOfDay"]),
        *(f"with{each[:-1]}({draw.randint(-1, 60)})" for each in units),
        *(f"{each}({time()})" for each in ("isBefore", "isAfter", "compareTo", "equals")),
    ]
    of_duration = [
        *(f"to{each}()" for each in (*units, "Days", "Millis", "Nanos", *(f"{unit}Part" for unit in units))),
        *(f"{each}()" for each in ["getSeconds", "isZero", "isNegative", "negated", "abs"]),
        *(f"{each}({_long(draw)})" for each in ["plusDays", "minusDays", "plusMillis", "multipliedBy", "dividedBy"]),
        *(f"{each}({duration()})" for each in ("compareTo", "equals")),
    ]
    return draw.choice(
        (f"{time()}.{draw.choice(shared + of_time)}", f"{duration()}.{draw.choice(shared + of_duration)}")
    )


def _after(draw, subject, steps):
    """Three steps on one object, which each calls `x`. A step in braces has no value of its own."""
    drawn = (each if each[0] != "{" else each[:-1] + " return 0; }" for each in draw.choices(steps, k=3))
    return f"after({subject}, {', '.join(f'x -> {each}' for each in drawn)})"


def _tokens(draw):
    text = _quoted(_some(draw, ["a", "bc", " ", " ", ",", "\n", "\r\n"], 7))
    delimiters = draw.choice(("", ', ","', ', ", "', ', ", ", true', ', ""'))
    tokens = [f"x.{each}()" for each in ["nextToken", "nextToken", "countTokens", "hasMoreTokens", "nextElement"]]
    joiner = draw.choice(('new StringJoiner(",")', 'new StringJoiner("", "<", ">")'))
    return draw.choice(
        (
            _after(draw, f"new StringTokenizer({text}{delimiters})", tokens),
            _after(draw, f"new BufferedReader(new StringReader({text}))", [*["x.readLine()"] * 5, "{ x.close(); }"]),
            _after(draw, joiner, [f"x.add({text})", "x.add(null)", 'x.add("")', "x.length()", "x"]),
        )
    )


def _enums(draw):
    def day():
        return draw.choice(["Day.MON", "Day.TUE", "Day.WED", "Day.FRI"] * 6 + ["(Day) null"])

    def days():
        listed = ", ".join(day() for _ in range(draw.randint(1, 6)))
        made = (f"of({listed})", f"range({day()}, {day()})", f"copyOf(Arrays.asList({listed}))")
        return "EnumSet." + draw.choice((*made, "noneOf(Day.class)", "allOf(Day.class)"))

    of_set = [
        *(f'x.{each}({day()}) + " " + x' for each in ("add", "remove", "contains")),
        *(f'x.{each}({days()}) + " " + x' for each in ("addAll", "retainAll", "removeAll", "containsAll", "equals")),
        *("EnumSet.complementOf(x)", "EnumSet.copyOf(x)", "x.size()", "{ x.clear(); }", "x.iterator().next()"),
        f'x.removeIf(each -> each == {day()}) + " " + x',
    ]
    of_map = [
        *(f'x.put({day()}, {each}) + " " + x' for each in (1, 2, "null")),
        *(f'x.{each}({day()}) + " " + x' for each in ("get", "remove", "containsKey")),
        *(f'x.merge({day()}, 5, Integer::sum) + " " + x', f"x.getOrDefault({day()}, 7)", "x.containsValue(2)"),
        *("x.keySet()", "x.values()", "x.entrySet()", "new EnumMap<>(x)", "new EnumMap<>(new TreeMap<>(x))"),
        "{ for (Day each : x.keySet()) x.remove(each); }",
    ]
    filled = "new EnumMap<Day, Integer>(Map.of(Day.THU, 4))"
    return _after(
        draw, *draw.choice(((days(), of_set), (filled, of_map), (filled.split("(")[0] + "(Day.class)", of_map)))
    )


def _state(draw):
    kind, some = draw.choice(
        (("Integer", _int), ("Long", _long), ("Boolean", lambda _: draw.choice(("true", "false"))))
    )
    steps = ["x", "x.get()", f"{{ x.set({some(draw)}); }}", f"x.getAndSet({some(draw)})"]
    steps.append(f"x.compareAndSet({draw.choice(('x.get()', some(draw)))}, {some(draw)})")
    if kind != "Boolean":
        counting = "incrementAndGet decrementAndGet getAndIncrement getAndDecrement intValue longValue"
        steps += [f"x.{each}()" for each in counting.split()]
        steps += [f"x.{each}({some(draw)})" for each in ("addAndGet", "getAndAdd")]
    cells = draw.choice(("int", "long", "double", "Integer"))
    filling = [f"{{ Arrays.setAll(x, i -> {each}); }}" for each in ("i * i", "6 / (2 - i)")] + [
        "Arrays.toString(x)"
    ] * 2
    printing = [f"{{ System.err.{each}(x); }}" for each in ("print", "println")]
    atomic = _after(draw, f"new Atomic{kind}({draw.choice(('', some(draw)))})", steps)
    quiet = _after(draw, draw.choice(('new Quiet("")', "new Quiet(null)", "(Quiet) null")), printing)
    return draw.choice((atomic, atomic, atomic, _after(draw, f"new {cells}[{draw.randint(0, 3)}]", filling), quiet))


def _concurrent(draw):
    def some():
        return draw.choice((1, 1, 1, 2, 2, 2, 1000, 1000, "null"))

    steps = [
        *(f"x.{each}({some()}, {some()})" for each in ("put", "put", "putIfAbsent", "getOrDefault")),
        *(f"x.{each}({some()})" for each in ("get", "remove", "containsKey", "containsValue")),
        *("x.size()", "x.isEmpty()", "{ x.clear(); }"),
    ]
    return _after(draw, f"new ConcurrentHashMap<Integer, Integer>({draw.choice(('', '', 4, 0, -1))})", steps)


def _observed(draw):
    steps = [
        *(f"{{ x.{each}Observer(x.watchers[{at}]); }}" for each in ("add", "delete") for at in (0, 1, 1, 2)),
        *("x.change(1)", "x.change(2)", "x.change(null)", "x.touch()", "x.countObservers()", "x.heard"),
        *("{ x.notifyObservers(); }", "{ x.deleteObservers(); }"),
    ]
    return _after(draw, f"new Watched({draw.choice(('true', 'true', 'false'))})", steps)


def _steps(draw):
    return draw.choice((_tokens, _enums, _enums, _state, _concurrent, _observed))(draw)


_OBJECTS = (_date, _time, _environment, _object, _message, _steps)
KINDS = {each.__name__[1:]: each for each in (_format, _regex, _numeral, _big, _decimal, *_OBJECTS)}
