"""From the typed tree to the core language. Other packages import only `linker.py`.

`code` has the rules for Java, and `contracts` those for JML. Start at `context.py` and `routines.py`.
"""
