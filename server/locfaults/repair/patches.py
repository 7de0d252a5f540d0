"""`TypedPatch`: a patch with all that it takes to lower the edited method. It is made of one `Step` for each place."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from locfaults.ir.sites import Key
from locfaults.java.edits import Anchor, Edit, Edits, Replacement
from locfaults.java.semantic import typed
from locfaults.java.semantic.symbols import ClassSymbol, MethodSymbol
from locfaults.localize.patches import Change, Patch, PatchKind, TextEdit
from locfaults.localize.weights import Signals
from locfaults.source import Span


@dataclass(eq=False, frozen=True)
class Step:
    """One edit of an expression, or of a statement."""

    point: Span
    edit: TextEdit
    edits: Edits
    owner: ClassSymbol
    method: MethodSymbol | None
    root: typed.Root | None = None
    """The expression that it rewrites, if that is all it does."""
    value: typed.Expr | None = None
    """What takes the place of that root's own."""

    @staticmethod
    def of_root(root: typed.Root, value: typed.Expr, edit: TextEdit, point: Span | None = None) -> Step:
        around = root.around
        return Step(point or root.point, edit, {root: Replacement(value)}, around.owner, around.method, root, value)

    @property
    def subject(self) -> typed.Root | MethodSymbol:
        """What a check must read for this step to matter to it."""
        edited = self.root or self.method
        assert edited
        return edited


@dataclass(eq=False, kw_only=True)
class TypedPatch(Patch):
    steps: tuple[Step, ...]

    @staticmethod
    def of(
        steps: Sequence[Step], kind: PatchKind, mends: frozenset[Key], signals: Signals, suspicion: float = 0.0
    ) -> TypedPatch:
        """The steps are in one file. The first one's point is that of the patch."""
        edit = steps[0].edit if len(steps) == 1 else spanning([each.edit for each in steps], Change.SEVERAL)
        return TypedPatch(
            kind=kind,
            point=steps[0].point,
            edit=edit,
            mends=mends,
            signals=dict(signals),
            suspicion=suspicion,
            steps=tuple(steps),
        )

    @property
    def points(self) -> tuple[Span, ...]:
        return tuple(dict.fromkeys(each.point for each in self.steps))

    @property
    def edits(self) -> Edits:
        return merged(self.steps)


def merged(steps: Iterable[Step]) -> dict[typed.Root | Anchor, Edit]:
    """A later step on the same expression includes the earlier one."""
    return {place: edit for each in steps for place, edit in each.edits.items()}


def spanning(edits: Iterable[TextEdit], change: Change, old: str = "", new: str = "") -> TextEdit:
    """One edit for several that do not overlap."""
    parts = tuple(sorted(edits, key=lambda each: each.span.order))
    small = sorted((each for part in parts for each in part.small), key=lambda each: each.span.order)
    source, start, position = small[0].span.source, small[0].span.start, small[0].span.start
    pieces: list[str] = []
    for each in small:
        pieces += source.text[position : each.span.start], each.text
        position = each.span.end
    return TextEdit(Span(source, start, position), "".join(pieces), change, old, new, parts)
