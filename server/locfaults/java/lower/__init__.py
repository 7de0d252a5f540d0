"""From the typed tree to the core language. `linker.Linker` is the only way in.

`code` has the rules for Java, and `contracts` those for JML. Start at `context.py` and `routines.py`.
"""
