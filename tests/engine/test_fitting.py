"""bench/fit_weights.py, on signals that are made up."""

import json
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parent.parent.parent / "bench" / "fit_weights.py"


def figures(folder, faulty_signal, programs):
    """How many of 20 faults are first: as collected, by the priors, fitted and cross-validated."""
    (folder / "suite").mkdir()
    lines = [[0, [{"Shape.NUMBERS": 0.2}]], [1, [{faulty_signal: 1.0}]]]
    for number in range(20):
        case = {"suite": "suite", "name": str(number), "program": str(number % programs), "is_ranked": True}
        (folder / "suite" / f"{number}.signals").write_text(json.dumps({**case, "faulty": [1], "failures": [lines]}))
    done = subprocess.run([sys.executable, SCRIPT, "--collected", folder], check=True, capture_output=True, text=True)
    return [int(each) for each in done.stdout.splitlines()[1].split()[4::3]]


def test_a_signal_that_marks_the_faults_gains_weight(tmp_path):
    assert figures(tmp_path, "Signal.NEAR_FAILURE", programs=20) == [0, 0, 20, 20]


def test_cross_validation_learns_nothing_from_the_same_program(tmp_path):
    assert figures(tmp_path, "Signal.NEAR_FAILURE", programs=1) == [0, 0, 20, 0]


def test_a_weight_keeps_its_sign(tmp_path):
    assert figures(tmp_path, "Signal.OUTSIDE_SLICE", programs=20) == [0, 0, 0, 0]
