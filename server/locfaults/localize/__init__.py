"""From a counterexample to suspect lines, their order, and checked fixes."""
