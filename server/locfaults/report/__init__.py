"""Results as plain data, and all their wording.

`results`, `codes` and `wording` import nothing of the analysis, since the command line and the server start with them.
"""
