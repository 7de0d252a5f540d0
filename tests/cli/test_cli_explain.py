"""`locfaults explain`, and the truth of the examples that it prints."""

import pytest

from locfaults.engine.engine import Engine
from locfaults.options import Options
from locfaults.report.codes import EXPLANATIONS
from locfaults.workspace.disk import DiskFiles

PASSING = [{"holds"}, {"holds-within-bounds"}, {"holds", "holds-within-bounds"}]


def findings(folder, java):
    path = folder / "Example.java"
    path.write_text(java)
    result = Engine(DiskFiles()).check(str(path), Options(fixes=False, timeout=60))
    failures = [failure for method in result.methods for failure in method.failures]
    return {
        *(problem.code for problem in result.problems),
        *(method.verdict for method in result.methods),
        *(failure.kind for failure in failures),
        *("suspect" for failure in failures if failure.suspects),
    }


@pytest.mark.parametrize("code", [code for code, explanation in EXPLANATIONS.items() if explanation.example])
def test_the_example_shows_its_code_and_the_mended_one_passes(tmp_path, code):
    assert code in findings(tmp_path, EXPLANATIONS[code].example)
    assert findings(tmp_path, EXPLANATIONS[code].mended) in PASSING


def test_one_code(cli):
    text = cli("explain", "overflow").stdout
    assert text.startswith("overflow: An arithmetic operation overflows\n")
    assert text.index("(low + high) / 2") < text.index("Mended:") < text.index("low + (high - low) / 2")


def test_all_codes(cli):
    assert [line.split()[0] for line in cli("explain").stdout.splitlines()] == list(EXPLANATIONS)


def test_a_misspelled_code(cli):
    done = cli("explain", "post-condition")
    assert done.returncode == 2
    assert "did you mean `postcondition`?" in done.stderr
