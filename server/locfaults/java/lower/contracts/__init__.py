"""The rules for JML. A contract is lowered like code: a clause is a check, and a quantifier is a loop."""
