"""`Schemata`: many proposals compiled into one program, in which any combination of them can be switched on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from locfaults.ir.sorts import INT, Field
from locfaults.java.edits import Anchor, Choices, Edit, Replacement, StatementChoices, Statements
from locfaults.java.semantic.typed import Root
from locfaults.repair.patches import merged
from locfaults.repair.proposals import Proposal
from locfaults.repair.trials import Selection, Tester

_PER_OPTION = 90
"""The charge for lowering and compiling one, which no machine counts."""
_CHARACTERS_PER_CHARGE = 60


class Schemata:
    def __init__(self, tester: Tester, proposals: Sequence[Proposal]) -> None:
        self._places: dict[Root | Anchor, Choices | StatementChoices] = {}
        options = {
            proposal: [self._add(place, edit) for place, edit in merged(proposal.steps).items()]
            for proposal in proposals
        }
        tester.budget.spend(_PER_OPTION * sum(map(size, proposals)))
        self.trial = tester.trial(self._places)
        self._selections = {
            proposal: tuple((choices.selector, index) for choices, index in chosen)
            for proposal, chosen in options.items()
            if self.trial and not any(index in choices.refused for choices, index in chosen)
        }
        self.proposals = list(self._selections)
        """Those that can be analyzed."""

    def _add(self, place: Root | Anchor, edit: Edit) -> tuple[Choices | StatementChoices, int]:
        if place not in self._places:
            kind = Choices if isinstance(place, Root) else StatementChoices
            self._places[place] = kind([], Field("choice", INT))
        choices = self._places[place]
        match choices, edit:
            case Choices(options=values), Replacement(value):
                values.append(value)
            case StatementChoices(options=lists), Statements(statements):
                lists.append(statements)
        return choices, len(choices.options) - 1

    def selection(self, proposals: Iterable[Proposal]) -> Selection:
        return tuple(each for proposal in proposals for each in self._selections[proposal])


def size(proposal: Proposal) -> int:
    """The length of its code, in units of one short expression. Charges of work grow with it."""
    lengths = (len(each.root.span.text if each.root else each.edit.text) for each in proposal.steps)
    return 1 + sum(lengths) // _CHARACTERS_PER_CHARGE
