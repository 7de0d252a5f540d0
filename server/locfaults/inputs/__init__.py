"""What a method takes: the schema of its inputs, and how they are sampled, shrunk, read and printed."""
