"""`Domain`: a task with the inputs that it may be given."""

from __future__ import annotations

from dataclasses import dataclass

from locfaults.inputs.schema import Schema
from locfaults.ir.task import Task


@dataclass(eq=False)
class Domain:
    task: Task
    schema: Schema
