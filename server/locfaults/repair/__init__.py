"""From suspects to checked fixes: patches are generated from templates, then validated. Start at `repairer.py`."""
