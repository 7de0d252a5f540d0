"""Terms, circuits, clauses, the solver and correction sets. Only this package uses PySAT.

`terms` builds formulas over unbounded integers, and `solver` answers questions about them: `blast` picks a circuit
from `words` for each term, `gates` turns circuits into clauses, and `backend` hands those to PySAT.
"""
