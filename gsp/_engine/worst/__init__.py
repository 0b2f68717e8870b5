"""The objective "worst": making the dearest search of a tree cheap. Start in `lowering.py`."""
