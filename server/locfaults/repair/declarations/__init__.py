"""Patches of the contract and of declarations, for failures that are not the fault of the code."""
