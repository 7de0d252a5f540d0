"""The native methods of the models of text, time, numbers and the environment, loaded on first use."""
