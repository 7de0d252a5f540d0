"""The index reads a folder once, and notices each change for a bounded amount of work."""

import os
from collections import Counter
from pathlib import Path

import pytest

from locfaults.engine.class_query import ClassQuery, Mention, Relation
from locfaults.workspace import class_index
from locfaults.workspace.class_index import ClassIndex

SUBCLASSES = ClassQuery(Mention(Relation.EXTENDS, "Shape"), "src", is_root=True)
SQUARE = "class Square extends Shape {}"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def touches(monkeypatch):
    """Counts the calls that reach the disk."""
    counts = Counter()

    def count(owner, name):
        real = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda path: counts.update([name]) or real(path))

    count(os, "scandir")
    count(class_index, "stamp_of")
    count(class_index, "read_text")
    return counts


def write(path, text=SQUARE):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


@pytest.mark.parametrize(
    "header",
    [
        "class A extends Shape",
        "class A extends shapes.Shape<int[]>",
        "record A(int x) implements Comparable<A>,\n  Shape",
        "class A implements /* one; two { */ Shape",
        "class A implements // one; two {\n Shape",
        "class A implements @Tags({1, 2}) Shape",
        "/** This extends (a bit) http://example.org/ */ class A extends Shape",
    ],
)
def test_each_way_to_name_a_supertype_is_found(header):
    write("src/A.java", header + " {}")
    assert ClassIndex().find(SUBCLASSES) == ["src/A.java"]


def test_a_class_that_is_only_used_is_not_found():
    write("src/A.java", "class A extends Shapes { Shape shape; }")
    assert ClassIndex().find(SUBCLASSES) == []


def test_only_java_files_in_packages_count():
    wanted = ["src/A.java", "src/a/b/B.java"]
    others = ["src/.#A.java", "src/A.class", "src/.git/A.java", "src/old-copy/A.java", "src2/A.java"]
    for path in wanted + others:
        write(path)
    os.mkfifo("src/Pipe.java")
    Path("src/Folder.java").mkdir()
    Path("src/a/loop").symlink_to("..")
    index = ClassIndex()
    assert index.find(SUBCLASSES) == wanted
    assert index.find(SUBCLASSES._replace(is_root=False)) == ["src/A.java"]
    assert index.find(SUBCLASSES._replace(folder="absent")) == []
    assert [path for path in wanted + others if SUBCLASSES.matches(path, SQUARE)] == wanted


def test_a_class_in_a_file_of_another_name_is_found_in_the_current_folder():
    write("Shapes.java", "class Shapes {}\nenum\nColor {}")
    assert ClassIndex().find(ClassQuery(Mention(Relation.DECLARES, "Color"), "")) == ["Shapes.java"]


def test_only_the_first_query_touches_the_disk(touches):
    for number in range(20):
        write(f"src/p{number}/A.java")
    index = ClassIndex()
    index.find(SUBCLASSES)
    assert touches == {"scandir": 21, "stamp_of": 20, "read_text": 20}
    touches.clear()
    assert len(index.find(SUBCLASSES)) == 20
    assert index.find(SUBCLASSES._replace(mention=Mention(Relation.EXTENDS, "Square"))) == []
    assert not touches
    index.poll()
    assert touches["read_text"] == 0


def test_a_poll_notices_what_is_new_changed_or_gone():
    write("src/a/Changed.java", "class Changed {}")
    write("src/a/Gone.java")
    write("src/b/Moved.java")
    index = ClassIndex()
    index.find(SUBCLASSES)
    write("src/a/Changed.java")
    write("src/c/d/New.java")
    os.remove("src/a/Gone.java")
    os.rename("src/b", "src/e")
    index.poll()
    assert index.find(SUBCLASSES) == ["src/a/Changed.java", "src/c/d/New.java", "src/e/Moved.java"]


def test_a_large_root_is_polled_a_part_at_a_time(touches, monkeypatch):
    monkeypatch.setattr(class_index, "POLLED", 10)
    for number in range(40):
        write(f"src/p{number}/A.java", "class A {}")
    index = ClassIndex()
    index.find(SUBCLASSES)
    write("src/p0/B.java")
    for _ in range(9):
        touches.clear()
        index.poll()
        assert touches["scandir"] + touches["stamp_of"] <= 11
    assert index.find(SUBCLASSES) == ["src/p0/B.java"]
