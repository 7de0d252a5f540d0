"""Fault localization for Java programs with JML contracts. No module here is a public interface."""
