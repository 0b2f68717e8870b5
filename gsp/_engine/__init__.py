"""Building trees: the recursion, the choice among starts, and the use of spare time."""
