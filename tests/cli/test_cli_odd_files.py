"""Files saved in other ways give the clean file's answer, and files past a limit get a quick refusal."""

import os
import random
import resource
from pathlib import Path

import pytest

SAVED_AS = {
    "Crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "Cr": lambda text: text.replace("\n", "\r").encode(),
    "Mark": lambda text: text.encode("utf-8-sig"),
    "Wide": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "WideUnmarked": lambda text: text.encode("utf-16-be"),
    "Windows": lambda text: text.replace("cents.", "cents (€).").encode("cp1252"),
    "Tabs": lambda text: text.replace("    ", "\t").rstrip().encode(),
    "Été à 北京": lambda text: text.replace("cents", "größe").encode(),
    "Escapes": lambda text: text.replace("int cents", "int \\u0063ents").replace("kg", "kg (C:\\new\\t)").encode(),
    "Separators": lambda text: text.replace("The price", "\f\u2028\x85").encode(),
}


def answer(file):
    [method] = file["methods"]
    [failure] = method["failures"]
    suspects = [(suspect["line"], len(suspect["fixes"])) for suspect in failure["suspects"]]
    return file["problems"], method["line"], failure["line"], failure["inputs"], suspects


def test_files_as_people_save_them(cli, shipping):
    for folder, save in SAVED_AS.items():
        Path(folder).mkdir()
        Path(folder, shipping).write_bytes(save(shipping.read_text()))
    clean, *others = cli.report()[1]["files"]
    assert {Path(file["path"]).parent.name: answer(file) for file in others} == dict.fromkeys(SAVED_AS, answer(clean))


@pytest.mark.parametrize("form", ["text", "json", "sarif"])
def test_any_name_on_an_ascii_stream(cli, shipping, form):
    Path(os.fsdecode(b"caf\xe9\x1b[2J.java")).write_text(shipping.read_text().replace("cents", "größe"), "utf-8")
    shipping.unlink()
    done = cli("check", f"--format={form}", env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (1, "")
    assert "postcondition" in done.stdout
    assert "\x1b" not in done.stdout


def huge(path):
    with path.open("wb") as file:
        file.truncate(200_000_000)


def nested(path):
    path.write_text(f"class Odd {{\n//@ ensures true;\nint f() {{ return {'(' * 50_000}1{')' * 50_000}; }} }}")


def binary(path):
    path.write_bytes(random.Random(0).randbytes(1_000_000))


def loop(path):
    path.symlink_to(path)


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_DATA, (300_000_000,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (30,) * 2)


@pytest.mark.parametrize(
    ("make", "code"),
    [(huge, "limit"), (nested, "limit"), (binary, "unreadable"), (os.mkfifo, "unreadable"), (loop, "unreadable")],
)
def test_a_file_that_is_refused_costs_only_itself(cli, shipping, make, code):
    make(Path("Odd.java"))
    status, report = cli.report("--jobs=1", preexec_fn=cap_memory_and_time)
    odd, other = report["files"]
    assert (status, [problem["code"] for problem in odd["problems"]]) == (2, [code])
    assert other["methods"][0]["verdict"] == "violated"
