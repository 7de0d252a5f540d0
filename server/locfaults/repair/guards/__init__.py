"""What keeps a patch that passes from being offered, if nobody would write it. Start at `overfitting.py`."""
