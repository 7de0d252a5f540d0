"""Terms, circuits, clauses, the solver and correction sets. Only this package uses PySAT.

`terms` builds formulas over unbounded integers, and `solver` answers questions about them: `blast` picks a circuit
for each term from `words`, `products`, `order` and `ieee`, `gates` turns circuits into clauses, and `backend` hands
those to PySAT. `mcs` enumerates correction sets. `evaluate` and `bounds` answer what they can without a solver.
"""
