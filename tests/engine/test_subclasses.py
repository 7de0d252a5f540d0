"""Subclasses come from the whole source root, and a kept result does not outlive a change among them."""

import pytest

from locfaults.engine import units
from locfaults.engine.engine import Engine
from locfaults.options import Options
from locfaults.workspace.disk import DiskFiles

BASE, SUBCLASS = "src/shapes/Shape.java", "src/round/Circle.java"
SHAPE = """
    package shapes;
    public class Shape {
        public int sides() { return 3; }
        //@ ensures \\result >= 3;
        static int count(Shape shape) { return shape.sides(); }
    }
"""
CIRCLE = "package round; public class Circle extends shapes.Shape { public int sides() { return 0; } }"
HARMLESS = CIRCLE.replace("return 0", "return 9")


@pytest.mark.parametrize(
    ("before", "after", "verdicts"),
    [
        (None, CIRCLE, ["holds", "violated"]),
        (HARMLESS, CIRCLE, ["holds", "violated"]),
        (CIRCLE.replace("extends shapes.Shape", ""), CIRCLE, ["holds", "violated"]),
        (CIRCLE.replace("sides", "corners"), CIRCLE, ["holds", "violated"]),
        (CIRCLE, None, ["violated", "holds"]),
    ],
)
def test_a_new_changed_or_removed_subclass_is_noticed(project, before, after, verdicts):
    found = []
    for text in (before, after):
        project.texts = {SUBCLASS: text} if text else {}
        found.append(project.method(SHAPE, path=BASE).verdict)
    assert found == verdicts


def test_a_new_subclass_of_a_subclass_is_noticed(project):
    project.write(SUBCLASS, HARMLESS)
    assert project.method(SHAPE, path=BASE).verdict == "holds"
    project.write("src/Dot.java", "class Dot extends round.Circle { public int sides() { return 1; } }")
    assert project.failure(path=BASE).inputs == {"shape": {"@class": "Dot"}}


def test_an_unrelated_new_class_costs_no_work(project):
    project.write(SUBCLASS, HARMLESS)
    project.check(SHAPE, path=BASE)
    work = project.engine.counts.copy()
    project.write("src/round/Ball.java", "package round; class Ball extends Object {}")
    assert "src/round/Ball.java" not in project.check(path=BASE).depends_on
    assert project.engine.counts == work


def test_many_subclasses_are_not_parsed_again(project, monkeypatch):
    for number in range(units._KEPT + 10):
        project.write(f"src/round/C{number}.java", f"package round; class C{number} extends shapes.Shape {{}}")
    project.check(SHAPE, path=BASE)
    parsed, parse = [], units.parse
    monkeypatch.setattr(units, "parse", lambda source: parsed.append(source.path) or parse(source))
    project.check(SHAPE.replace(">= 3", ">= 2"), path=BASE)
    assert parsed == [BASE]


def test_a_file_that_is_checked_from_its_own_folder_has_its_subclasses(tmp_path, monkeypatch):
    for path, text in {BASE: SHAPE, SUBCLASS: CIRCLE}.items():
        (tmp_path / path).parent.mkdir(parents=True)
        (tmp_path / path).write_text(text)
    monkeypatch.chdir(tmp_path / "src/shapes")
    [method] = Engine(DiskFiles()).check("Shape.java", Options(timeout=120)).methods
    assert method.failures[0].suspects[0].location.path == "../round/Circle.java"


def test_an_override_with_another_kind_of_result_is_an_error_at_its_name(project):
    result = project.check("""
        class A {
            //@ ensures \\result == 1;
            int level() { return 1; }
            static class B extends A {
                void level() {}
            }
            //@ ensures \\result == 1;
            static int read(A a) { return a.level(); }
        }
    """)
    assert [(each.code, each.location.line) for each in result.problems] == [("java-error", 5)]
    assert [each.verdict for each in result.methods if each.name == "A.level()"] == ["holds"]
