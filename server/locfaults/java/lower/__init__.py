"""Lowering: every Java and JML construct becomes the few instructions of `ir`."""
