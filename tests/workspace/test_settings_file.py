"""`locfaults.toml`, and the flags and editor settings that override it."""

from pathlib import Path

import pytest

from locfaults.options import Options
from locfaults.workspace.config import load_settings


@pytest.fixture
def settings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(toml, encoding="utf-8", **overrides):
        Path("locfaults.toml").write_bytes(toml.encode(encoding))
        return load_settings("src/A.java", overrides)

    return load


def test_defaults_without_a_file(tmp_path):
    found = load_settings(str(tmp_path), {})
    assert (found.options, found.file, found.problems) == (Options(), None, ())
    assert not found.excludes(str(tmp_path / "A.java"))


def test_every_option(settings):
    toml = 'deviations = 0\nmcs-size = 2\nunwind = 7\noverflow = "wrap"\ntimeout = 2\nfixes = false\n'
    found = settings(toml + 'nullness = false\nproofs = false\nsource-roots = ["lib"]')
    assert found.options == Options(0, 2, 7, "wrap", False, 2.0, False, proofs=False, source_roots=("lib",))
    assert (found.file, found.problems) == ("locfaults.toml", ())


def test_overrides_win_unless_they_are_none_or_wrong(settings):
    found = settings("mcs-size = 2\nunwind = 7\ntimeout = 2", mcsSize=5, unwind=None, timeout="soon")
    assert found.options == Options(mcs_size=5, unwind=7, timeout=2)
    assert [problem.location.path for problem in found.problems] == ["src/A.java"]


def test_the_nearest_file_alone_counts_and_paths_start_from_it(settings):
    Path("src").mkdir()
    Path("src/locfaults.toml").write_text('source-roots = ["../lib"]')
    assert settings("unwind = 7").options == Options(source_roots=("lib",))
    whole = load_settings(str(Path("src/deep/A.java").absolute()), {})
    assert whole.options.source_roots == (str(Path("lib").absolute()),)


def test_paths_in_overrides_start_from_the_given_base(tmp_path):
    found = load_settings(str(tmp_path / "src"), {"sourceRoots": ["lib"], "exclude": ["/gen"]}, base=str(tmp_path))
    assert found.options.source_roots == (str(tmp_path / "lib"),)
    assert found.excludes(str(tmp_path / "gen/A.java"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("unwnd = 3", "did you mean `unwind`?"),
        ("mcs_size = 3", "did you mean `mcs-size`?"),
        ('"mcsSize" = 3', "did you mean `mcs-size`?"),
        ("zebra = 3", "the settings are `deviations`, "),
        ("unwind = 10001", "from 1 to 10,000, not 10001"),
        ("unwind = true", "not true"),
        ("timeout = nan", "above 0"),
        ("timeout = 0", "above 0"),
        ('overflow = "warp"', '"check", "wrap" or "assume", not "warp"'),
        ("overflow = wrap", "not valid TOML"),
        ("deviations = 2", "not valid TOML"),
        ('fixes = "no"', "true or false"),
        ('exclude = "build"', "a list of strings"),
        ("exclude = ['build\\']", "patterns as in .gitignore"),
        ("source-roots = [1]", "a list of strings"),
        ("tool.locfaults.unwind = 3", "at the top level"),
    ],
)
def test_a_bad_line_is_named_and_costs_only_itself(settings, line, words):
    found = settings(f"deviations = 1\n# unwind = 2\n{line}\nmcs-size = 2\n")
    [problem] = found.problems
    assert (problem.code, problem.location.path, problem.location.line) == ("bad-config", "locfaults.toml", 3)
    assert words in problem.message
    assert found.options == Options(deviations=1, mcs_size=2)


@pytest.mark.parametrize("last", ["exclude = [", "exclude = " + "[" * 300_000, "unwind = " + "9" * 5000], ids=len)
def test_a_broken_last_line(settings, last):
    found = settings(f"deviations = 1\n{last}\n")
    assert [problem.location.line for problem in found.problems] == [2]
    assert found.options == Options(deviations=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_saved_on_another_system(settings, encoding, newline):
    found = settings(newline.join(["# réglages", "unwind = 7", "timeot = 1"]), encoding)
    assert found.options == Options(unwind=7)
    assert [problem.location.line for problem in found.problems] == [3]


def test_an_unreadable_file_is_a_problem(settings):
    [problem] = settings("\0" * 50).problems
    assert (problem.code, problem.message) == ("bad-config", "this is a binary file, not text")


def test_exclude_takes_the_patterns_of_gitignore(settings):
    found = settings('exclude = ["build/", "/gen", "*Test.java", "!KeptTest.java"]')
    for path in ("build/A.java", "src/build/deep/A.java", "gen/A.java", "src/ATest.java"):
        assert found.excludes(path)
        assert found.excludes(str(Path(path).absolute()))
    for path in ("src/gen/A.java", "builder/A.java", "src/KeptTest.java", "../other/ATest.java", "."):
        assert not found.excludes(path)
