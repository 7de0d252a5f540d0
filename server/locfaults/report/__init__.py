"""Results as plain data, and all their wording.

The command line and the server load `results`, `causes`, `codes` and `wording` at their start. So these import
nothing of the analysis but the bounds and the failure kinds of `ir`.
"""
