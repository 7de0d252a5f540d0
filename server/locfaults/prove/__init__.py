"""Proofs by induction, on unbounded integers and arrays. Only `solver.py` imports z3, once a proof is tried."""
