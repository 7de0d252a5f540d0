"""A quick slice of `bench/false_proofs.py`."""

import planted
import prover_alone
import pytest


@pytest.mark.parametrize("seed", range(40))
def test_a_planted_fault_is_not_proved(seed):
    program = planted.generate(seed)
    assert not prover_alone.is_false(*prover_alone.on_faulty(program)), program.faulty


def test_the_same_programs_are_proved_without_their_faults():
    assert [prover_alone.on_right(planted.generate(seed)) for seed in (0, 10)] == ["holds", "holds"]


def test_no_violated_method_of_some_fixtures_is_proved():
    chosen = list(prover_alone.failing_fixtures().items())[::12]
    claims = [each for path, lines in chosen for each in prover_alone.on_fixture(path, lines)]
    assert [method for method, claimed, kinds in claims if prover_alone.is_false(claimed, kinds)] == []
    assert sum(claimed == "not proved" for _, claimed, _ in claims) >= len(claims) / 2
