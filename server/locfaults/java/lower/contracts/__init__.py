"""The rules for JML. A contract is lowered like code: a clause is a check, and a quantifier holds its own code."""
