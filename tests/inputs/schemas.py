"""Domains that are built by hand, so that the tests of `inputs` do not depend on the front end."""

from itertools import islice

from locfaults.inputs.domain import Domain
from locfaults.inputs.places import Places
from locfaults.inputs.sampling import Sampler
from locfaults.inputs.schema import ArrayShape, EnumShape, Number, ObjectShape, Reference, Schema
from locfaults.inputs.values import Constant, Instance, contents, reachable
from locfaults.ir.core import Routine
from locfaults.ir.graph import Uses
from locfaults.ir.sorts import BOOLEAN, CHAR, DOUBLE, INT, LONG, ClassSort, Field
from locfaults.ir.task import Task


class Class(ClassSort):
    is_opaque = is_library = False
    ancestors = layout = ()

    def __init__(self, name, parent=None, **traits):
        super().__init__(name)
        self.ancestors = (self, *(parent.ancestors if parent else ()))
        vars(self).update(traits)


OBJECT = Class("Object", is_root=True, includes_arrays=True)


def shape(name, parent=OBJECT, *, is_linked=False, **traits):
    made = ObjectShape(Class(name, parent, **traits), lambda field: made.fields[field], is_linked=is_linked)
    return made


def with_fields(owner, **slots):
    added = {Field(name, slot.sort, owner.sort): slot for name, slot in slots.items()}
    owner.sort.layout += tuple(added)
    owner.fields |= added
    return owner


def ref(*shapes, sort=None, nullable=False, **options):
    return Reference(sort or shapes[0].sort, nullable, list(shapes), **options)


def array(element):
    return ArrayShape(element.sort.array, element)


def domain(**slots):
    shapes, pending = {}, list(slots.values())
    for slot in pending:
        for each in slot.shapes if isinstance(slot, Reference) else ():
            if each not in shapes and not isinstance(each, EnumShape):
                pending += [each.element] if isinstance(each, ArrayShape) else each.fields.values()
            shapes[each] = None
    parameters = {Field(name, slot.sort): slot for name, slot in slots.items()}
    return Domain(Task(Routine(), Routine(), {}, Uses(), False), Schema(parameters, {}, list(shapes), []))


def samples(domain, count=300, seed=0):
    return list(islice(Sampler(domain, seed).samples(), count))


def named(given):
    return {root.name: value for root, value in given.roots.items()}


def member(instance, name):
    return next(value for field, value in instance.fields.items() if field.name == name)


def assert_inside_schema(domain, given):
    holders, owned = {}, set()
    for place in Places(domain, given):
        value, slot = place.get(), place.slot
        if isinstance(slot, Number):
            assert slot.sort.bounds[0] <= value <= slot.sort.bounds[1]
        elif value is None:
            assert slot.is_nullable
        elif isinstance(value, Constant):
            assert value.sort in [each.sort for each in slot.shapes]
            assert 0 <= value.ordinal < len(value.sort.constants)
        else:
            assert value.shape in slot.shapes + slot.aliases
            holders.setdefault(value, []).append(slot)
            owned |= {value} if value.shape in slot.shapes else set()
    assert owned == set(given.nodes)
    for node, slots in holders.items():
        assert len(slots) == 1 or not any(each.is_private for each in slots)
        if isinstance(node, Instance):
            assert node.fields.keys() == node.shape.fields.keys()
            assert not node.sort.is_record or node not in reachable(contents(node))


NUMBER = Number(INT)
NUMBERS = array(NUMBER)
PLAIN = ObjectShape(OBJECT, {}.get)
INTEGER = with_fields(shape("Integer", boxed=INT), value=NUMBER)
STRING = with_fields(shape("String", is_string=True), value=ref(array(Number(CHAR)), is_private=True))
COLOR = EnumShape(Class("Color", OBJECT, is_enum=True, constants=("RED", "GREEN", "BLUE")))
FILE = shape("File", is_opaque=True)
CELL = with_fields(shape("Cell"), count=NUMBER)
LINK = shape("Link", is_linked=True)
with_fields(LINK, key=NUMBER, next=ref(LINK, nullable=True))
RING = shape("Ring", is_linked=True)
with_fields(RING, next=ref(RING))
TREE = shape("Tree", is_linked=True)
with_fields(TREE, children=ref(array(ref(TREE))))
EXPR = Class("Expr", OBJECT)
SUM, LITERAL = shape("Sum", EXPR, is_linked=True, is_record=True), shape("Literal", EXPR, is_record=True)
TERM = ref(SUM, LITERAL, sort=EXPR)
with_fields(SUM, left=TERM, right=TERM)
with_fields(LITERAL, value=NUMBER)
HIDING = with_fields(shape("Hiding", CELL.sort), count=Number(LONG))
HIDING.sort.layout, HIDING.fields = CELL.sort.layout + HIDING.sort.layout, CELL.fields | HIDING.fields
ANYTHING = ref(PLAIN, INTEGER, STRING, COLOR, NUMBERS, array(ref(CELL)), aliases=[CELL])

DOMAINS = {
    "scalars": domain(n=NUMBER, flag=Number(BOOLEAN), letter=Number(CHAR), color=ref(COLOR, nullable=True)),
    "arrays": domain(a=ref(NUMBERS), rows=ref(array(ref(NUMBERS, nullable=True))), letters=ref(array(Number(CHAR)))),
    "objects": domain(this=ref(CELL), cells=ref(array(ref(CELL, HIDING))), box=ref(INTEGER), text=ref(STRING)),
    "generic": domain(a=ANYTHING, b=ANYTHING, cell=ref(CELL, nullable=True), many=ref(array(ANYTHING))),
    "linked": domain(this=ref(LINK), other=ref(LINK, nullable=True), ring=ref(RING), tree=ref(TREE)),
    "records": domain(a=TERM, b=TERM),
    "unmodelled": domain(
        x=Number(DOUBLE), xs=ref(array(Number(DOUBLE))), file=ref(FILE), spare=ref(FILE, nullable=True)
    ),
}
