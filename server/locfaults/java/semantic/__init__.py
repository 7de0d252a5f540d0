"""What the text means: from the syntax tree to the typed tree of `typed.py`, for Java and JML alike.

`program.py` finds classes, `symbols.py` describes them, and `members.py` knows what each inherits and may access.
`typer.py` is the entry point for code and contracts. Its rules take a `Scope`, and none raises: what is wrong or not
understood becomes an `Invalid` node of the type `UNKNOWN`, which fits everywhere and so causes no second message.
"""
