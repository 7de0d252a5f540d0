"""The one door to the analysis: which checks there are, their stages, and the reuse of their results."""
