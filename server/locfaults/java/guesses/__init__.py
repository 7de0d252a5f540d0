"""Guesses of loop invariants and measures, as typed JML. `guesser.py` is the door. Nothing here need be true."""
