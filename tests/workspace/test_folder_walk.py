"""Which files a list of paths stands for."""

import os
from pathlib import Path

import pytest

from locfaults.workspace.walk import find_jobs


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    for name in ("Z.java", "a/B.java", "a/A.java", "a/notes.txt", "a/in/C.java", "b/D.java", ".git/E.java"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)


def paths(*given):
    return [job.path for job in find_jobs(given, {})[0]]


def test_files_come_folder_by_folder_without_the_hidden_ones():
    assert paths(".") == ["Z.java", "a/A.java", "a/B.java", "a/in/C.java", "b/D.java"]


def test_paths_keep_their_order_and_spelling_and_a_file_comes_once():
    assert paths("./b/", "a/B.java", "a", "b/D.java") == ["./b/D.java", "a/B.java", "a/A.java", "a/in/C.java"]


def test_links_are_followed_once_and_never_upward():
    for link, target in {"a/up": "..", "a/self": "self", "a/alias": "in", "a/out": "../b", "b/back": "../a"}.items():
        Path(link).symlink_to(target)
    assert paths("a") == ["a/A.java", "a/B.java", "a/in/C.java", "a/out/D.java"]


def test_exclude_applies_to_what_is_found_and_not_to_what_is_named():
    Path("locfaults.toml").write_text('exclude = ["a/", "Z.java"]')
    assert paths(".") == ["b/D.java"]
    assert paths("Z.java", "a/in", ".git") == ["Z.java", "a/in/C.java", ".git/E.java"]


def test_each_file_has_its_nearest_settings_and_their_problems_come_once():
    Path("a/locfaults.toml").write_text("unwind = 4\nwhat = 1")
    jobs, troubles = find_jobs(["."], {"timeout": 3})
    assert [job.options.unwind for job in jobs] == [None, 4, 4, 4, None]
    assert {job.options.timeout for job in jobs} == {3}
    assert [(trouble.path, len(trouble.problems)) for trouble in troubles] == [("a/locfaults.toml", 1)]


def test_a_folder_that_cannot_be_listed_costs_only_itself(monkeypatch):
    # Permission bits would not stop a test that runs as root.
    def scandir(folder, real=os.scandir):
        if folder == "a":
            raise PermissionError(13, "Permission denied")
        return real(folder)

    monkeypatch.setattr(os, "scandir", scandir)
    jobs, [trouble] = find_jobs(["."], {})
    assert [job.path for job in jobs] == ["Z.java", "b/D.java"]
    assert (trouble.path, trouble.problems[0].message) == ("a", "cannot list this folder: permission denied")
