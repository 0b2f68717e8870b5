"""The finished decision tree, and everything that can be done with one."""
