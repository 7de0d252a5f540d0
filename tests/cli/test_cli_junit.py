"""`locfaults junit`: where the test goes, and what is said when there is none."""

from pathlib import Path


def test_it_prints_the_test_or_writes_it_once(cli, shipping):
    words = ("junit", "Shipping.java", "--method=price", "--input=express=true")
    printed = cli(*words)
    assert printed.returncode == 0
    assert all(part in printed.stdout for part in ("@Test", "2000", "true"))
    assert list(Path().iterdir()) == [shipping]

    assert cli(*words, "--output=src/test").returncode == 0
    [written] = Path("src/test").iterdir()
    assert written.read_text() == printed.stdout

    written.write_text("edited")
    again = cli(*words, "--output=src/test")
    assert (again.returncode, written.read_text()) == (2, "edited")
    assert "it exists" in again.stderr


def test_accents_become_unicode_escapes(cli, shipping):
    shipping.write_text(shipping.read_text().replace("price(", "péage("), encoding="utf-8")
    done = cli("junit", "Shipping.java", "--method=péage", env={"PYTHONIOENCODING": "ascii"})
    assert "p\\u00e9age(" in done.stdout


def test_without_such_a_failure_there_is_no_test(cli, shipping):
    for flag in ("--failure=2", "--input=grams=1", "--method=cost"):
        done = cli("junit", "Shipping.java", "--method=price", flag)
        assert (done.returncode, done.stdout) == (2, "")
        assert "cannot write a test: " in done.stderr
