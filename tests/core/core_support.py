from locfaults.engine.units import UnitCache, Units
from locfaults.java.lower.linker import Linker
from locfaults.java.semantic.contracts import is_checked
from locfaults.java.semantic.members import all_methods
from locfaults.java.semantic.program import Program
from locfaults.workspace.disk import DiskFiles


def checked_methods(path):
    """With the linker of their program."""
    units = Units(DiskFiles(), UnitCache())
    program = Program(units)
    classes = program.all_classes(units.unit(str(path)))
    return Linker(program, "check"), [each for owner in classes for each in all_methods(owner) if is_checked(each)]
