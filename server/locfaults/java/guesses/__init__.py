"""Guesses of loop invariants and measures, as typed JML. Start at `guesser.py`. Nothing here need be true."""
