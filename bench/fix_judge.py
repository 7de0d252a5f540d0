"""Judge the fixes in saved reports against the programs that their authors wrote.

    python bench/fix_judge.py CASES REPORTS [--inputs 1000] [--every-fix] [--verdicts FILE]

CASES has a folder for each case, with its Java files and `correct.txt`, the faulty file as its author mended it.
REPORTS has the JSON report of each, under the folder's name. A fix is right if it gives the author's text, or if both
programs agree on fresh inputs on the JVM. With tests, the inputs are mutations of the tests' arguments. Without, the
checked method takes an array, whose length and range its `requires` gives. An input on which the author's program
throws or does not end is skipped. It needs JDK 17 to 19, which can stop a thread, and for tests JUnit 4.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from locfaults.source import Source

JUDGE = Path(__file__).with_suffix("")
JUNIT = os.environ.get("JUNIT_CLASSPATH", "/usr/share/java/junit4.jar:/usr/share/java/hamcrest.jar")
LEXEME = re.compile(r'//[^\r\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])*\'|[\w$]+|\S', re.S)
PACKAGE = re.compile(r"(?m)^\s*package\s+([\w.]+)\s*;")
RANGE = re.compile(r"requires \w+\.length == (\d+) .*?(-?\d+) <= \w+\[\w+\] && \w+\[\w+\] <= (-?\d+)")
HEADER = re.compile(r"\bstatic\s+[^(){};=]+?\s(\w+)\s*\(([^()]*)\)[\w\s,.]*\{")
RIGHT = ("identical", "agrees")


class Offer(NamedTuple):
    case: Path
    method: str
    title: str
    file: Path
    text: str
    """That of the file after the fix."""

    @property
    def key(self) -> str:
        return f"{self.case.name} {hashlib.sha256(' '.join(tokens(self.text)).encode()).hexdigest()[:16]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", type=Path)
    parser.add_argument("reports", type=Path)
    parser.add_argument("--inputs", type=int, default=1000)
    parser.add_argument("--every-fix", action="store_true", help="not only the first fix on a first suspect")
    parser.add_argument("--verdicts", type=Path, help="a file that keeps them, so that no fix is judged twice")
    arguments = parser.parse_args()
    cases = [each for each in sorted(arguments.cases.iterdir()) if (arguments.reports / f"{each.name}.json").exists()]
    offers = [
        offer
        for case in cases
        for offer in list(offered(case, arguments.reports, arguments.every_fix))[: None if arguments.every_fix else 1]
    ]
    kept = arguments.verdicts
    verdicts: dict[str, str] = json.loads(kept.read_text()) if kept and kept.exists() else {}
    verdicts |= judged([each for each in offers if each.key not in verdicts], arguments.inputs)
    if kept:
        kept.write_text(json.dumps(verdicts, indent=1))
    counts = Counter(verdicts[each.key].split()[0] for each in offers)
    for each in offers:
        if not verdicts[each.key].startswith(RIGHT):
            print(f"{each.case.name}: {each.title}: {verdicts[each.key]}")
    right = sum(counts[each] for each in RIGHT)
    share = round(right / max(1, len(offers)), 3)
    print(json.dumps({"cases": len(cases), "offered": len(offers), "right": right, "share_right": share, **counts}))


def offered(case: Path, reports: Path, every_fix: bool) -> Iterator[Offer]:
    """The distinct fixes of the code, in the order of the report."""
    report, seen = json.loads((reports / f"{case.name}.json").read_text() or "{}"), set()
    for method in (method for file in report.get("files", ()) for method in file["methods"]):
        suspects = (each for failure in method["failures"] for each in failure["suspects"][: None if every_fix else 1])
        for fix in (fix for each in suspects for fix in each["fixes"] if fix["kind"] == "code"):
            file = next(case.rglob(Path(fix["edit"]["path"]).name))
            if (text := applied(fix["edit"], read(file))) not in seen:
                seen.add(text)
                yield Offer(case, method["name"], f"line {fix['edit']['line']}: {fix['title']}", file, text)


def applied(edit: dict[str, Any], text: str) -> str:
    source = Source(edit["path"], text)
    start, end = source.offset(edit["line"], edit["column"]), source.offset(edit["end_line"], edit["end_column"])
    return text[:start] + edit["text"] + text[end:]


def read(path: Path) -> str:
    data = path.read_bytes()
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def tokens(text: str) -> list[str]:
    code = re.sub(r"(?m)^\s*(package|import)\b.*", "", text)
    return [each for each in LEXEME.findall(code) if not each.startswith(("//", "/*"))]


def judged(offers: list[Offer], inputs: int) -> dict[str, str]:
    """One JVM judges them all."""
    verdicts = {
        each.key: "identical" for each in offers if tokens(each.text) == tokens(read(each.case / "correct.txt"))
    }
    others = list({each.key: each for each in offers if each.key not in verdicts}.values())
    if not others:
        return verdicts
    with tempfile.TemporaryDirectory() as scratch:
        jobs = "".join(job(each, Path(scratch, str(index))) for index, each in enumerate(others))
        subprocess.run(["javac", "-nowarn", "-d", scratch, *JUDGE.glob("*.java")], check=True, capture_output=True)
        flags = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", f"{scratch}{os.pathsep}{JUNIT}"]
        command = ["java", *flags, "judge.FixJudge", str(inputs)]
        done = subprocess.run(command, input=jobs, stdout=subprocess.PIPE, text=True, check=True)
    return verdicts | {each.key: line for each, line in zip(others, done.stdout.splitlines(), strict=True)}


def job(offer: Offer, folder: Path) -> str:
    """Lays out the author's program and the fixed one, and returns the line that describes them to the JVM."""
    texts = {each: read(each) for each in sorted(offer.case.rglob("*.java"))}
    correct = read(offer.case / "correct.txt")
    faulty = next(each for each in texts if f"class {each.stem} " in " ".join(tokens(correct)))
    if package := PACKAGE.search(texts[faulty]):
        correct = PACKAGE.sub(package[0], correct)
    tests = [class_name(path, text) for path, text in texts.items() if re.search(r"@(org\.junit\.)?Test\b", text)]
    versions = {
        "author": {faulty: HEADER.sub(recording, correct) if tests else correct},
        "fixed": {offer.file: offer.text},
    }
    for version, changed in versions.items():
        (folder / version).mkdir(parents=True)
        for path, text in (texts | changed).items():
            if version == "author" or class_name(path, text) not in tests:
                (folder / version / path.name).write_text(text, "utf-8")
    if tests:
        return "\t".join([str(folder), class_name(faulty, correct), "tests", *tests]) + "\n"
    domain = RANGE.search(correct)
    assert domain, f"{offer.case}: neither tests nor a range"
    method = offer.method.partition("(")[0].rpartition(".")[2]
    numbers = dict.fromkeys(each for each in tokens(correct + offer.text) if each.isdigit() and len(each) < 10)
    return "\t".join([str(folder), class_name(faulty, correct), "range", method, *domain.groups(), *numbers]) + "\n"


def class_name(path: Path, text: str) -> str:
    package = PACKAGE.search(text)
    return f"{package[1]}.{path.stem}" if package else path.stem


def recording(header: re.Match[str]) -> str:
    """A method's header, and then a statement that reports its arguments."""
    parameters = header[2]
    while "<" in parameters:
        parameters = re.sub(r"<[^<>]*>", " ", parameters)
    names = [re.findall(r"\w+", each)[-1] for each in parameters.split(",") if each.strip()]
    return f'{header[0]} judge.FixJudge.record("{header[1]}", new Object[] {{{", ".join(names)}}});'


if __name__ == "__main__":
    main()
