"""Help to write JML. `assistant.py` is the door. It needs the front end only, and none of the analysis."""
