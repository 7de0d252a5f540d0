"""The core language of the two machines and the prover: sorts, instructions, control-flow graphs and their passes."""
