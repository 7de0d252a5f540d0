"""The core language that both machines run: sorts, operators, instructions and control-flow graphs."""
