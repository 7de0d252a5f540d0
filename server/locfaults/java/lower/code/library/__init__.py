"""The native methods of the models of text, time, numbers and the environment, loaded on first use.

`messages.py` is always loaded. It lowers the constructors of the JDK's exceptions.
"""
