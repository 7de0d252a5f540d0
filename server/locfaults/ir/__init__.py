"""The core language that both machines run: types, operators, instructions and control-flow graphs."""
