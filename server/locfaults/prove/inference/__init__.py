"""Proofs with inferred invariants and measures. `driver.py` is the door."""
