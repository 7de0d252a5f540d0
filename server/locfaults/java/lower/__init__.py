"""Lowering: every Java and JML construct becomes the few instructions of `ir`.

Start at `context.py`. A rule is registered for its kind of node by `@lowers`, and is reached through `Context.value` or
`Context.statement`. It emits into `cx.code`, and raises a `Refusal` for what is wrong or not analyzed.
"""
