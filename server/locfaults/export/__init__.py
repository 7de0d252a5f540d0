"""Writes a failing input as a JUnit 5 test. Start at `junit.py`."""
