"""What the findings of a search promise, and within which bounds."""

from __future__ import annotations

from locfaults.ir.core import MAX_CELLS
from locfaults.report.results import Verdict
from locfaults.report.wording import counted, listing
from locfaults.search.search import Findings


def verdict(findings: Findings, timeout: float) -> tuple[Verdict, str | None]:
    if findings.failures:
        return "violated", None
    tests = counted(len(findings.runs), "test") + " passed"
    if findings.is_exhaustive and not findings.completes:
        if limits := list(findings.shape.task.uses.limits):
            return "unknown", f"no run meets the precondition and the assumptions with {listing(limits)}"
        if findings.is_admitted:
            return "vacuous", "every run that meets the precondition is ruled out by an assumption"
        return "vacuous", f"no input{' with the given values' if findings.shape.pins else ''} meets the precondition"
    if findings.completes and (findings.is_exhaustive or findings.level) and not findings.timed_out:
        covered = coverage(findings)
        if covered is None:
            return "holds", "for the given inputs" if findings.shape.pins else None
        return "holds-within-bounds", f"no failure {covered}; {tests}"
    if findings.is_exhaustive:
        return "unknown", f"time ran out after {timeout:g} s"
    why = f"time ran out after {timeout:g} s" if findings.timed_out else "the budget of work ran out"
    if findings.level and not findings.completes:
        why = "no run that ends" if findings.is_admitted else "no input that meets the precondition"
        return "unknown", f"{why} was found {coverage(findings)}"
    return "unknown", f"{why}; " + (f"no failure {coverage(findings)}; " if findings.level else "") + tests


def coverage(findings: Findings) -> str | None:
    """The bounds of a search that found nothing, or `None` if no bound cut it short."""
    level, uses = findings.level, findings.shape.task.uses
    bounds = []
    if level and not findings.is_exhaustive:
        shortest = {findings.shape.lengths(node)[0] for node in findings.shape.nodes if node.holds_scalars}
        beyond = "" if len(shortest) == 1 else " more than they must have"
        wording = {
            "loops": f"loops and quantifiers of up to {level.unwind} iterations",
            "recursion": f"recursion up to {level.unwind} deep",
            "bits": f"inputs of {level.bits} bits",
            "length": f"arrays of up to {level.extra_cells + (0 if beyond else min(shortest))} cells{beyond}",
            "cells": f"up to {level.inputs.cells} objects in an array",
            "depth": f"objects up to {level.inputs.depth} references deep",
            "arrays": f"arrays of up to {MAX_CELLS} cells",
            "replay": "runs short enough to replay",
        }
        bounds = [text for name, text in wording.items() if name in findings.reached]
        bounds += sorted(findings.reached - wording.keys())
    bounds += uses.limits
    if uses.unchecked:
        bounds.append(counted(len(uses.unchecked), "clause") + " left unchecked")
    if not bounds:
        return None
    wide = findings.unnarrowed
    is_narrowed = wide and wide is not level and not findings.is_exhaustive
    also = f" (and with any inputs, up to {wide.unwind} iterations)" if wide and is_narrowed else ""
    return f"with {listing(bounds)}{also}"
