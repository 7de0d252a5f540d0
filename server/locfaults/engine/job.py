"""`Job`: what the stages have found out about one method."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from locfaults.budget import Budget
from locfaults.engine.proving import Proving
from locfaults.inputs.domain import Domain
from locfaults.inputs.scripts import Builder
from locfaults.ir.sites import Key
from locfaults.ir.sorts import Field
from locfaults.java.errors import Refusal
from locfaults.java.semantic.symbols import MethodSymbol
from locfaults.localize.subject import Subject
from locfaults.options import Loss
from locfaults.search.findings import Findings

if TYPE_CHECKING:
    from locfaults.localize.diagnosis import Diagnosis
    from locfaults.repair.repairer import Repairer
    from locfaults.report.clauses import FalseClause


@dataclass(eq=False)
class Job:
    """What is known of one method."""

    method: MethodSymbol
    budget: Budget
    seconds: float = 0.0
    is_linked: bool = False
    domain: Domain | None = None
    refusals: list[Refusal] = field(default_factory=list)
    """With any, there is no passing verdict. A failure may still be found, if it has a domain."""
    search: Iterator[None] | None = None
    """The steps of the search that remain, once it has begun."""
    paused: Findings | None = None
    """What the search had found when it paused for a proof."""
    is_searched: bool = False
    proof: Findings | None = None
    """If it is proved in a way that needs no finished search: the findings that stand for those of the search."""
    loss: Loss | None = None
    """Set once memory has run out, or a process has been lost. No further stage is begun."""
    findings: Findings | None = None
    """What is reported. With given inputs, those of `subject` cover the other inputs too."""
    subject: Subject | None = None
    diagnosis: Diagnosis | None = None
    false_clauses: dict[Key, list[FalseClause]] = field(default_factory=dict)
    fields: dict[Key, set[Field] | None] = field(default_factory=dict)
    """Those that matter to each failure."""
    repairer: Repairer | None = None
    builders: list[Builder] = field(default_factory=list)
    """Those of the inputs that were built by calls."""
    proving: Proving | None = None
    deeper: Job | None = None
    """Takes this one's place if a failure is found after the proof has failed.

    Other methods still ask this one, so that their results do not depend on whether that has happened yet.
    """
    is_settled: bool = False
    """Whether its last stage has begun: the deeper search and the hints, or the proofs of its fixes."""
    is_unfinished: bool = False
    """Whether a proof or a deeper search was given up for lack of time or memory."""

    @property
    def sources(self) -> Mapping[Hashable, None]:
        """The methods, fields, classes and editable expressions that its check reads."""
        return self.domain.task.uses.sources if self.domain else {}
