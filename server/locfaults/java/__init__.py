"""The front end: from Java and JML text to the core language of `ir`."""
