"""The native methods of the models of text, time, large numbers and the environment."""
