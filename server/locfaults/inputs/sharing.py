"""`share` makes references of an input alias each other, or hold objects that are equal without being the same."""

from __future__ import annotations

from collections import Counter, defaultdict
from random import Random

from locfaults.inputs.places import Place, may_hold
from locfaults.inputs.schema import ArrayShape, EnumShape, ObjectShape, Reference, Schema, Shape
from locfaults.inputs.values import NODES, Instance, Node, Value, copy_values, reachable

_LARGEST_COPY = 16
"""In objects."""


def share(changed: list[Place], places: list[Place], draw: Random) -> None:
    """Give each place in `changed` the object of one of `places`, or a copy. The input may come out ill-formed."""
    by_shape: defaultdict[Shape, list[Place]] = defaultdict(list)
    for place in places:
        if isinstance(node := place.get(), NODES) and is_shareable(place):
            by_shape[node.shape].append(place)
    for place in changed:
        assert isinstance(place.slot, Reference)
        groups = [by_shape[each] for each in (*place.slot.shapes, *place.slot.aliases) if by_shape[each]]
        # Three draws nearly always find another place, and cost the same however long an array is.
        drawn = [draw.choice(group) for group in groups for _ in range(3)]
        others = [each.get() for each in drawn if each is not place]
        nodes = [each for each in others if isinstance(each, NODES) and may_hold(place.slot, each)]
        if nodes:
            place.put(_alias_or_copy(place, draw.choice(nodes), draw))


def can_share(schema: Schema) -> bool:
    """Whether any input has two references that could hold one object. Most methods have none."""
    slots = [*schema.parameters.values(), *schema.statics.values()]
    for shape in schema.shapes:
        if isinstance(shape, ObjectShape):
            slots += shape.fields.values()
        elif isinstance(shape, ArrayShape):
            slots += shape.element, shape.element
    references = [each for each in slots if isinstance(each, Reference) and not each.is_private]
    holders = Counter(shape for each in references for shape in (*each.shapes, *each.aliases))
    return any(count > 1 and not isinstance(shape, EnumShape) for shape, count in holders.items())


def is_shareable(place: Place) -> bool:
    return isinstance(place.slot, Reference) and not place.slot.is_private


def _alias_or_copy(place: Place, node: Node, draw: Random) -> Value:
    assert isinstance(place.slot, Reference)
    if draw.random() < 0.5 or node.shape not in place.slot.shapes:
        return node
    parts = reachable([node])
    lengthens_links = place.links and any(isinstance(each, Instance) and each.shape.is_linked for each in parts)
    return node if lengthens_links or len(parts) > _LARGEST_COPY else copy_values([node], {})[0]
