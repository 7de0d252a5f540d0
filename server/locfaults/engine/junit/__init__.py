"""A counterexample as a JUnit 5 test that fails until the fault is mended. `export.export` is the entry point."""
