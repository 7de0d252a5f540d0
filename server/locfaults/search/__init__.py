"""Counterexamples: given inputs, quick tests and bounded model checking."""
