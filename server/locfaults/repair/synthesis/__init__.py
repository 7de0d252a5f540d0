"""Edits that are built from recorded values: `probing.py` records them, and `synthesizer.py` builds on them."""
