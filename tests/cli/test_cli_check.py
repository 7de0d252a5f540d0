"""`locfaults check`: its flags, its exit status and what it leaves unimported."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

HOLDS = "class Same {\n  //@ ensures \\result == n;\n  static int same(int n) { return n; }\n}\n"


def first_failure(report):
    return report["files"][0]["methods"][0]["failures"][0]


def test_the_text_names_the_clause_the_inputs_and_the_faulty_line(cli, shipping):
    done = cli("check")
    failure, best, *_, summary = done.stdout.split("\n\n")
    assert (done.returncode, done.stderr) == (1, "")
    assert "--> Shipping.java:4:" in failure
    assert "inputs: grams = 2000" in failure
    assert "--> Shipping.java:8:" in best
    assert " 8 +         if (grams > 2000) {" in best
    assert summary == "Checked 1 method in 1 file: 1 violated.\n"


def test_the_edit_of_a_json_fix_mends_the_file(cli, shipping):
    fix = first_failure(cli.report()[1])["suspects"][0]["fixes"][0]
    edit, lines = fix["edit"], shipping.read_text().split("\n")
    old = lines[edit["line"] - 1]
    lines[edit["line"] - 1] = old[: edit["column"] - 1] + edit["text"] + old[edit["end_column"] - 1 :]
    assert lines[edit["line"] - 1] == fix["line_text"]
    shipping.write_text("\n".join(lines))
    status, report = cli.report("--strict")
    assert (status, report["summary"]["verdicts"]["holds"]) == (0, 1)


def test_inputs_are_pinned(cli, shipping):
    status, report = cli.report("--input", "express=true", "--no-fixes", "./Shipping.java")
    failure = first_failure(report)
    assert (status, failure["inputs"]) == (1, {"grams": 2000, "express": True})
    assert report["files"][0]["path"] == failure["path"] == failure["suspects"][0]["path"] == "./Shipping.java"
    assert not any(suspect["fixes"] for suspect in failure["suspects"])
    assert cli("check", "--input=grams=1999").returncode == 0


def test_sarif_of_a_real_run(cli, shipping):
    done = cli("check", "--format=sarif", str(shipping.absolute()))
    [result] = json.loads(done.stdout)["runs"][0]["results"]
    assert (done.returncode, result["ruleId"]) == (1, "postcondition")
    assert result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "Shipping.java"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--input=grams", "must be NAME=JSON"),
        ("--input=grams=[1,", "`grams` is not JSON"),
        ("--input=grams=1 --input=grams=2", "gives `grams` twice"),
        ("--input=gram=1", "error[bad-input]"),
        ("--method=cost", "no method matches `cost`"),
        ("--unwind=10001", "from 1 to 10,000"),
        ("--timeout=nan", "above 0"),
        ("--overflow=ignore", '"check", "wrap" or "assume"'),
        ("--jobs=0", "from 1 up"),
        ("--shard=3/2", "K from 1 to N"),
        ("--frobnicate\x1b[2J", "unrecognized arguments: --frobnicate<U+001B>[2J"),
        ("Absent.java", "--> Absent.java:1:1"),
    ],
)
def test_a_wrong_call(cli, shipping, words, message):
    done = cli("check", *words.split())
    assert done.returncode == 2
    assert message in done.stdout + done.stderr


def test_an_error_outranks_a_violation_and_hides_no_result(cli, shipping):
    status, report = cli.report("Absent.java", "--no-fixes", "Shipping.java")
    assert status == 2
    assert [(file["path"], len(file["methods"])) for file in report["files"]] == [
        ("Absent.java", 0),
        (str(shipping), 1),
    ]


def test_a_problem_in_a_helper_is_told_once(cli):
    Path("Same.java").write_text(HOLDS.replace("return n", "return (n"))
    Path("User.java").write_text(HOLDS.replace("class Same", "class User").replace("return n", "return Same.same(n)"))
    text = cli("check").stdout
    assert text.count("error[java-syntax]") == 1
    assert "= unsupported: Same.same(int) was not checked\n" in text
    assert text.endswith("2 unsupported. Problems: 1 error.\n")
    assert [len(file["problems"]) for file in cli.report()[1]["files"]] == [1, 1]


@pytest.mark.parametrize(
    "change",
    [
        ("//@", "//@ requires false;"),
        ("return n", "return acme.Numbers.same(n)"),
        ("return n", "return n > 0 ? n : acme.Numbers.same(n)"),
        ("//@", "//@ duration 1;"),
        ("//@", "// @"),
        ("//@", "// @ requires n > 0;\n//@"),
    ],
)
def test_strict_fails_what_went_unchecked(cli, change):
    Path("Same.java").write_text(HOLDS.replace(*change))
    assert (cli("check").returncode, cli("check", "--strict").returncode) == (0, 1)


def test_strict_passes_an_annotation_that_is_commented_out(cli):
    Path("Same.java").write_text(HOLDS.replace("//@", "//@Override\n//@"))
    status, report = cli.report("--strict")
    assert (status, [each["code"] for each in report["files"][0]["problems"]]) == (0, ["jml-inert"])


def test_the_report_has_the_bounds_as_data(cli):
    Path("Same.java").write_text(HOLDS.replace("return n", "for (int i = 0; i < n; ) i++; return n"))
    [method] = cli.report("--unwind=3", "--no-proofs")[1]["files"][0]["methods"]
    assert method["bounds"] == [{"kind": "iterations", "limit": 3, "subject": None}]
    assert method["reason"] == "no failure with loops of up to 3 iterations"


@pytest.mark.parametrize("module", ["cli.check", "cli.json_report", "cli.text_report", "engine.engine", "lsp.server"])
def test_starting_loads_nothing_of_the_analysis(module):
    program = f"import sys, locfaults.{module}; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert not loaded & {"networkx", "pysat", "locfaults.ir.core", "locfaults.java.semantic"}
    assert ("pygls" in loaded) == (module == "lsp.server")


def test_flags_override_the_settings_file_whose_mistakes_are_reported(cli):
    Path("Same.java").write_text(HOLDS.replace("return n", "return n + 1 - 1"))
    Path("locfaults.toml").write_text('overflow = "wrap"\nfixes = false\n')
    assert (cli("check").returncode, cli("check", "--overflow=check").returncode) == (0, 1)
    Path("locfaults.toml").write_text('overflow = "wrap"\nfixs = false\n')
    done = cli("check")
    assert done.returncode == 2
    assert "did you mean `fixes`?\n  --> locfaults.toml:2:1\n" in done.stdout
    assert "1 holds" in done.stdout


def test_jobs_change_nothing_and_shards_divide_the_files(cli, shipping):
    for folder, count in {"a": 5, "b": 1, "b/c": 2}.items():
        Path(folder).mkdir()
        for number in range(count):
            text = HOLDS.replace("Same", f"Same{number}").replace("return n", "return n" if number % 2 else "return 0")
            Path(folder, f"Same{number}.java").write_text(text)
    status, whole = cli.report("--jobs=1")
    assert (status, len(whole["files"])) == (1, 9)
    assert cli.report("--jobs=3") == (status, whole)
    shards = [cli.report(f"--shard={part}/2")[1]["files"] for part in (1, 2)]
    assert all(shards)
    assert sorted(shards[0] + shards[1], key=whole["files"].index) == whole["files"]


def test_nothing_to_check(cli):
    assert cli("check").stdout == "Found no Java file to check.\n"
    Path("Plain.java").write_text("class Plain {}")
    done = cli("check")
    assert (done.returncode, done.stdout) == (0, "Found no method to check in 1 file.\n")


def test_a_small_check_needs_no_server_no_pool_and_no_graph_algorithms(cli, shipping):
    log = cli("check", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "locfaults.engine.engine" in imported
    assert not imported & {"pygls", "lsprotocol", "multiprocessing", "networkx"}


def test_the_summary_counts_the_methods_without_a_contract(cli):
    Path("Same.java").write_text(HOLDS.replace("//@", "void one() {} void two() {}\n//@"))
    assert cli("check").stdout.endswith("1 holds. 2 other methods have no contract.\n")
    assert cli.report()[1]["summary"]["without_contract"] == 2


def test_a_maven_module_sees_the_others(cli):
    files = {
        "pom.xml": "<project><modules><module>app</module><module>lib</module></modules></project>",
        "app/pom.xml": "<project/>",
        "lib/src/main/java/lib/One.java": "package lib; public class One { public static int get() { return 1; } }",
        "app/src/main/java/Same.java": HOLDS.replace("return n", "return n * lib.One.get()"),
    }
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    assert cli.report("app")[1]["summary"]["verdicts"]["holds"] == 1


def test_the_non_null_checks_can_be_turned_off(cli):
    Path("Same.java").write_text(HOLDS.replace("return n", "String none = null; return n"))
    assert cli("check").returncode == 1
    status, report = cli.report("--no-nullness")
    [method] = report["files"][0]["methods"]
    assert (status, method["bounds"]) == (0, [{"kind": "silenced", "limit": None, "subject": "nullness"}])


def test_the_home_folder_is_not_searched_for_subclasses(cli, tmp_path):
    Path("hw/more").mkdir(parents=True)
    Path("other").mkdir()
    Path("hw/Shape.java").write_text(
        "package hw; public class Shape { public int sides() { return 0; }\n"
        "//@ ensures \\result < 3;\nstatic int of(Shape shape) { return shape.sides(); } }"
    )
    square = "package {}; public class Square extends hw.Shape {{ public int sides() {{ return 4; }} }}"
    Path("other/Square.java").write_text(square.format("other"))
    assert cli("check", "--no-fixes", "hw/Shape.java", env={"HOME": str(tmp_path)}).returncode == 0
    Path("hw/more/Square.java").write_text(square.format("hw.more"))
    assert cli("check", "--no-fixes", "hw/Shape.java", env={"HOME": str(tmp_path)}).returncode == 1


def test_a_verdict_names_the_call_and_no_private_method_of_a_model(cli):
    Path("A.java").write_text(
        "class A { //@ ensures true;\nstatic void f(int n) {\n"
        "try { n = 1 / n; } catch (ArithmeticException e) { throw new Error(e.getMessage().trim()); } } }"
    )
    [method] = cli.report("A.java")[1]["files"][0]["methods"]
    assert [each["subject"] for each in method["bounds"]] == ["e.getMessage()"]


def test_a_call_on_an_exception_that_the_jvm_threw_is_followed(cli):
    Path("A.java").write_text(
        "class A { //@ ensures \\result;\nstatic boolean f(int n) {\n"
        "try { return 1 / n < 2; } catch (ArithmeticException e) { return e.equals(null); } } }"
    )
    [method] = cli.report("--no-fixes", "A.java")[1]["files"][0]["methods"]
    assert [each["inputs"] for each in method["failures"]] == [{"n": 0}]
