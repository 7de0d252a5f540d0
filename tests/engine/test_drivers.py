"""`main`, and other static methods without inputs, are checked when they call what has a contract."""

import pytest

from locfaults.engine import units

SHOP = "package shop; public class Shop { //@ requires n > 3;\n public static int spare(int n) { return n - 3; } }"


@pytest.mark.parametrize(
    ("members", "verdicts"),
    [
        ("public static void main(String[] args) { shop.Shop.spare(3); }", ["violated"]),
        ("static int demo() { return shop.Shop.spare(4); }", ["holds"]),
        ("static void demo() { run(3); } static void run(int n) { shop.Shop.spare(n); }", ["violated"]),
        ("static void demo() { shop.Shop.spare(3); acme.Window.show(); }", ["violated"]),
        ("static int demo() { return 1 / 0; }", []),
        ("static void demo(int n) { shop.Shop.spare(n); }", []),
        ("static int stock = 9; static void demo() { shop.Shop.spare(stock); }", []),
        ("static void demo() { shop.Shop.spare(acme.Stock.count()); }", []),
    ],
)
def test_which_methods_are_drivers(project, members, verdicts):
    project.write("src/shop/Shop.java", SHOP)
    result = project.check(f"package app; class Main {{ {members} }}", path="src/app/Main.java")
    assert ([each.verdict for each in result.methods], result.problems) == (verdicts, ())


def test_a_project_without_jml_is_not_parsed(project, monkeypatch):
    monkeypatch.delattr(units, "parse")
    project.write("B.java", "class B { static void f() {} }")
    assert project.check("class A { public static void main(String[] args) { B.f(); } }").methods == ()
